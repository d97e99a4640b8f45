#!/usr/bin/python3
"""Writes OpenMM's solvent energies and forces, with ParmEd's radii. Run it in this folder.

The tripeptide is Met-Thr-Arg in Amber99SB-ILDN, with charged ends and mbondi radii. It has
sulphur, a carboxylate and a guanidinium. As "nucleotide", its threonine is renamed DT, so that it
takes GBn2's parameters for nucleic acids.
"""
import itertools
import tempfile
import warnings

import openmm
import parmed
from openmm import app, unit
from parmed.tools import changeRadii

FILES = {"ala12": "../ala12/ala12", "tripeptide": "tripeptide", "nucleotide": "tripeptide"}
MODELS = {"obc2": app.OBC2, "gbn2": app.GBn2}


def solvate(name, solvent, radii, salt, surface):
    """Returns the solvent's energy, and the forces that it adds."""
    molecule = parmed.load_file(FILES[name] + ".prmtop", FILES[name] + ".inpcrd")
    if name == "nucleotide":
        molecule.residues[1].name = "DT"
    if radii != "file":
        changeRadii(molecule, radii).execute()
    with tempfile.NamedTemporaryFile() as file:
        molecule.write_parm(file.name)
        system = app.AmberPrmtopFile(file.name).createSystem(
            implicitSolvent=MODELS[solvent],
            implicitSolventSaltConc=salt * unit.molar,
            temperature=298.15 * unit.kelvin,
            gbsaModel="ACE" if surface else None,
        )
    for force in system.getForces():
        force.setForceGroup(int(isinstance(force, (openmm.GBSAOBCForce, openmm.CustomGBForce))))
    platform = openmm.Platform.getPlatformByName("Reference")
    context = openmm.Context(system, openmm.VerletIntegrator(0.001), platform)
    context.setPositions(molecule.positions)
    state = context.getState(getEnergy=True, getForces=True, groups={1})
    return state.getPotentialEnergy()._value, state.getForces(asNumpy=True)._value


warnings.simplefilter("ignore")
sets = [("obc2", "mbondi2"), ("obc2", "file"), ("gbn2", "mbondi3"), ("gbn2", "mbondi2")]
cases = [("tripeptide", *pair, *rest) for pair in sets for rest in [(0, True), (0.15, False)]]
cases += [("ala12", *pair, *rest) for pair in sets[::2]
          for rest in itertools.product([0, 1], [True, False])]
cases += [("nucleotide", "gbn2", "mbondi2", 0, True)]
with open("energies.csv", "w") as out:
    print("molecule,solvent,radii,salt,surface-term,energy", file=out)
    for case in cases:
        print(*(str(cell).lower() for cell in case), "%.6f" % solvate(*case)[0], sep=",", file=out)
with open("forces.csv", "w") as out:
    print("# on the tripeptide, of gbn2 with mbondi3 and 0.15 mol/L of salt", file=out)
    for row in solvate("tripeptide", "gbn2", "mbondi3", 0.15, True)[1]:
        print("%.5f,%.5f,%.5f" % tuple(row), file=out)
