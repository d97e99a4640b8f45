"""Argon in a slanted and turned cell. Writes it and prints its energy, or serves its forces."""

import sys

from ase import units
from ase.build import bulk
from ase.calculators.lj import LennardJones
from ase.calculators.socketio import SocketClient

atoms = bulk("Ar", "fcc", a=5.3).repeat(4)
atoms.rattle(0.2, seed=1)
atoms.rotate(40, (1, 2, 3), rotate_cell=True)
atoms.positions[::5] += 2 * atoms.cell[0] - atoms.cell[2]
if len(sys.argv) == 1:
    atoms.write("slanted.xyz")
atoms.calc = LennardJones(epsilon=0.238 * units.kcal / units.mol, sigma=3.405, rc=6)
if len(sys.argv) == 1:
    print(atoms.get_potential_energy() / (units.kJ / units.mol))
else:
    SocketClient(unixsocket=sys.argv[1]).run(atoms)
