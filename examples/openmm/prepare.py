"""Writes system.xml and start.pdb for water.conf: alanine dipeptide in TIP3P water, with PME."""

import sys
from pathlib import Path

import openmm
from openmm import app

HERE = Path(__file__).resolve().parent
MOLECULES = HERE.parent.parent / "conf" / "molecules"


def main(folder: Path) -> None:
    force_field = app.ForceField("amber96.xml", "tip3p.xml")
    peptide = app.Modeller(app.GromacsTopFile(str(MOLECULES / "dipeptide.top")).topology,
                           app.GromacsGroFile(str(MOLECULES / "dipeptide.gro")).positions)
    peptide.addSolvent(force_field, boxSize=openmm.Vec3(1.8, 1.8, 1.8))
    system = force_field.createSystem(peptide.topology, nonbondedMethod=app.PME,
                                      nonbondedCutoff=0.8, constraints=app.HBonds)

    # isst keeps the volume fixed, so OpenMM finds it first.
    barostat = system.addForce(openmm.MonteCarloBarostat(1, 300, 10))
    context = openmm.Context(system, openmm.LangevinMiddleIntegrator(300, 5, 0.002))
    context.setPositions(peptide.positions)
    openmm.LocalEnergyMinimizer.minimize(context, 100)
    context.getIntegrator().step(5000)
    state = context.getState(getPositions=True)
    system.removeForce(barostat)
    system.setDefaultPeriodicBoxVectors(*state.getPeriodicBoxVectors())
    peptide.topology.setPeriodicBoxVectors(state.getPeriodicBoxVectors())

    (folder / "system.xml").write_text(openmm.XmlSerializer.serialize(system))
    with (folder / "start.pdb").open("w") as file:
        app.PDBFile.writeFile(peptide.topology, state.getPositions(), file)


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else HERE)
