"""Makes OpenMM's Systems for OpenMmTest, and prints energies from OpenMM's own dynamics."""

import sys
from pathlib import Path

import openmm
from openmm import app


def save(system):
    Path("system.xml").write_text(openmm.XmlSerializer.serialize(system))


def energy(context):
    return context.getState(getEnergy=True).getPotentialEnergy()._value


def dynamics(system, positions, temperature, friction, platform):
    integrator = openmm.LangevinMiddleIntegrator(temperature, friction, 0.002)
    integrator.setRandomNumberSeed(1)
    context = openmm.Context(system, integrator, openmm.Platform.getPlatformByName(platform))
    context.setPositions(positions)
    context.computeVirtualSites()
    context.setVelocitiesToTemperature(temperature, 1)
    integrator.step(1000)
    while True:
        integrator.step(20)
        yield context


def vacuum(molecules):
    topology = app.GromacsTopFile(f"{molecules}/dipeptide.top")
    save(topology.createSystem(constraints=app.HBonds))
    Path("flexible.xml").write_text(openmm.XmlSerializer.serialize(topology.createSystem()))


def four_site():
    """A dimer of TIP4P-Ew water at 100 K."""
    force_field = app.ForceField("tip4pew.xml")
    box = app.Modeller(app.Topology(), [])
    box.addSolvent(force_field, model="tip4pew", boxSize=openmm.Vec3(1, 1, 1))
    oxygens = [box.positions[next(water.atoms()).index]._value for water in box.topology.residues()]
    order = sorted(range(len(oxygens)), key=lambda i: sum(x * x for x in oxygens[i] - oxygens[0]))
    box.delete([water for water in box.topology.residues() if water.index not in order[:2]])
    box.topology.setPeriodicBoxVectors(None)
    system = force_field.createSystem(box.topology, removeCMMotion=False)
    save(system)
    context = openmm.Context(system, openmm.VerletIntegrator(0.001))
    context.setPositions(box.positions)
    openmm.LocalEnergyMinimizer.minimize(context, 0.1)
    positions = context.getState(getPositions=True).getPositions()
    with open("start.pdb", "w") as file:
        app.PDBFile.writeFile(box.topology, positions, file)
    for _, context in zip(range(10000), dynamics(system, positions, 100, 20, "Reference")):
        print(energy(context))


def hold_backbone(system, start):
    """Keeps phi and psi in the extended basin, as short runs would cross to others by chance."""
    atom = {(each.residue.index, each.name): each.index for each in start.topology.atoms()}
    backbone = [atom[key] for key in [(0, "C"), (1, "N"), (1, "CA"), (1, "C"), (2, "N")]]
    springs = openmm.CustomTorsionForce("-50 * cos(theta - centre)")
    springs.addPerTorsionParameter("centre")
    springs.addTorsion(*backbone[:4], [-2.5])
    springs.addTorsion(*backbone[1:], [2.7])
    system.addForce(springs)


def solute():
    """The terms of the peptide that solute tempering scales, from a System of the peptide alone."""
    start = app.PDBFile("start.pdb")
    system = openmm.XmlSerializer.deserialize(Path("system.xml").read_text())
    hold_backbone(system, start)
    save(system)
    peptide = app.Modeller(start.topology, start.positions)
    peptide.deleteWater()
    alone = app.ForceField("amber96.xml").createSystem(
        peptide.topology, nonbondedMethod=app.PME, nonbondedCutoff=0.8, constraints=app.HBonds)
    bonds = {frozenset((a.index, b.index)) for a, b in peptide.topology.bonds()}
    names = [atom.name for atom in peptide.topology.atoms()]
    for force in alone.getForces():
        if isinstance(force, openmm.PeriodicTorsionForce):
            for n in range(force.getNumTorsions()):
                *atoms, multiplicity, phase, _ = force.getTorsionParameters(n)
                proper = all(frozenset(pair) in bonds for pair in zip(atoms, atoms[1:]))
                if not proper or {names[atoms[1]], names[atoms[2]]} == {"C", "N"}:
                    force.setTorsionParameters(n, *atoms, multiplicity, phase, 0)
        elif not isinstance(force, openmm.NonbondedForce):
            force.setForceGroup(1)
    meter = openmm.Context(alone, openmm.VerletIntegrator(0.001))
    for _, context in zip(range(400), dynamics(system, start.positions, 300, 5, "CPU")):
        meter.setPositions(context.getState(getPositions=True).getPositions(True)[:len(names)])
        print(meter.getState(getEnergy=True, groups={0}).getPotentialEnergy()._value)


if __name__ == "__main__":
    {"vacuum": vacuum, "four-site": four_site, "solute": solute}[sys.argv[1]](*sys.argv[2:])
