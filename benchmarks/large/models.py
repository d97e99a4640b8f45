"""Large models with exact evidences: their data, their configurations and their Stan programs."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import logsumexp
from scipy.stats import halfnorm, multivariate_normal

Array = NDArray[np.float64]
PER_GROUP = 4


@dataclass
class Problem:
    """A model, its exact log evidence, and the quantity whose effective samples are counted."""

    name: str
    system: str
    columns: dict[str, Array]
    stan: str
    stan_data: dict[str, Any]
    log_z: float
    followed: str
    followed_in_stan: str

    def write(self, folder: Path) -> Path:
        """Writes the configuration and the data for both programs, and returns the first."""
        rows = np.column_stack(list(self.columns.values()))
        header = ",".join(self.columns)
        np.savetxt(folder / f"{self.name}.csv", rows, "%.17g", ",", header=header, comments="")
        (folder / f"{self.name}.json").write_text(json.dumps(self.stan_data), encoding="utf-8")
        configuration = folder / f"{self.name}.conf"
        configuration.write_text(
            f"# log Z = {self.log_z:.5f}\n"
            f"system {{\n  type = expression\n  data = {self.name}.csv{self.system}}}\n",
            encoding="utf-8",
        )
        return configuration


def groups_log_z(y: Array) -> float:
    """Integrates the means exactly, and the logarithms of both scales on a grid."""
    count = len(y)
    means = y.mean(axis=1)
    within = ((y - means[:, None]) ** 2).sum()
    tau, sigma = np.meshgrid(np.geomspace(0.01, 4, 3000), np.geomspace(0.5, 2, 1500))
    variance = tau**2 + sigma**2 / PER_GROUP
    total = variance + count * 5**2
    log_density = (
        -count * (PER_GROUP - 1) / 2 * np.log(2 * np.pi * sigma**2)
        - count / 2 * np.log(PER_GROUP * 2 * np.pi)
        - within / (2 * sigma**2)
        - ((count - 1) * np.log(variance) + np.log(total)) / 2
        - (count * means.var() / variance + count * means.mean() ** 2 / total) / 2
        + halfnorm.logpdf(tau, scale=2)
        + halfnorm.logpdf(sigma, scale=2)
    )
    cell = np.log(tau[0, 1] / tau[0, 0]) * np.log(sigma[1, 0] / sigma[0, 0])
    return float(logsumexp(log_density + np.log(tau * sigma * cell)))


def groups(count: int, centred: bool = True) -> Problem:
    """A hierarchy of groups of four, with unknown scales between and within them."""
    random = np.random.default_rng(count)
    y = random.normal(random.normal(2, 0.6, (count, 1)), 1, (count, PER_GROUP))
    prior, mean = ("normal(mu, tau)", "a[j]") if centred else ("normal(0, 1)", "mu + tau * a[j]")
    terms = " + ".join(f"normal_lpdf(y{k}[j], {mean}, sigma)" for k in range(PER_GROUP))
    system = f"""
  coordinates {{
    mu.prior = "normal(0, 5)"
    tau {{ prior = "normal(0, 2)", lower = 0 }}
    sigma {{ prior = "normal(0, 2)", lower = 0 }}
    a {{ length = {count}, prior = "{prior}" }}
  }}
  log-likelihood = "sum(j, 0, rows - 1, {terms})"
"""
    data = {"J": count, "y": y.T.tolist()}
    name = f"groups-{count}" + ("" if centred else "-non-centred")
    columns = {f"y{k}": y[:, k] for k in range(PER_GROUP)}
    return Problem(name, system, columns, "groups", data, groups_log_z(y), "tau", "tau")


def walk(length: int) -> Problem:
    """A random walk that is observed with noise. Its prior is written out, and not normalised."""
    random = np.random.default_rng(length)
    steps = np.arange(length)
    covariance = 3**2 + 0.1**2 * np.minimum.outer(steps, steps) + 2**2 * np.eye(length)
    y = np.linalg.cholesky(covariance) @ random.normal(size=length)
    system = f"""
  coordinates.x {{ length = {length}, normal = 1 }}
  untempered = "(x[0] / 3)^2 / 2 + sum(i, 1, rows - 1, ((x[i] - x[i - 1]) / 0.1)^2 / 2)"
  log-likelihood = "sum(i, 0, rows - 1, normal_lpdf(y[i], x[i], 2))"
  observables.last = "x[rows - 1]"
"""
    log_z = float(multivariate_normal(cov=covariance).logpdf(y))
    data = {"n": length, "y": y.tolist()}
    last = f"x[{length}]"
    return Problem(f"walk-{length}", system, {"y": y}, "walk", data, log_z, "last", last)


def collinear(count: int) -> Problem:
    """A regression with few rows, on covariates that are five shared factors plus noise."""
    random = np.random.default_rng(count)
    rows = count + 30
    x = random.normal(size=(rows, 5)) @ random.normal(size=(5, count))
    x += random.normal(0, 0.3, x.shape)
    y = x @ random.normal(size=count) + random.normal(size=rows)
    mean = " + ".join(f"b[{k}] * x{k}[i]" for k in range(count))
    system = f"""
  coordinates.b {{ length = {count}, prior = "normal(0, 1)" }}
  log-likelihood = "sum(i, 0, rows - 1, normal_lpdf(y[i], {mean}, 1))"
  observables.first = "b[0]"
"""
    log_z = float(multivariate_normal(cov=x @ x.T + np.eye(rows)).logpdf(y))
    columns = {"y": y, **{f"x{k}": x[:, k] for k in range(count)}}
    data = {"n": rows, "d": count, "x": x.tolist(), "y": y.tolist()}
    name = f"collinear-{count}"
    return Problem(name, system, columns, "collinear", data, log_z, "first", "b[1]")


def large_models() -> list[Problem]:
    return [groups(110), groups(500), walk(200), collinear(110)]
