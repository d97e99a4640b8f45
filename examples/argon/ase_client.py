"""Serves forces from ASE. Any other calculator can take this one's place."""

import sys

from ase import Atoms, units
from ase.calculators.lj import LennardJones
from ase.calculators.socketio import SocketClient

atoms = Atoms("Ar13")
atoms.calc = LennardJones(epsilon=0.238 * units.kcal / units.mol, sigma=3.405, rc=100)
SocketClient(unixsocket=sys.argv[1]).run(atoms)
