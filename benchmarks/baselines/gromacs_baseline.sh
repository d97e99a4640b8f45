#!/usr/bin/env bash
# Speed baseline: dynamics in vacuum in GROMACS, on one core. Prints steps per second.
# Usage: gromacs_baseline.sh TOPOLOGY COORDINATES STEPS md|sd|sd-energy, with absolute paths.
# GMX names the program, which should be built for this processor.
set -euo pipefail
gmx=${GMX:-gmx}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Tempering needs the energy at every step. Plain dynamics takes it every 100.
case $4 in
  md) scheme=$'integrator = md\ntcoupl = v-rescale' ;;
  sd) scheme='integrator = sd' ;;
  sd-energy) scheme=$'integrator = sd\nnstcalcenergy = 1' ;;
  *) exit 2 ;;
esac

# GROMACS has no open boundaries, so the box and the cut-off are larger than the molecule.
cat >run.mdp <<MDP
$scheme
dt = 0.002
nsteps = $3
tc-grps = System
tau-t = 1
ref-t = 300
gen-vel = yes
gen-temp = 300
constraints = all-bonds
coulombtype = cut-off
rcoulomb = 4
rvdw = 4
rlist = 4
verlet-buffer-tolerance = -1
nstlist = 100
MDP
{
  "$gmx" editconf -f "$2" -box 12 -o boxed.gro
  "$gmx" grompp -f run.mdp -p "$1" -c boxed.gro -o run.tpr -maxwarn 5
  "$gmx" mdrun -deffnm run -nt 1 -nb cpu -resethway -noconfout
} >&2
awk '/^Performance:/ { print $2 * 500000 / 86400 }' run.log
