"""The gallery's evidences and means, by enumeration or quadrature with NumPy and SciPy."""

import itertools
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import optimize, stats
from scipy.special import expit, gammaln, logsumexp, softmax

GALLERY = Path(__file__).resolve().parent.parent / "examples" / "gallery"

# The log evidence is under the key "log_z", and each mean under its column's name.
Answers = dict[str, float]

# Takes a row for each unbounded variable. Returns the log density, and the values to average.
Density = Callable[[np.ndarray], tuple[np.ndarray, dict[str, np.ndarray]]]


def weigh(logs: np.ndarray, values: dict[str, np.ndarray], log_cell: float = 0) -> Answers:
    weights = softmax(logs)
    means = {name: float(np.sum(weights * value)) for name, value in values.items()}
    return {"log_z": float(logsumexp(logs) + log_cell), **means}


def on_grid(density: Density, start: list[float], points: int, reach: float) -> Answers:
    """Integrates one mode by the trapezoidal rule, out to so many standard deviations."""

    def energy(z: np.ndarray) -> float:
        return -density(z[:, None])[0][0]

    mode = optimize.minimize(energy, start, method="Nelder-Mead", options={"maxfev": 9999}).x
    nudges = 1e-4 * np.eye(len(mode))
    hessian = [
        [sum(a * b * energy(mode + a * u + b * v) for a in (1, -1) for b in (1, -1)) / 4e-8
         for u in nudges]
        for v in nudges
    ]
    factor = np.linalg.cholesky(np.linalg.inv(hessian))
    axis, step = np.linspace(-reach, reach, points, retstep=True)
    grid = np.reshape(np.meshgrid(*[axis] * len(mode)), (len(mode), -1))
    logs, values = density(mode[:, None] + factor @ grid)
    return weigh(logs, values, len(mode) * np.log(step) + np.log(np.diag(factor)).sum())


def log_normal(x: np.ndarray, mean: np.ndarray | float, sd: np.ndarray | float) -> np.ndarray:
    return -0.5 * ((x - mean) / sd) ** 2 - np.log(sd * np.sqrt(2 * np.pi))


def log_beta_of_logit(z: np.ndarray, a: float, b: float) -> np.ndarray:
    return stats.beta.logpdf(expit(z), a + 1, b + 1) + np.log(a * b / (a + b) / (a + b + 1))


def survival() -> Answers:
    data = pd.read_csv(GALLERY / "survival.csv")

    def density(z: np.ndarray) -> tuple[np.ndarray, dict[str, np.ndarray]]:
        logs = log_normal(z[0], 0, 1) + log_normal(z[1], 2, 2) + log_normal(z[2], 0, 1)
        for months, died, treated in data.values:
            term = stats.weibull_min.logpdf if died else stats.weibull_min.logsf
            logs += term(months, np.exp(z[0]), scale=np.exp(z[1] + z[2] * treated))
        return logs, {"shape": np.exp(z[0]), "effect": z[2]}

    return on_grid(density, [0, 2, 0], 33, 9)


def counts() -> Answers:
    """Given the three shared parameters, each site's effect is an integral of its own."""
    data = pd.read_csv(GALLERY / "counts.csv").dropna()
    axes = [np.linspace(*ends, retstep=True) for ends in
            ((-3, 7, 101), (-3.2, 2, 53), (-1, 4.5, 45), (-2, 6, 321))]
    mu, log_tau, log_phi, effect = (axis for axis, _ in axes)
    phi = np.exp(log_phi)
    effects = np.exp(log_normal(effect, mu[:, None, None], np.exp(log_tau)[:, None])) * axes[3][1]
    logs = (log_normal(mu, 2, 2)[:, None, None] + log_normal(log_tau, -0.5, 0.5)[:, None]
            + stats.gamma.logpdf(phi, 2, scale=5) + log_phi)
    success = phi / (phi + np.exp(effect)[:, None])
    for _, site in data.groupby("site"):
        chance = np.prod([stats.nbinom.pmf(k, phi, success) for k in site.beetles], axis=0)
        logs = logs + np.log(effects @ chance + 1e-300)
    values = {"tau": np.exp(log_tau)[:, None], "phi": phi}
    return weigh(logs, values, sum(np.log(step) for _, step in axes[:3]))


def log_ordered_pair(z: np.ndarray) -> np.ndarray:
    """The prior of two sorted N(0, 5²) draws, where the grid has them in order."""
    return np.log(2) + log_normal(z[0], 0, 5) + log_normal(z[1], 0, 5)


def mixture() -> Answers:
    data = pd.read_csv(GALLERY / "mixture.csv")

    def density(z: np.ndarray) -> tuple[np.ndarray, dict[str, np.ndarray]]:
        first, sigma = expit(z[2]), np.exp(z[3])
        logs = log_ordered_pair(z) + log_beta_of_logit(z[2], 2, 2) + log_normal(z[3], 0, 1)
        for y in data.y:
            logs += np.logaddexp(np.log(first) + log_normal(y, z[0], sigma),
                                 np.log1p(-first) + log_normal(y, z[1], sigma))
        return logs, {"mu_0": z[0], "w_0": first, "sigma": sigma}

    return on_grid(density, [-1, 2, 0, 0], 19, 8)


