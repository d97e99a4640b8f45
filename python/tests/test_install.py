"""Installs the package in new environments, with no package index."""

import subprocess
import sys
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


def install(requirement):
    """NumPy and pandas are the system's."""
    subprocess.run([sys.executable, "-m", "venv", "--system-site-packages", "new env"], check=True)
    subprocess.run(["new env/bin/pip", "install", "--no-index", requirement], check=True)


def test_the_wheel_gives_the_eggboxs_evidence(tmp_path):
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", "dist",
                    ROOT / "python"], check=True)
    install(next(Path("dist").glob("*.whl")))
    printed = subprocess.check_output(["new env/bin/python", "-c", EGGBOX], text=True)
    log_z, error, place = printed.split(maxsplit=2)
    assert place.startswith(str(tmp_path))
    assert float(log_z) == pytest.approx(EGGBOX_LOG_Z, abs=4 * float(error))
    assert float(error) < 0.02


def test_pip_installs_from_git():
    install(f"git+{ROOT.as_uri()}")
    assert "Spark" in subprocess.check_output(["new env/bin/isst", "--version"], text=True)
