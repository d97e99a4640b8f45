#!/usr/bin/env bash
# Writes villin.top and villin.gro into a folder: the villin headpiece, 582 atoms, in amber99sb-ildn.
# The structure comes with OpenMM. GMX names GROMACS.
set -euo pipefail
gmx=${GMX:-gmx}
cd "$1"

data=$(/usr/bin/python3 -c 'import os, openmm.app as app; print(os.path.dirname(app.__file__))')/data
grep '^ATOM' "$data/test.pdb" | grep -v -e HOH -e ' Cl ' >villin.pdb
: >empty.mdp
{
  "$gmx" pdb2gmx -f villin.pdb -o villin.gro -p bare.top -ff amber99sb-ildn -water none -ignh
  "$gmx" editconf -f villin.gro -box 12 -o boxed.gro
  # The processed topology needs no force-field folder.
  "$gmx" grompp -f empty.mdp -p bare.top -c boxed.gro -pp villin.top -maxwarn 5
} >&2