def change_point() -> Answers:
    """An exponential prior is conjugate to each rate."""
    data = pd.read_csv(GALLERY / "change-point.csv")
    y = data.faults.values
    k = np.arange(1, len(y))
    before = np.cumsum(y)[:-1]
    logs = -np.log(len(k)) - gammaln(y + 1).sum()
    for total, years in ((before, k), (y.sum() - before, len(y) - k)):
        logs = logs + np.log(0.5) + gammaln(total + 1) - (total + 1) * np.log(years + 0.5)
    return weigh(logs, {"first_year": data.year.values[k], "rate_0": (before + 1) / (k + 0.5)})


def covariates() -> Answers:
    """Given the subset and sigma, the data are jointly normal."""
    data = pd.read_csv(GALLERY / "covariates.csv").values
    y, x = data[:, 0], data[:, 1:]
    subsets = np.array(list(itertools.product((0, 1), repeat=x.shape[1])))
    log_sigma, step = np.linspace(-1.5, 1.5, 121, retstep=True)
    logs = []
    for used in subsets:
        variances, directions = np.linalg.eigh((x * used) @ x.T)
        sd = np.sqrt(variances + np.exp(2 * log_sigma)[:, None])
        logs.append(log_normal(y @ directions, 0, sd).sum(axis=1) + log_normal(log_sigma, 0, 1))
    values = {f"used_{j}": subsets[:, [j]] for j in (1, 3, 4)}
    return weigh(np.array(logs), values, np.log(step / len(subsets)))


def garch() -> Answers:
    data = pd.read_csv(GALLERY / "garch.csv")

    def density(z: np.ndarray) -> tuple[np.ndarray, dict[str, np.ndarray]]:
        w = softmax([z[1], z[2], 0 * z[1]], axis=0)
        omega, h = np.exp(z[0]), 1.0
        logs = log_normal(z[0], -1, 1) + gammaln(6) + 2 * np.log(w).sum(axis=0)
        for r in data.r:
            logs += log_normal(r, 0, np.sqrt(h))
            h = omega + w[0] * r**2 + w[1] * h
        return logs, {"omega": omega, "w_0": w[0], "w_1": w[1]}

    return on_grid(density, [-1, 0, 1], 61, 14)


def markov() -> Answers:
    data = pd.read_csv(GALLERY / "markov.csv")

    def density(z: np.ndarray) -> tuple[np.ndarray, dict[str, np.ndarray]]:
        stay = expit(z[2:])
        logs = log_ordered_pair(z) + log_beta_of_logit(z[2:], 4, 2).sum(axis=0)
        states = np.full_like(stay, 0.5)
        for y in data.y:
            states = states * np.exp(log_normal(y, z[:2], 1))
            logs += np.log(states.sum(axis=0))
            states /= states.sum(axis=0)
            states = states * stay + (states * (1 - stay))[::-1]
        return logs, {"mu_1": z[1], "stay_0": stay[0]}

    return on_grid(density, [0, 2, 2, 1], 17, 7)


def planet() -> Answers:
    """Given the orbit, the three amplitudes are a normal regression. One period dominates."""
    time, rv, err = np.loadtxt(GALLERY / "planet.dat", skiprows=3, unpack=True)

    def density(z: np.ndarray) -> tuple[np.ndarray, dict[str, np.ndarray]]:
        period, e = np.exp(z[0])[:, None], expit(z[1])[:, None]
        mean_anomaly = 2 * np.pi * (time - 200) / period + z[2][:, None]
        anomaly = mean_anomaly
        for _ in range(60):
            anomaly = mean_anomaly + e * np.sin(anomaly)
        true = 2 * np.arctan(np.sqrt((1 + e) / (1 - e)) * np.tan(anomaly / 2))
        x = np.stack([np.cos(true) + e, np.sin(true), 1 + 0 * true], axis=-1) / err[:, None]
        precision = np.swapaxes(x, 1, 2) @ x + np.eye(3) / 400
        pull = (rv / err) @ x
        gain = np.sum(pull * np.linalg.solve(precision, pull[..., None])[..., 0], axis=1)
        logs = log_normal(rv, 0, err).sum() + (gain - np.linalg.slogdet(400 * precision)[1]) / 2
        logs += log_beta_of_logit(z[1], 1, 3) - np.log(np.log(100) * 2 * np.pi)
        return logs, {"P": period[:, 0], "e": e[:, 0]}

    return on_grid(density, [np.log(37.3), -0.5, 3], 27, 9)


MODELS: dict[str, Callable[[], Answers]] = {
    "survival": survival,
    "counts": counts,
    "mixture": mixture,
    "change-point": change_point,
    "covariates": covariates,
    "garch": garch,
    "markov": markov,
    "planet": planet,
}
