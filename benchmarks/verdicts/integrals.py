"""Quadrature, Gaussian integrals and transfer matrices. Nothing here uses isst."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

Array = NDArray[Any]
Answers = dict[str, float]


def midpoints(low: float, high: float, count: int) -> tuple[Array, float]:
    """Returns the midpoint rule's nodes, and the logarithm of their spacing."""
    step = (high - low) / count
    return low + step * (np.arange(count) + 0.5), float(np.log(step))


def integrate(log_mass: Array, **observables: Array) -> Answers:
    """Returns log Z and each observable's mean, given the logarithm of each cell's mass."""
    log_z = float(special.logsumexp(log_mass))
    weight = np.exp(log_mass - log_z)
    return {"log_z": log_z} | {name: float(np.sum(weight * a)) for name, a in observables.items()}


def tempered(at: Callable[[float], Answers], hot: float, cold: float) -> Answers:
    """Returns the answers at the cold β, with log Z relative to the hot one."""
    answers = at(cold)
    return answers | {"log_z": answers["log_z"] - at(hot)["log_z"]}


def linear_model(design: Array, y: Array, noise: Array | float, sd: float) -> tuple[Array, Array]:
    """Integrates y ~ N(design b, noise²) over b ~ N(0, sd²), for a stack of designs or noises.

    Returns the log evidence and the posterior mean of b.
    """
    rows, columns = design.shape[-2:]
    variance = np.asarray(noise) ** 2
    gram = np.swapaxes(design, -1, -2) @ design
    precision = gram / variance[..., None, None] + np.eye(columns) / sd**2
    pull = y @ design / variance[..., None]
    mean = np.linalg.solve(precision, pull[..., None])[..., 0]
    misfit = y @ y / variance - np.sum(pull * mean, axis=-1)
    volume = np.linalg.slogdet(precision)[1] + columns * np.log(sd**2)
    return -(misfit + volume + rows * np.log(2 * np.pi * variance)) / 2, mean


def normal_groups(y: Array, se: Array | float, tau: Array, sd: float) -> tuple[Array, Array]:
    """Integrates y ~ N(θ, se²) over θ ~ N(μ, τ²) and μ ~ N(0, sd²), for each τ.

    Returns the log evidence and the posterior mean of μ.
    """
    variance = tau[:, None] ** 2 + np.broadcast_to(se, y.shape) ** 2
    precision = np.sum(1 / variance, axis=1) + 1 / sd**2
    mean = np.sum(y / variance, axis=1) / precision
    terms = np.sum(y**2 / variance + np.log(2 * np.pi * variance), axis=1)
    return -(terms - precision * mean**2 + np.log(precision * sd**2)) / 2, mean


def ring(site: Array, bond: Array, sites: int, beta: float, **observables: Array) -> Answers:
    """Solves a ring with the given energies of a site and a bond, on a grid of one site's values.

    The observables are functions of one site. log Z omits a constant that is the same at every β.
    """
    link = bond + (site[:, None] + site) / 2
    transfer = np.exp(-beta * link)
    rest = np.linalg.matrix_power(transfer, sites - 1)
    pairs = transfer * rest.T
    z = pairs.sum()
    means = {name: float(pairs.sum(axis=1) @ a / z) for name, a in observables.items()}
    return means | {"log_z": float(np.log(z)), "energy": float(sites * np.sum(pairs * link) / z)}


def log_density_of_mean_cosine(m: float, angles: int) -> float:
    """Returns the log density of the mean cosine of uniform angles, up to a constant.

    It inverts the Laplace transform I₀(z)^angles along the line through the saddle point.
    """
    saddle = optimize.brentq(lambda z: special.i1e(z) / special.i0e(z) - abs(m), -1, 1e6)
    t, log_step = midpoints(0, 3 * (1 + saddle), 400)
    ratio = special.ive(0, saddle + 1j * t) / special.i0e(saddle) * np.exp(-1j * t * abs(m))
    peak = angles * (np.log(special.i0e(saddle)) + saddle * (1 - abs(m)))
    return float(peak + np.log(np.sum(ratio**angles).real) + log_step)


def mean_field(energy: Callable[[Array], Array], angles: int, hot: float, cold: float) -> Answers:
    """Solves a magnet whose energy depends only on the mean cosine m of its angles."""
    m, _ = midpoints(-1, 1, 1000)
    states = np.array([log_density_of_mean_cosine(each, angles) for each in m])
    v = energy(m)
    return tempered(lambda beta: integrate(states - beta * v, m=m, energy=v), hot, cold)
