"""compare and to_arviz. The tests that need ArviZ itself are skipped without it."""

import json
import math
from pathlib import Path

import numpy as np
import pandas
import pytest

import isst
from isst import _arviz


def stored(name, log_z, error, **changes):
    folder = Path(name)
    folder.mkdir()
    (folder / "thermodynamics.csv").write_text(
        f"beta,log_z,log_z_error\n0.0,0,0\n1.0,{log_z},{error}\n2.0,-7,1\n")
    (folder / "manifest.json").write_text(json.dumps({
        "status": "complete", "warnings": [], "tables": ["thermodynamics.csv"], "sweep": [],
        "evidence": True, "log_z_verdict": "sound", **changes}))
    return isst.load(folder)


def test_compare_gives_bayes_factors_and_probabilities_with_errors():
    runs = {"worse": stored("a", -5000, 0.03), "better": stored("b", math.log(3) - 5000, 0.04)}
    table = isst.compare(runs)
    assert table.index.tolist() == ["better", "worse"]
    assert table.log_bayes_factor.tolist() == pytest.approx([0, -math.log(3)])
    assert table.log_bayes_factor_error.tolist() == pytest.approx([0, 0.05])
    assert table.probability.tolist() == pytest.approx([0.75, 0.25])
    # The logistic function's slope is p (1 - p).
    assert table.probability_error.tolist() == pytest.approx([0.75 * 0.25 * 0.05] * 2)
    weighted = isst.compare({"worse": "a", "better": "b"}, prior={"worse": 9, "better": 1})
    assert weighted.probability["worse"] == pytest.approx(0.75)


def test_compare_refuses_what_has_no_evidence_and_warns_of_doubts():
    good = stored("good", -1, 0.1)
    with pytest.raises(isst.InputError, match="'flat' has no evidence"):
        isst.compare({"good": good, "flat": stored("flat", -1, 0.1, evidence=False)})
    with pytest.raises(isst.InputError, match="two runs or more"):
        isst.compare([good, good])
    with pytest.raises(isst.InputError, match="prior: expected"):
        isst.compare({"a": good, "b": good}, prior={"a": 1})
    with pytest.warns(UserWarning, match="'short' is doubtful"):
        isst.compare({"good": good, "short": stored("short", -1, 1, log_z_verdict="doubtful")})


def test_columns_become_arrays_only_where_they_fill_one():
    # Stan lists a matrix by columns.
    names = ["walker", "energy", "m_0_0", "m_1_0", "m_0_1", "m_1_1", "m_0_2", "m_1_2", "sigma_0",
             "z_1_0", "z_1_1", "b", "b_0", "b_1", "log_lik_0", "log_lik_1", "y_rep_0", "y_rep_1"]
    draws = pandas.DataFrame(np.arange(9 * len(names)).reshape(9, -1), columns=names)
    groups = _arviz.groups(draws)
    shapes = {group: {name: values.shape[2:] for name, values in arrays.items()}
              for group, arrays in groups.items()}
    assert shapes == {
        "sample_stats": {"walker": (), "potential_energy": ()},
        "posterior": {"m": (2, 3), "sigma_0": (), "z_1": (2,), "b": (), "b_0": (), "b_1": ()},
        "log_likelihood": {"log_lik": (2,)},
        "posterior_predictive": {"y_rep": (2,)}}
    assert groups["posterior"]["m"][:, :, 1, 2].ravel().tolist() == draws.m_1_2[:8].tolist()
    assert groups["posterior"]["m"][3, 1, 0, 1] == draws.m_0_1[7]


def test_arviz_summarises_a_run_and_leaves_one_out():
    arviz = pytest.importorskip("arviz")
    y = np.array([0.3, -0.8, 1.4, 0.9, 0.1, 1.1])
    run = isst.run({"system": {
        "type": "expression",
        "parameters": {"y": y},
        "coordinates": {"mu": {"prior": "normal(0, 1)"},
                        "x": {"length": 70, "prior": "normal(0, 1)"}},
        "log-likelihood": "sum(i, 0, 5, normal_lpdf(y[i], mu, 1))",
        "observables": {f"log_lik_{i}": f"normal_lpdf(y[{i}], mu, 1)" for i in range(6)},
    }, "run": {"steps": 2000, "warm-up": 2000}}, progress=False)
    data = run.to_arviz()
    assert data.posterior["x"].shape == (4, 1000, 70)

    # The model is conjugate: given n points, mu is normal with variance 1 / (n + 1).
    summary = arviz.summary(data, round_to="none")
    assert len(summary) == 71 and summary.r_hat.max() < 1.02
    assert summary.mcse_mean["mu"] < 0.01
    assert abs(summary["mean"]["mu"] - y.sum() / 7) < 4 * summary.mcse_mean["mu"]
    variance = 1 + 1 / 6
    exact = np.sum(-(y - (y.sum() - y) / 6)**2 / (2 * variance) - np.log(2 * np.pi * variance) / 2)
    loo = arviz.loo(data)
    # Over 4,000 independent draws the error is about 0.02.
    assert abs((loo.elpd if hasattr(loo, "elpd") else loo.elpd_loo) - exact) < 0.1
