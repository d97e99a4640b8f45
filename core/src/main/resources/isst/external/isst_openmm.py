"""Computes forces for OpenMmModel.java. Arguments: socket, platform, and any solute's scale."""

import copy
import os
import sys
from collections import defaultdict
from functools import lru_cache
from pathlib import Path
from typing import Any

from isst_channel import np, serve

try:
    import openmm
except ImportError:
    sys.exit(f"{sys.executable} has no OpenMM. Set ISST_PYTHON to an interpreter that has.")

FORCES, ENERGY, MINIMISE = range(3)
CARBON, NITROGEN, OXYGEN = 6, 7, 8
GPU_PLATFORMS = ("CUDA", "HIP", "OpenCL")
# Up to this many particles, the Reference platform is faster than the CPU platform.
FEW_PARTICLES = 100


def plain(quantity: Any) -> Any:
    """Drops the unit. What OpenMM returns is in nm, ps and kJ/mol."""
    return getattr(quantity, "_value", quantity)


def choose_platform(name: str, particles: int) -> tuple[Any, dict[str, str]]:
    installed = [openmm.Platform.getPlatform(i).getName()
                 for i in range(openmm.Platform.getNumPlatforms())]
    gpus = os.environ["ISST_GPUS"]
    wanted = [name]
    if name == "auto" and gpus:
        wanted = list(GPU_PLATFORMS)
    elif name == "auto":
        wanted = ["CPU", "Reference"] if particles > FEW_PARTICLES else ["Reference"]
    found = [own for each in wanted for own in installed if own.lower() == each.lower()]
    if not found:
        sys.exit(f"system.platform: this OpenMM has {', '.join(installed)},"
                 f" but not {' or '.join(wanted)}.")
    platform = openmm.Platform.getPlatformByName(found[0])
    asked = {"Precision": "mixed", "DeterministicForces": "true", "DeviceIndex": gpus}
    return platform, {key: value for key, value in asked.items()
                      if value and key in platform.getPropertyNames()}


class Solute:
    """Scales a solute's charges by s, and its Lennard-Jones depths and proper torsions by s²."""

    def __init__(self, system: Any) -> None:
        self.system = system
        self.elements = np.loadtxt("elements.txt", dtype=int, ndmin=1)
        self.atoms = set(np.loadtxt("solute.txt", dtype=int, ndmin=1).tolist())
        for i in range(system.getNumParticles()):
            if system.isVirtualSite(i) and system.getVirtualSite(i).getParticle(0) in self.atoms:
                self.atoms.add(i)
        pairs = [system.getConstraintParameters(n)[:2] for n in range(system.getNumConstraints())]
        for force in system.getForces():
            if isinstance(force, openmm.HarmonicBondForce):
                pairs += [force.getBondParameters(n)[:2] for n in range(force.getNumBonds())]
        self.partners: dict[int, set[int]] = defaultdict(set)
        for i, j in pairs:
            self.partners[i].add(j)
            self.partners[j].add(i)
        if not any(isinstance(force, openmm.NonbondedForce) for force in system.getForces()):
            sys.exit("tempering.solute needs a System that has a NonbondedForce.")

    def scaled(self, s: float) -> Any:
        system = copy.deepcopy(self.system)
        for force in system.getForces():
            if isinstance(force, openmm.NonbondedForce):
                self.scale_nonbonded(force, s)
            elif isinstance(force, (openmm.GBSAOBCForce, openmm.CustomGBForce)):
                self.scale_born_charges(force, s)
            elif isinstance(force, (openmm.PeriodicTorsionForce, openmm.RBTorsionForce)):
                self.scale_torsions(force, s * s)
            elif isinstance(force, openmm.CMAPTorsionForce):
                self.scale_maps(force, s * s)
        return system

    def scale_nonbonded(self, force: Any, s: float) -> None:
        for i in self.atoms:
            charge, sigma, depth = force.getParticleParameters(i)
            force.setParticleParameters(i, s * charge, sigma, s * s * depth)
        for n in range(force.getNumExceptions()):
            i, j, charges, sigma, depth = force.getExceptionParameters(n)
            factor = s ** len(self.atoms & {i, j})
            force.setExceptionParameters(n, i, j, factor * charges, sigma, factor * depth)

    def scale_born_charges(self, force: Any, s: float) -> None:
        custom = isinstance(force, openmm.CustomGBForce)
        if custom and force.getPerParticleParameterName(0) not in ("charge", "q"):
            return
        for i in self.atoms:
            charge, *rest = force.getParticleParameters(i)
            parameters = [s * charge, *rest]
            force.setParticleParameters(i, *([parameters] if custom else parameters))

    def scale_torsions(self, force: Any, factor: float) -> None:
        for n in range(force.getNumTorsions()):
            parameters = list(force.getTorsionParameters(n))
            if self.is_heated(*parameters[:4]):
                first = 6 if isinstance(force, openmm.PeriodicTorsionForce) else 4
                parameters[first:] = [factor * height for height in parameters[first:]]
                force.setTorsionParameters(n, *parameters)

    def scale_maps(self, force: Any, factor: float) -> None:
        for n in range(force.getNumTorsions()):
            index, *atoms = force.getTorsionParameters(n)
            if self.atoms.issuperset(atoms):
                size, energies = force.getMapParameters(index)
                scaled = force.addMap(size, [factor * energy for energy in plain(energies)])
                force.setTorsionParameters(n, scaled, *atoms)

    def is_heated(self, a: int, b: int, c: int, d: int) -> bool:
        """Impropers and the torsions of amide bonds stay as they are, or they would isomerise."""
        proper = a in self.partners[b] and c in self.partners[b] and d in self.partners[c]
        return (self.atoms.issuperset((a, b, c, d)) and proper
                and not self.is_amide(b, c) and not self.is_amide(c, b))

    def is_amide(self, carbon: int, nitrogen: int) -> bool:
        return bool(self.elements[carbon] == CARBON and self.elements[nitrogen] == NITROGEN
                    and any(self.elements[other] == OXYGEN and len(self.partners[other]) == 1
                            for other in self.partners[carbon]))


def main() -> None:
    socket, platform_name, *scale = sys.argv[1:]
    system = openmm.XmlSerializer.deserialize(Path("system.xml").read_text(encoding="utf-8"))
    count = system.getNumParticles()
    moving = np.array([plain(system.getParticleMass(i)) > 0 for i in range(count)])
    positions = np.loadtxt("start.txt").reshape(count, 3)
    platform, properties = choose_platform(platform_name, count)
    solute = Solute(system) if scale else None

    @lru_cache(maxsize=None)
    def context_of(index: int) -> Any:
        own = solute.scaled(float(scale[0]) if index == 1 else 0) if solute and index else system
        return openmm.Context(own, openmm.VerletIntegrator(0.001), platform, properties)

    def answer(request: int, index: int, numbers: Any) -> Any:
        context = context_of(index)
        positions[moving] = numbers.reshape(-1, 3)
        context.setPositions(positions)
        context.computeVirtualSites()
        if request == MINIMISE:
            openmm.LocalEnergyMinimizer.minimize(context, 100, 100)
            return plain(context.getState(getPositions=True).getPositions(asNumpy=True))[moving]
        state = context.getState(getEnergy=True, getForces=request == FORCES)
        energy = [plain(state.getPotentialEnergy())]
        if request == ENERGY:
            return energy
        return np.concatenate([energy, -plain(state.getForces(asNumpy=True))[moving].ravel()])

    context_of(0)
    serve(socket, answer)


if __name__ == "__main__":
    main()
