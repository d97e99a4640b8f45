"""What a user's function may return, how it is called, and that no other is sampled instead."""

import importlib
import math
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import isst

PRIOR = {"x": "normal(0, 3)"}
WELL = "centre = {}\n\ndef log_likelihood(p):\n    return -(p[:, 0] - centre) ** 2 / 2\n"


def sample(function, steps=500, **options):
    return isst.sample(function, PRIOR, steps, walkers=8, vectorized=True, **options)


def assert_centred_at(centre, run):
    assert abs(run.log_z + math.log(10) / 2 + centre**2 / 20) < 4 * run.log_z_error < 0.3
    assert abs(run.summary.loc["x", "mean"] - 0.9 * centre) < 4 * run.summary.error["x"] < 0.3


@pytest.fixture
def module(tmp_path, monkeypatch):
    """Writes and imports a module of the user's own."""
    def write(text):
        Path("well.py").write_text(text)
        importlib.invalidate_caches()
        return importlib.import_module("well")

    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    yield write
    sys.modules.pop("well", None)


def test_a_module_is_sampled_as_it_now_is(module):
    well = module(WELL.format(0))
    well.centre = 4
    assert_centred_at(4, sample(well.log_likelihood))


def test_sampling_leaves_the_callers_classes_as_they_are(module):
    well = module("centre = 0\n\nclass Well:\n    def __call__(self, x):\n"
                  "        return -(x[:, 0] - centre) ** 2 / 2\n")
    method = well.Well.__call__
    sample(well.Well())
    assert well.Well.__call__ is method


def test_a_changed_module_that_cannot_be_copied_is_refused(module):
    well = module("import threading\nlock = threading.Lock()\ncentre = 0\n\n"
                  "def log_likelihood(p):\n"
                  "    with lock:\n        return -(p[:, 0] - centre) ** 2\n")
    well.centre = 4
    with pytest.raises(isst.InputError, match="in the process that began the run"):
        sample(well.log_likelihood)


def test_a_module_that_is_edited_later_stays_out_of_a_resumed_run(module):
    run = sample(module(WELL.format(0)).log_likelihood)
    Path("well.py").write_text(WELL.format(2.5))
    assert_centred_at(0, isst.resume(run.folder, steps=1500))


def test_a_file_that_is_edited_later_stops_a_resumed_run():
    file = Path("centre.txt").absolute()
    file.write_text("0")
    run = sample(lambda p: -(p[:, 0] - float(file.read_text())) ** 2 / 2)
    before = (run.folder / "averages.csv").read_bytes()
    file.write_text("1")
    with pytest.raises(isst.InputError, match="has changed"):
        isst.resume(run.folder, steps=1500)
    assert (run.folder / "averages.csv").read_bytes() == before


def test_a_model_file_takes_its_own_packages_along():
    Path("parts/deep").mkdir(parents=True)
    for name, text in {
        "model.py": "from parts import outer\n\ndef f(p):\n    return outer.g(p[:, 0])\n",
        "parts/__init__.py": "",
        "parts/outer.py": "from .deep.inner import centre\ng = lambda x: -(x - centre) ** 2 / 2\n",
        "parts/deep/inner.py": "centre = 2\n",
    }.items():
        Path(name).write_text(text)
    system = {"type": "python", "file": "model.py", "function": "f", "returns": "log-likelihood",
              "coordinates.x.prior": PRIOR["x"]}
    assert_centred_at(2, isst.run({"system": system, "run": {"steps": 500, "walkers": 8}}))


def test_a_number_may_come_as_an_array_of_one():
    run = isst.sample(lambda p: -p**2 / 2 if p[0] < 0 else -math.inf, {"x": "uniform(-3, 1)"}, 1000,
                      walkers=8)
    exact = math.log(math.sqrt(math.pi / 2) * math.erf(3 / math.sqrt(2)) / 4)
    assert abs(run.log_z - exact) < 4 * run.log_z_error < 0.2


@pytest.mark.parametrize("function, words", [(lambda p: (-p[0] ** 2, "extra"), "a tuple of 2"),
                                             (lambda p: -p * [1, 2, 3], r"shape \(3,\)")])
def test_more_than_one_number_is_refused_in_the_terms_of_sample(function, words):
    with pytest.raises(isst.InputError, match=f"{words}, where one number is expected") as refusal:
        isst.sample(function, PRIOR, 100)
    assert "Traceback" not in str(refusal.value) and "model.py" not in str(refusal.value)


def test_every_element_of_a_long_array_is_reported():
    priors = {"a": {"prior": "normal(0, 1)", "length": 3},
              "b": {"prior": "normal(0, 1)", "length": 70}}
    run = isst.sample(lambda p: -(p**2).sum(axis=1) / 2, priors, 100, gradient=lambda p: -p,
                      vectorized=True, walkers=8, settings={"run.warm-up": 200})
    names = {f"{name}_{i}" for name, prior in priors.items() for i in range(prior["length"])}
    assert names <= set(run.draws.columns) and names <= set(run.summary.index)


def test_walkers_and_their_differences_come_in_one_call_and_are_counted():
    log = str(Path("calls.txt").absolute())

    def counted(p):
        with open(log, "a") as file:
            print(len(p), file=file)
        return -(p**2).sum(axis=1) / 2

    run = isst.sample(counted, {"x": {"prior": "normal(0, 1)", "length": 4}}, 300, walkers=32,
                      vectorized=True, master="local[1]")
    rows = np.loadtxt(log)
    assert rows[rows >= 32 * (1 + 4)].sum() > 0.9 * rows.sum()
    # The checks of the function, before the run, are not counted.
    assert 0.98 * rows.sum() < run.table("diagnostics").evaluations[0] <= rows.sum()


def test_a_dataclass_of_the_script_runs_without_cloudpickle():
    script = f"""
import dataclasses, sys
sys.path.insert(0, {str(Path(isst.__file__).parent.parent)!r})
sys.modules["cloudpickle"] = None
import isst

@dataclasses.dataclass(frozen=True)
class Peak:
    centre: float = 0.0

peak = Peak(2.0)
isst.sample(lambda p: -(p[:, 0] - peak.centre) ** 2 / 2, {PRIOR}, 500, walkers=8, vectorized=True)
"""
    subprocess.run([sys.executable, "-c", script], check=True)
    assert_centred_at(2, isst.load("results/sample"))
