#!/usr/bin/env bash
# Speed baseline: plain Langevin dynamics in GROMACS on one core. Prints steps per second.
# Usage: gromacs_baseline.sh TOPOLOGY COORDINATES STEPS, with absolute paths.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# GROMACS has no open boundaries, so the box and the cut-off are larger than the molecule.
cat >run.mdp <<MDP
integrator = sd
dt = 0.002
nsteps = $3
tc-grps = System
tau-t = 1
ref-t = 300
constraints = all-bonds
coulombtype = cut-off
rcoulomb = 5
rvdw = 5
rlist = 5
verlet-buffer-tolerance = -1
nstlist = 100
MDP
{
  gmx editconf -f "$2" -box 12 -o boxed.gro
  gmx grompp -f run.mdp -p "$1" -c boxed.gro -o run.tpr -maxwarn 5
  gmx mdrun -deffnm run -nt 1 -resethway
} >&2
awk '/^Performance:/ { print $2 * 500000 / 86400 }' run.log
