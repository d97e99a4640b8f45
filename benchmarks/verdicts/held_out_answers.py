"""The answers to the problems in held-out/."""

from collections.abc import Sequence

import numpy as np
from scipy import special
from scipy.stats import cauchy, expon, gamma, genextreme, halfnorm, norm, poisson

from integrals import Answers, Array, integrate, linear_model, midpoints, tempered
from problem_files import columns, parameter


def gauss(edges: Sequence[float] | Array, count: int) -> tuple[Array, Array]:
    """Returns Gauss–Legendre nodes between each two edges, and the logarithms of their weights."""
    x, weight = special.roots_legendre(count)
    half = np.diff(edges)[:, None] / 2
    return (np.asarray(edges)[:-1, None] + half * (x + 1)).ravel(), np.log(half * weight).ravel()


def merge(parts: list[Answers]) -> Answers:
    """Combines the answers for disjoint parts of a domain."""
    stacked = {name: np.array([part[name] for part in parts]) for name in parts[0]}
    return integrate(stacked.pop("log_z"), **stacked)


def radial_velocity() -> Answers:
    t, v, error, new = columns("held-out/radial-velocity.csv")
    f, log_df = gauss(np.linspace(1 / 300, 1 / 2, 1501), 12)
    phase = 2 * np.pi * np.outer(f, t)
    terms = np.broadcast_arrays(np.sin(phase), np.cos(phase), 1 - new, new, t / 365)
    design = np.stack(terms, axis=-1)
    parts = []
    for jitter, log_weight in zip(*gauss([0, 2, 4, 8, 20], 14)):
        noise = np.hypot(error, jitter)
        evidence, b = linear_model(design / noise[:, None], v / noise, 1, 8)
        prior = halfnorm.logpdf(jitter, 0, 3) + log_weight - np.log(f * np.log(150)) + log_df
        log_mass = evidence - np.log(noise).sum() + prior
        parts.append(integrate(log_mass, P=1 / f, trend=b[:, 4]) | {"jitter": jitter})
    return merge(parts)


def spectral_line() -> Answers:
    counts = parameter("held-out/spectral-line.conf", "counts")
    area, log_area = gauss([0, 10, 30, 70, 200], 16)
    level, log_level = gauss([1, 3, 4.5, 6, 9], 16)
    area = area[:, None]
    prior = expon.logpdf(area, 0, 20) + log_area[:, None] + gamma.logpdf(level, 2, 0, 4) + log_level
    parts = []
    for centre, log_weight in zip(*gauss(np.linspace(0, 79, 80), 10)):
        rate = level[:, None] + area[..., None] * norm.pdf(np.arange(80), centre, 1.2)
        fit = np.sum(counts * np.log(rate) - rate - special.gammaln(counts + 1), axis=-1)
        log_mass = fit + prior + log_weight - np.log(79)
        parts.append(integrate(log_mass, area=area) | {"centre": centre})
    return merge(parts)


def mixture_weights() -> Answers:
    """Sums over every allocation of the points, each of which is conjugate."""
    y = parameter("held-out/mixture-weights.conf", "y")
    subsets = np.arange(2**y.size)
    member = subsets[:, None] >> np.arange(y.size) & 1
    n, total = member.sum(axis=1), member @ y
    precision, shape = 0.02 + n, 2 + n / 2
    scale = 0.5 + (member @ y**2 - total**2 / precision) / 2
    group = special.gammaln(shape) - shape * np.log(scale) + 2 * np.log(0.5)
    group += np.log(0.02 / precision) / 2 - n * np.log(2 * np.pi) / 2 + special.gammaln(1 + n)
    share = (1 + n) / (3 + y.size)
    square = share * (2 + n) / (4 + y.size)
    parts = []
    for a in subsets:
        b = subsets[subsets & a == 0]
        c = subsets[-1] - a - b
        log_mass = group[a] + group[b] + group[c] + np.log(2) - special.gammaln(3 + y.size)
        purity = square[a] + square[b] + square[c]
        parts.append(integrate(log_mass, purity=purity, first=share[a]))
    return merge(parts)


