"""run, resume, load and sample, on the checkout's engine."""

import json
import math
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

import isst

PACKAGE_FOLDER = str(Path(isst.__file__).parent.parent)
SPRINGS = {"system": {"type": "harmonic", "dimensions": 4}, "tempering.beta": np.array([1, 3]),
           "run": {"steps": 5000}}


def test_a_dict_runs_and_its_folder_loads(capsys):
    run = isst.run(SPRINGS)
    # Z goes as beta^(-d/2).
    assert abs(run.log_z + 2 * math.log(3)) < 4 * run.log_z_error < 0.1
    assert "production" in capsys.readouterr().err
    assert run.warnings == []
    assert repr(run).startswith("<isst.Run averages_verdict: sound, log_z_verdict: sound; ")
    assert run.table("thermodynamics").sound.tolist() == [True] * len(run.table("thermodynamics"))
    again = isst.load("results/run")
    assert again.table("thermodynamics").equals(run.table("thermodynamics"))
    assert abs(again.summary.loc["energy", "mean"] - 2 / 3) < 4 * again.summary.error["energy"]
    with pytest.raises(isst.InputError, match="It has: .*thermodynamics"):
        again.table("../nothing")

    manifest = Path("results/run/manifest.json")
    manifest.write_text(json.dumps({**run.manifest, "warnings": ["<script>x</script>"]}))
    page = isst.load("results/run")._repr_html_()
    assert "<script" not in page and "&lt;script&gt;x" in page and "<iframe sandbox" in page


def test_a_flat_prior_gives_no_evidence():
    run = isst.run({"system": {"type": "expression", "coordinates": {"x": 0},
                               "log-likelihood": "normal_lpdf(1, x, 1)"}, "run.steps": 500})
    assert math.isnan(run.log_z) and math.isnan(run.log_z_error)
    assert "the prior is improper" in repr(run) and "log Z" not in repr(run)
    assert run.log_z_verdict == "none"


def test_the_folder_of_a_release_with_no_verdicts_loads():
    stored = Path(PACKAGE_FOLDER).parent / "spark-jobs/src/test/resources/stored-runs"
    run = isst.load(stored / "format-3-likelihood")
    assert run.averages_verdict is None and run.log_z_verdict is None
    assert run.modes.empty and "weight" in run.modes.columns
    assert "verdict" not in repr(run) and "log Z = " in repr(run)


def test_bad_input_is_named_and_leaves_no_folder():
    with pytest.raises(isst.InputError, match="run.stepz"):
        isst.run({**SPRINGS, "run.stepz": 1})
    assert not os.listdir("results")
    with pytest.raises(isst.InputError, match="no manifest.json"):
        isst.load("results")
    with pytest.raises(isst.InputError, match="such as .*uniform"):
        isst.sample(sum, {"a": (0, 1)})


def test_a_notebooks_function_gives_the_conjugate_evidence():
    cells = [
        f"import sys; sys.path.insert(0, {PACKAGE_FOLDER!r}); sys.modules['cloudpickle'] = None",
        "import numpy as np, isst\ndata = np.array([1.0, -2.0])",
        "def misfit(x): return ((x - data) ** 2).sum()",
        "isst.sample(lambda x: -misfit(x) / 2, {'b': 'normal(0, 3)', 'a': 'normal(0, 1)'}, 1000,"
        " gradient=lambda x: data - x, walkers=16, out='run')",
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    NotebookClient(notebook).execute()
    assert "<iframe" in notebook.cells[-1].outputs[-1].data["text/html"]
    run = isst.load("run")
    exact = -math.log(10 * 2) / 2 - 1 / (2 * 10) - 4 / (2 * 2)
    assert abs(run.log_z - exact) < 4 * run.log_z_error < 0.05
    assert abs(run.summary.loc["b", "mean"] - 0.9) < 4 * run.summary.error["b"]
    assert {"a", "b"} <= set(run.draws.columns)
    # A normal posterior has one mode, at its mean.
    assert run.modes.loc[0, ["weight", "b", "a"]].tolist() == pytest.approx([1, 0.9, -1], abs=0.01)


def test_an_exception_in_the_function_comes_back():
    with pytest.raises(isst.InputError, match="IndexError"):
        isst.sample(lambda x: x[5], {"a": "normal(0, 1)"}, progress=False)


def test_ctrl_c_leaves_a_run_that_resumes():
    script = ("import isst; isst.run({'system.type': 'harmonic', 'tempering.beta': [1, 3],"
              " 'run.steps': 1e10, 'run.until': {'quantity': 'log_z', 'error': 1e-9}}, 'run')")
    child = subprocess.Popen(["env", "--default-signal=INT", sys.executable, "-c", script],
                             stderr=subprocess.PIPE, text=True,
                             env={**os.environ, "PYTHONPATH": PACKAGE_FOLDER})
    try:
        while not Path("run/averages.csv").exists():
            assert child.poll() is None
            time.sleep(0.1)
        child.send_signal(signal.SIGINT)
        assert "Continue with isst.resume(" in child.communicate(timeout=300)[1]
    finally:
        child.kill()
    stopped = isst.load("run")
    assert stopped.status == "running"
    run = isst.resume("run", settings={"run.until.error": 0.1}, progress=False)
    assert run.status == "complete"
    assert run.manifest["progress"]["steps"] >= stopped.manifest["progress"]["steps"]
    assert abs(run.log_z + math.log(3) / 2) < 4 * run.log_z_error
