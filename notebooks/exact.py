"""Exact answers for the paper's models. They share no code with isst."""

from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special, stats  # type: ignore[import]

Array = NDArray[np.float64]

# The spacing of the grid of cos θ. It adds 3e-6 to the variance of a spin.
_SPACING = 0.004


def gauss_legendre(low: float, high: float, count: int) -> tuple[Array, Array]:
    nodes, weights = special.roots_legendre(count)
    return low + (high - low) * (nodes + 1) / 2, weights * (high - low) / 2


def harmonic_cdf(energies: Array, dimensions: int, betas: Array, quadrature: Array) -> Array:
    """Returns the distribution function of V that ISST samples with weights β^(d/2 − 2)."""
    shares = quadrature / betas**2
    at_nodes = stats.gamma.cdf(np.outer(energies, betas), dimensions / 2)
    return np.asarray(at_nodes @ shares / shares.sum())


def harmonic_weights(dimensions: int, betas: Array, quadrature: Array) -> Array:
    """Returns 1/Z at the nodes, with an integral of one."""
    weights = betas ** (dimensions / 2)
    return np.asarray(weights / (quadrature @ weights))


@cache
def _sum_of_cosines(spins: int) -> Array:
    """Returns the probabilities of Σ cos θ on an even grid, for uniform angles."""
    if spins > 1:
        # A Fourier transform would lose the tails, which are all that counts when cold.
        return np.convolve(_sum_of_cosines(spins // 2), _sum_of_cosines(spins - spins // 2))
    angles = (np.arange(200_000) + 0.5) * np.pi / 200_000
    part, cell = np.modf((np.cos(angles) + 1) / _SPACING)
    size = round(2 / _SPACING) + 1
    below = cell.astype(int)
    counts = np.bincount(below, 1 - part, size) + np.bincount(below + 1, part, size)
    return np.asarray(counts / angles.size)


def _magnet(spins: int, field: float, beta: float) -> tuple[Array, Array, float]:
    """Returns a grid of m, the probabilities on it, and log Z up to a constant."""
    prior = _sum_of_cosines(spins)
    m = np.linspace(-1, 1, prior.size)
    with np.errstate(divide="ignore"):
        logs = np.log(prior) + beta * spins * (m**2 / 2 + field * m)
    log_z = special.logsumexp(logs)
    return m, np.exp(logs - log_z), log_z


def magnet_averages(spins: int, field: float, beta: float) -> dict[str, float]:
    m, probabilities, log_z = _magnet(spins, field, beta)
    mean, square = float(probabilities @ m), float(probabilities @ m**2)
    energy = -spins * (square / 2 + field * mean)
    return {"log_z": log_z, "energy": energy, "m": mean, "m_squared": square}


@cache
def magnet_density(spins: int, field: float, beta: float, bins: int) -> Array:
    """Returns the mean density of m in equal bins on [−1, 1]."""
    m, probabilities, _ = _magnet(spins, field, beta)
    edges = np.linspace(-1, 1, bins + 1)
    cdf = np.interp(edges, m + (m[1] - m[0]) / 2, np.cumsum(probabilities), left=0)
    return np.asarray(np.diff(cdf) * bins / 2)


def _mean_cosine(tilt: float) -> float:
    return float(special.i1e(tilt) / special.i0e(tilt))


def limit_free_energy(m: Array, field: float, beta: float) -> Array:
    """Returns the free energy per spin, in the limit of many spins."""
    tilts = np.array([optimize.brentq(lambda t: _mean_cosine(t) - x, -1e6, 1e6) for x in m])
    entropy = np.log(2 * np.pi * special.i0e(tilts)) + np.abs(tilts) - tilts * m
    return np.asarray(-m**2 / 2 - field * m - entropy / beta)


def limit_minimum(field: float, beta: float, side: int) -> float:
    """Returns the m at which descent of that free energy from m = side, 1 or −1, ends."""
    m = float(side)
    for _ in range(100_000):
        m, before = _mean_cosine(beta * (m + field)), m
        if abs(m - before) < 1e-12:
            break
    return m
