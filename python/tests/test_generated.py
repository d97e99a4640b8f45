"""Generated quantities and labels. The test that needs ArviZ itself is skipped without it."""

import numpy as np
import pytest

import isst
from isst import _arviz

Y = np.array([0.3, -0.8, 1.4, 0.9, 0.1, 1.1])


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    folder = tmp_path_factory.mktemp("generated")
    rows = [f"{y},{['007', 'north', '=x', 'null'][i % 4]},{i},1\n" for i, y in enumerate(Y)]
    (folder / "data.csv").write_text("y,g,u,v\n" + "".join(rows))
    first = isst.run({
        "system": {
            "type": "expression",
            "data": folder / "data.csv",
            "matrices": {"X": ["u", "v"]},
            "coordinates": {"mu": {"prior": "normal(0, 1)"},
                            "a": {"length": "levels(g)", "prior": "normal(0, 1)"},
                            "b": {"length": "cols(X)", "prior": "normal(0, 1)", "ordered": True}},
            "log-likelihood": "sum(i, 0, rows - 1, normal_lpdf(y[i], mu, 1))"},
        "observe": {"generated": {"y_rep": {"length": "rows", "formula": "normal_rng(mu, 1)"}}},
        "run": {"steps": 2000, "warm-up": 2000}}, folder / "run", progress=False)
    log_lik = {"length": "rows", "formula": "normal_lpdf(y[i], mu, 1)"}
    return isst.resume(first.folder, settings={"observe.generated.log_lik": log_lik},
                       progress=False)


def test_labels_are_text_and_predictions_are_a_table(run):
    assert run.summary.label[["mu", "a_0", "a_1", "a_2", "a_3", "b_1"]].tolist() == [
        "", "007", "=x", "north", "null", "v"]
    draws = run.draws
    assert (draws.b_0 < draws.b_1).all()
    table = run.table("predictions")
    assert table.observed.tolist() == Y.tolist() and set(table.data) == {"y"}
    assert table["mean"][5] == pytest.approx(draws.y_rep_5.mean())
    groups = _arviz.groups(draws)
    assert groups["log_likelihood"]["log_lik"].shape == (4, 1000, 6)
    assert groups["posterior_predictive"]["y_rep"].shape == (4, 1000, 6)


def test_arviz_leaves_one_out(run):
    arviz = pytest.importorskip("arviz")
    data = run.to_arviz()
    assert set(data.posterior.data_vars) == {"mu", "a", "b"}
    assert set(data.posterior_predictive.data_vars) == {"y_rep"}
    # The model is conjugate: given the other five points, mu has the variance 1 / 6.
    variance = 1 + 1 / 6
    exact = np.sum(-(Y - (Y.sum() - Y) / 6)**2 / (2 * variance) - np.log(2 * np.pi * variance) / 2)
    loo = arviz.loo(data)
    # Over 4,000 independent draws the error is about 0.02.
    assert abs((loo.elpd if hasattr(loo, "elpd") else loo.elpd_loo) - exact) < 0.1
