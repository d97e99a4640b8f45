"""Writes system.xml and start.pdb for water.conf: alanine dipeptide in TIP3P water, with PME."""

import sys
from pathlib import Path

import openmm
from openmm import app

HERE = Path(__file__).resolve().parent
MOLECULES = HERE.parent.parent / "conf" / "molecules"


def main(folder: str = str(HERE), steps: str = "5000") -> None:
    force_field = app.ForceField("amber96.xml", "tip3p.xml")
    peptide = app.Modeller(app.GromacsTopFile(str(MOLECULES / "dipeptide.top")).topology,
                           app.GromacsGroFile(str(MOLECULES / "dipeptide.gro")).positions)
    peptide.addSolvent(force_field, boxSize=openmm.Vec3(1.8, 1.8, 1.8))
    system = force_field.createSystem(peptide.topology, nonbondedMethod=app.PME,
                                      nonbondedCutoff=0.8, constraints=app.HBonds)

    # isst keeps the volume fixed, so OpenMM finds it first.
    barostat = openmm.MonteCarloBarostat(1, 300, 10)
    integrator = openmm.LangevinMiddleIntegrator(300, 5, 0.002)
    barostat.setRandomNumberSeed(1)
    integrator.setRandomNumberSeed(1)
    place = system.addForce(barostat)
    context = openmm.Context(system, integrator)
    context.setPositions(peptide.positions)
    openmm.LocalEnergyMinimizer.minimize(context, 100)
    integrator.step(int(steps))
    state = context.getState(getPositions=True)
    system.removeForce(place)
    system.setDefaultPeriodicBoxVectors(*state.getPeriodicBoxVectors())
    peptide.topology.setPeriodicBoxVectors(state.getPeriodicBoxVectors())

    Path(folder, "system.xml").write_text(openmm.XmlSerializer.serialize(system))
    with Path(folder, "start.pdb").open("w") as file:
        app.PDBFile.writeFile(peptide.topology, state.getPositions(), file)


if __name__ == "__main__":
    main(*sys.argv[1:])
