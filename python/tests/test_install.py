"""Installs the package in new environments, with no package index."""

import math
import os
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent.parent
EGGBOX = """
import isst, numpy as np
priors = {"x": "uniform(0, 10 * pi)", "y": "uniform(0, 10 * pi)"}
run = isst.sample(lambda p: (2 + np.cos(p / 2).prod(axis=1)) ** 5, priors, 2000, vectorized=True)
print(run.log_z, run.log_z_error, isst.__file__)
"""
# By quadrature on a fine grid.
EGGBOX_LOG_Z = 235.8559
GROUPS = """
import isst, sys
spark, data = None, {"star": [1, 2], "y": [0.0, 4.0]}
if sys.argv[1] == "session":
    from pyspark.sql import SparkSession
    builder = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false")
    spark = isst.configure(builder).getOrCreate()
    data = spark.createDataFrame(list(zip(*data.values())), list(data))
system = {"type": "expression", "coordinates.mu.prior": "normal(0, 3)",
          "log-likelihood": "normal_lpdf(y[0], mu, 1)"}
fits = isst.run({"system": system}, data=data, by="star", spark=spark)
rows = fits.table("thermodynamics").query("beta == 1").sort_values("star")
print(*rows.log_z, *rows.log_z_error, isst._engine.jar())
"""


@pytest.fixture(autouse=True)
def with_own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    monkeypatch.setenv("PYSPARK_PYTHON", sys.executable)


def install(*requirement):
    """NumPy and pandas are the system's."""
    subprocess.run([sys.executable, "-m", "venv", "--system-site-packages", "new env"], check=True)
    subprocess.run(["new env/bin/pip", "install", "--no-index", *requirement], check=True)


def assert_fits_by_group():
    for host in ["engine", "session"] if find_spec("pyspark") else ["engine"]:
        printed = subprocess.check_output(["new env/bin/python", "-c", GROUPS, host], text=True)
        *numbers, jar = printed.split(maxsplit=4)
        assert jar.startswith(os.path.abspath("new env"))
        for y, log_z, error in zip([0, 4], map(float, numbers[:2]), map(float, numbers[2:])):
            assert abs(log_z + math.log(20 * math.pi) / 2 + y**2 / 20) < 4 * error < 0.2


def test_the_wheel_gives_evidences_and_leaves_nothing_behind(tmp_path):
    builder = (["build", "--wheel", "--no-isolation", "--outdir"] if find_spec("build")
               else ["pip", "wheel", "--no-index", "--no-deps", "--wheel-dir"])
    subprocess.run([sys.executable, "-m", *builder, "dist", ROOT / "python"], check=True)
    install(next(Path("dist").glob("*.whl")))
    printed = subprocess.check_output(["new env/bin/python", "-c", EGGBOX], text=True)
    log_z, error, place = printed.split(maxsplit=2)
    assert place.startswith(str(tmp_path))
    assert float(log_z) == pytest.approx(EGGBOX_LOG_Z, abs=4 * float(error))
    assert float(error) < 0.02
    assert_fits_by_group()

    # The archive that speeds the start is made by calls from Python too, outside the package.
    (archive,) = Path("cache/isst").glob("*.jsa")
    assert archive.stat().st_size > 0
    subprocess.run(["new env/bin/pip", "uninstall", "--yes", "isst"], check=True)
    assert not list(Path("new env").rglob("isst*"))


def test_pip_installs_from_git():
    install(f"git+{ROOT.as_uri()}")
    assert "Spark" in subprocess.check_output(["new env/bin/isst", "--version"], text=True)
    assert_fits_by_group()


def test_an_editable_install_uses_the_checkout():
    install("--editable", ROOT)
    script = "import isst; print(isst.__file__)"
    printed = subprocess.check_output(["new env/bin/python", "-c", script], text=True)
    assert Path(printed.strip()) == ROOT / "python" / "isst" / "__init__.py"
    assert "Spark" in subprocess.check_output(["new env/bin/isst", "--version"], text=True)
