"""sample_density and stan, on the checkout's engine."""

import json
import math
import os
import subprocess
from pathlib import Path

import numpy as np
import pytest

import isst

CHECKOUT = Path(__file__).resolve().parents[2]
MIXTURE = CHECKOUT / "examples/stan/mixture.stan"


def test_a_density_gives_its_integral():
    run = isst.sample_density(lambda x: -((x - [1, -2]) ** 2).sum(axis=1) / 2, np.zeros(2), 1000,
                              gradient=lambda x: [1, -2] - x, vectorized=True)
    assert abs(run.log_z - math.log(2 * math.pi)) < 4 * run.log_z_error < 0.05
    assert abs(run.summary.loc["x_1", "mean"] + 2) < 4 * run.summary.error["x_1"] < 0.1


def test_bad_arguments_are_refused():
    with pytest.raises(isst.InputError, match="start must be a vector"):
        isst.sample_density(sum, np.zeros((2, 2)))
    with pytest.raises(isst.InputError, match="cannot hold a str"):
        isst.stan(MIXTURE, data={"y": ["a"]})


def test_a_missing_cmdstan_is_bad_input(monkeypatch):
    monkeypatch.delenv("CMDSTAN", raising=False)
    with pytest.raises(isst.InputError, match="CMDSTAN is not set"):
        isst.stan(MIXTURE)


@pytest.mark.skipif("CMDSTAN" not in os.environ, reason="needs CmdStan")
def test_a_stan_run_takes_arrays_and_is_read_without_cmdstan(monkeypatch):
    y = np.array(json.loads(MIXTURE.with_suffix(".json").read_text())["y"])
    run = isst.stan(MIXTURE, data={"N": np.int64(len(y)), "y": y}, steps=500,
                    settings={"samples.every": 5, "run.warm-up": 1500})
    # The groups are so far apart that the gap is nearly the difference of their means.
    assert abs(run.summary.loc["gap", "mean"] - (y[y > 0].mean() - y[y < 0].mean())) < 0.05
    assert list(run.draws) == ["walker", "energy", "mu_0", "mu_1", "sigma", "gap", "y_new"]

    monkeypatch.delenv("CMDSTAN")
    subprocess.run([CHECKOUT / "bin/isst", "reweight", run.folder, "--out", "again",
                    "--set", 'observe.formulas.width="2 * sigma"'], check=True)
    means = isst.load("again").summary["mean"]
    assert means["width"] == pytest.approx(2 * means["sigma"])