def two_decays() -> Answers:
    """Integrates over ordered lifetimes, which are half of the prior."""
    t, y = columns("held-out/two-decays.csv")
    low, high = np.log(0.05), np.log(50)
    parts = []
    for slow, log_weight in zip(*gauss(np.linspace(low, high, 61), 10)):
        fast, log_fast = gauss(np.linspace(low, slow, 41), 10)
        curves = np.broadcast_arrays(np.exp(-t / np.exp(fast)[:, None]), np.exp(-t / np.exp(slow)))
        evidence, _ = linear_model(np.stack(curves, axis=-1), y, 0.03, 2)
        log_mass = evidence + log_fast + log_weight + np.log(2 / (high - low) ** 2)
        parts.append(integrate(log_mass, fast=np.exp(fast)) | {"slow": np.exp(slow)})
    return merge(parts)


def change_of_slope() -> Answers:
    x, y = columns("held-out/change-of-slope.csv")
    knot, log_knot = gauss(np.unique([0, *x, 10]), 12)
    u, log_step = midpoints(-4, 3, 200)
    design = np.stack(np.broadcast_arrays(1, x, np.maximum(0, x - knot[:, None])), axis=-1)
    evidence, b = linear_model(design[:, None], y, np.exp(u), 5)
    prior = expon.logpdf(np.exp(u)) + u + log_step + log_knot[:, None] - np.log(10)
    return integrate(evidence + prior, knot=knot[:, None], b_2=b[..., 2])


def separation() -> Answers:
    """Uses polar coordinates, with nodes that crowd where any logit changes sign."""
    x, y = (parameter("held-out/separation.conf", name) for name in "xy")
    turns = np.arctan2(1, -np.append(x, 0.25))
    edges = np.unique([*turns, *(turns + np.pi), *(np.arange(5) * np.pi / 2)])
    half = np.geomspace(1e-9, 0.5, 12)
    graded = edges[:-1, None] + np.diff(edges)[:, None] * np.r_[0, half, 1 - half[-2::-1]]
    u, log_step = midpoints(-14, 28, 210)
    parts = []
    for angle, log_weight in zip(*gauss([*graded.ravel(), 2 * np.pi], 12)):
        a, b = np.exp(u) * np.cos(angle), np.exp(u) * np.sin(angle)
        fit = -np.logaddexp(0, (1 - 2 * y) * (a[:, None] + b[:, None] * x)).sum(axis=1)
        prior = cauchy.logpdf(a, 0, 10) + cauchy.logpdf(b, 0, 2.5) + 2 * u + log_step + log_weight
        risk = special.expit(a + 0.25 * b)
        parts.append(integrate(fit + prior, risk=risk, log_slope=np.log(abs(b))))
    return merge(parts)


def disease_map() -> Answers:
    cases, expected = columns("held-out/disease-map.csv")
    mu, log_mu = midpoints(-1.2, 1.2, 80)
    z, log_z = midpoints(-9, 9, 300)
    parts = []
    for tau, log_weight in zip(*gauss([0, 0.2, 0.4, 0.7, 1.5], 14)):
        risk = np.exp(mu[:, None] + tau * z)
        each = poisson.pmf(cases[:, None, None], expected[:, None, None] * risk)
        each *= norm.pdf(z) * np.exp(log_z)
        prior = norm.logpdf(mu) + log_mu + halfnorm.logpdf(tau) + log_weight
        first = (each[0] * risk).sum(axis=-1) / each[0].sum(axis=-1)
        log_mass = np.log(each.sum(axis=-1)).sum(axis=0) + prior
        parts.append(integrate(log_mass, risk=first) | {"tau": tau})
    return merge(parts)


def upper_limit() -> Answers:
    seen, control, share = (
        parameter("held-out/upper-limit.conf", name) for name in ("seen", "control", "share")
    )
    signal, log_signal = gauss([0, 2, 5, 10, 20, 50, 100], 20)
    background, log_background = gauss([0, 5, 15, 50], 30)
    signal = signal[:, None]
    u, log_step = midpoints(-2.5, 2.5, 100)
    log_mass = log_signal[:, None] - np.log(100) + norm.logpdf(u, 0, 0.25) + log_step
    for n, m, fraction in zip(seen, control, share):
        side = poisson.logpmf(m, 3 * background) + log_background - np.log(50)
        rate = (fraction * signal * np.exp(u))[..., None] + background
        log_mass = log_mass + special.logsumexp(poisson.logpmf(n, rate) + side, axis=-1)
    return integrate(log_mass, signal=signal, above=signal > 10)


