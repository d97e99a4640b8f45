#!/usr/bin/python3
"""Speed baseline: plain Langevin dynamics in OpenMM on one core. Prints steps per second."""
import argparse
import time

import openmm
from openmm import app


def add_solvent(system: openmm.System) -> None:
    """Adds OBC2. The radii do not affect the speed, so all atoms get the same."""
    pairs = next(f for f in system.getForces() if isinstance(f, openmm.NonbondedForce))
    solvent = openmm.GBSAOBCForce()
    for atom in range(system.getNumParticles()):
        solvent.addParticle(pairs.getParticleParameters(atom)[0], 0.15, 0.8)
    system.addForce(solvent)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("topology")
    parser.add_argument("coordinates")
    parser.add_argument("solvent", choices=["vacuum", "obc2"])
    parser.add_argument("steps", type=int)
    given = parser.parse_args()

    system = app.GromacsTopFile(given.topology).createSystem(
        nonbondedMethod=app.NoCutoff, constraints=app.AllBonds, removeCMMotion=False
    )
    if given.solvent == "obc2":
        add_solvent(system)
    integrator = openmm.LangevinMiddleIntegrator(300, 1, 0.002)
    platform = openmm.Platform.getPlatformByName("CPU")
    context = openmm.Context(system, integrator, platform, {"Threads": "1"})
    context.setPositions(app.GromacsGroFile(given.coordinates).positions)
    integrator.step(given.steps // 10)
    start = time.perf_counter()
    integrator.step(given.steps)
    print(given.steps / (time.perf_counter() - start))


if __name__ == "__main__":
    main()
