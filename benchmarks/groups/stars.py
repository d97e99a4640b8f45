"""A regression for each of many stars, with made-up data and exact evidences."""

from typing import Any

import numpy as np
import pandas  # type: ignore[import]
from scipy.special import logsumexp
from scipy.stats import norm

ROWS = 20
PRIOR_SD = 3
MODEL = {"system": {
    "type": "expression",
    "coordinates": {"a": {"prior": f"normal(0, {PRIOR_SD})"},
                    "b": {"prior": f"normal(0, {PRIOR_SD})"},
                    "sigma": {"prior": "lognormal(0, 1)"}},
    "log-likelihood": "sum(i, 0, rows - 1, normal_lpdf(y[i], a + b * x[i], sigma))",
}}


def table(stars: int) -> Any:
    random = np.random.default_rng(1)
    a, b, log_sigma = random.normal(0, [[1.0], [1.0], [0.5]], (3, stars))[:, :, None]
    x = random.uniform(-2, 2, (stars, ROWS))
    y = random.normal(a + b * x, np.exp(log_sigma))
    return pandas.DataFrame({"star": np.arange(stars).repeat(ROWS), "x": x.ravel(), "y": y.ravel()})


def log_z(rows: Any) -> float:
    """Integrates a and b out exactly, and log(sigma) by the trapezoid rule."""
    design = np.column_stack([np.ones(len(rows)), rows.x])
    variances, axes = np.linalg.eigh(PRIOR_SD**2 * design @ design.T)
    log_sigma, step = np.linspace(-6, 5, 400, retstep=True)
    total = variances.clip(0) + np.exp(2 * log_sigma)[:, None]
    terms = -(np.log(2 * np.pi * total) + (axes.T @ rows.y) ** 2 / total).sum(axis=1) / 2
    return float(logsumexp(terms + norm.logpdf(log_sigma)) + np.log(step))
