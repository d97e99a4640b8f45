"""Runs the configurations in conf/paper, and measures the CPU time that they take."""

import csv
import hashlib
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from results import ROOT, isst

CONFIGURATIONS = ROOT / "conf" / "paper"

FEW_SEEDS = "sweep.run.seed=[1, 2, 3]"

# Each experiment, the longest last, with the settings that shrink it to a few seconds.
QUICK = {
    "figure-1": ["run.steps=5000", "run.warm-up=1000", "sweep.tempering.nodes=[5, 20]"],
    "figure-2": ["run.steps=10000"],
    "figure-3": ["run.steps=2000", "run.walkers=32"],
    "figure-4": ["run.steps=1000", "run.warm-up=1000"],
    "figure-5": ["run.steps=2000", FEW_SEEDS, "sweep.system.spins=[10, 40]"],
    "figure-6": ["run.steps=5000"],
    "figure-7": ["run.steps=5000"],
    "figure-8": ["run.steps=2000", "run.walkers=64", "convergence.group-size=8"],
    "switching": ["run.steps=2000", "run.warm-up=1000", FEW_SEEDS],
    "comparison": ["run.steps=2000", "run.warm-up=1000", FEW_SEEDS, "sweep.system.spins=[10]"],
    "figure-9": ["run.steps=1000", "run.warm-up=0", "tempering.nodes=4", "samples.every=0",
                 "tempering.along=null"],
}

TIMED_METHODS = {
    "ISST": "{tempering.method = isst}",
    "ST reweighted": "{tempering {method = st, estimator = reweighted}}",
    "ST per level": "{tempering {method = st, estimator = per-level}}",
    "Langevin": "{tempering {method = none, beta = 2}, observe.beta = 2}",
}
TIMED_WALKERS = 16
SHORT_STEPS = 50_000
# By number of spins: long enough for sampling to outweigh the scatter of the JVM's start-up.
LONG_STEPS = {10: 10_000_000, 40: 7_000_000, 100: 4_000_000}


def launch(*arguments: object) -> float:
    """Runs a command, and returns the CPU seconds of all its threads."""
    command = [str(word) for word in (ROOT / "bin" / "isst", *arguments)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        assert process.stderr is not None
        messages = process.stderr.read().decode(errors="replace")
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{' '.join(command)} failed:\n{messages[-4000:]}")
    return usage.ru_utime + usage.ru_stime


def start(name: str, folder: Path, settings: Sequence[str], *options: str) -> float:
    overrides = [word for setting in settings for word in ("--set", setting)]
    return launch("run", CONFIGURATIONS / f"{name}.conf", "--out", folder, *overrides, *options)


def fingerprint(name: str, settings: Sequence[str]) -> str:
    """Identifies an experiment's settings, whatever its comments say."""
    lines = (CONFIGURATIONS / f"{name}.conf").read_text(encoding="utf-8").splitlines()
    code = [line.partition("#")[0].strip() for line in lines]
    included = [fingerprint(Path(line.split('"')[1]).stem, [])
                for line in code if line.startswith("include")]
    return hashlib.sha256("".join([*code, *included, *settings]).encode()).hexdigest()


def complete(name: str, folder: Path, quick: bool = False, spark: Any = None) -> str:
    """Starts, resumes or keeps an experiment's run, and says which.

    spark: a session from isst.configure() to run on, as for the convergence studies' many walkers.
    """
    settings = QUICK[name] if quick else []
    wanted = fingerprint(name, settings)
    stamp = folder.with_suffix(".settings")
    if not folder.exists() or not any(folder.iterdir()):
        stamp.parent.mkdir(parents=True, exist_ok=True)
        stamp.write_text(wanted)
        if spark is None:
            return f"ran in {start(name, folder, settings):.0f} CPU seconds"
        changes = {key: json.loads(value) for key, value in (each.split("=") for each in settings)}
        isst.run(CONFIGURATIONS / f"{name}.conf", folder, settings=changes, spark=spark)
        return "ran on the session"
    if stamp.exists() and stamp.read_text() != wanted:
        sys.exit(f"{folder} was made with other settings. Move it away to run {name} again.")
    manifest = folder / "manifest.json"
    if manifest.exists() and json.loads(manifest.read_bytes())["status"] == "complete":
        return "already complete"
    if spark is None:
        return f"resumed in {launch('resume', folder):.0f} CPU seconds"
    isst.resume(folder, spark=spark)
    return "resumed on the session"


def measure_costs(table: Path, quick: bool) -> None:
    """Writes the CPU seconds per walker and step of the comparison's methods.

    Each is the slope between a short run and a long one, so start-up and compilation drop out.
    Unlike the clock, CPU time does not count what else the machine is doing. The methods share
    their forces and integrator, so what more spins add to a step is measured for ISST alone.
    """
    def seconds(method: str, spins: int, steps: int) -> float:
        settings = [
            f"sweep.case=[{TIMED_METHODS[method]}]",
            f"system.spins={spins}",
            f"run.walkers={TIMED_WALKERS}",
            f"run.steps={steps}",
            "run.seed=1",
        ]
        with tempfile.TemporaryDirectory() as scratch:
            return start("comparison", Path(scratch) / "run", settings, "--master", "local[1]")

    methods = ["ISST"] if quick else list(TIMED_METHODS)
    lengths = {10: 1_000_000} if quick else LONG_STEPS
    fewest = min(lengths)
    cases = [(method, spins) for method in methods for spins in lengths
             if method == "ISST" or spins == fewest]
    with ThreadPoolExecutor(2) as pool:
        short = pool.submit(seconds, "ISST", fewest, SHORT_STEPS)
        long = {(method, spins): pool.submit(seconds, method, spins, lengths[spins])
                for method, spins in cases}

    def slope(method: str, spins: int) -> float:
        extra = long[method, spins].result() - short.result()
        return extra / (lengths[spins] - SHORT_STEPS) / TIMED_WALKERS

    rows = [(method, spins, slope(method, fewest) + slope("ISST", spins) - slope("ISST", fewest))
            for method in methods for spins in lengths]
    with table.open("w", newline="") as file:
        csv.writer(file).writerows([("method", "spins", "seconds_per_step"), *rows])