def floods() -> Answers:
    peaks = parameter("held-out/floods.conf", "peaks")
    mu, log_mu = gauss([0, 60, 80, 95, 110, 130, 200], 24)
    u, log_u = gauss([np.log(5), 2.8, 3.4, 4, np.log(200)], 24)
    mu, sigma = mu[:, None], np.exp(u)
    prior = norm.logpdf(mu, 100, 50) + log_mu[:, None] + log_u - np.log(np.log(40))
    parts = []
    for xi, log_weight in zip(*gauss([-0.5, -0.2, 0, 0.3, 0.6, 1], 14)):
        fit = genextreme.logpdf(peaks[:, None, None], -xi, mu, sigma).sum(axis=0)
        level = genextreme.ppf(0.99, -xi, mu, sigma)
        log_mass = fit + prior + log_weight - np.log(1.5)
        parts.append(integrate(log_mass, level=level) | {"xi": xi})
    return merge(parts)


def frustrated_lattice() -> Answers:
    """Passes a row's weights down the lattice. A complex step in β gives the energy."""
    t, _ = midpoints(-np.pi, np.pi, 36)
    row = np.meshgrid(t, t, t, t, indexing="ij", sparse=True)
    across = sum(np.cos(row[j] - row[j + 1]) for j in range(3))

    def at(beta: float) -> Answers:
        shifted = beta + 1e-20j
        down = np.exp(shifted * np.cos(t[:, None] - t))
        weight = np.exp(shifted * across)
        for i in range(1, 4):
            for _ in range(4):
                weight = np.tensordot(weight, down, axes=(0, 0))
            weight *= np.exp((-1) ** i * shifted * across)
        log_z = np.log(weight.sum())
        return {"log_z": float(log_z.real), "energy": float(-log_z.imag / 1e-20)}

    return tempered(at, 0.5, 5) | {"chirality": 0}


def three_basins() -> Answers:
    y, log_weight = gauss(np.linspace(-5, 5, 41), 16)
    x = y[:, None]
    v = (
        0.4 * (x**2 + y**2) ** 2
        - 9 * np.exp(-2 * (x + 1) ** 2 + 2.4 * (x + 1) * (y - 0.8) - 2 * (y - 0.8) ** 2)
        - 7.5 * np.exp(-((x - 1.1) ** 2) - 3 * (y + 0.3) ** 2)
        - 6 * np.exp(-3 * (x + 0.4) ** 2 - 2 * (y + 0.8) ** 2)
    )
    cell = log_weight[:, None] + log_weight
    return tempered(lambda beta: integrate(cell - beta * v, right=x > 0, energy=v), 0.4, 3)


def anharmonic_chain() -> Answers:
    r, _ = midpoints(-6, 6, 600)
    v = r**2 / 2 - r**3 / 3 + r**4 / 4 - r / 2
    bond = tempered(lambda beta: integrate(-beta * v, extension=r, energy=v), 1, 3)
    return {name: 64 * value for name, value in bond.items()}


def ion_pair() -> Answers:
    r, log_weight = gauss(np.linspace(0.5, 8, 151), 12)
    v = 4 * r**-12.0 - 14 / r + 12 * np.exp(-(((r - 1.7) / 0.25) ** 2))
    v += 10 * np.maximum(0, r - 6) ** 2
    return integrate(2 * np.log(r) + log_weight - v, contact=r < 1.7, r=r, energy=v)


def hindered_rotor() -> Answers:
    psi, log_weight = gauss(np.linspace(-np.pi, np.pi, 33), 14)
    phi = psi[:, None]
    v = 7 * (1 - np.cos(2 * phi)) + 1.2 * np.cos(phi) + 1.5 * np.cos(3 * psi) - np.cos(phi - psi)
    cell = log_weight[:, None] + log_weight
    cis = np.cos(phi) > 0
    return tempered(lambda beta: integrate(cell - beta * v, cis=cis, energy=v), 0.6, 1.2)
