"""Runs the evidence problems with bin/isst, and prints a table. See docs/internals/evidence.md."""

import argparse
import csv
import json
import re
import resource
import statistics
import subprocess
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ISST = HERE.parent.parent / "bin" / "isst"
PROBLEMS = [
    "wide-prior", "eggbox", "shells-10", "shells-30", "log-gamma", "eight-schools", "regression"
]
COVERED = ["eggbox", "log-gamma", "eight-schools"]
SEEDS = 100
COVERAGE_STEPS = 4000


def truth(problem: str) -> float:
    """Returns the log Z that a problem's first comment gives."""
    text = (HERE / f"{problem}.conf").read_text(encoding="utf-8")
    return float(re.findall(r"log Z = (-?[\d.]*\d)", text)[0])


def table(folder: Path, name: str) -> list[dict[str, str]]:
    with open(folder / f"{name}.csv", encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run(configuration: Path, folder: Path) -> list[tuple[float, float]]:
    """Returns each point's log evidence and its error."""
    subprocess.run([ISST, "run", configuration, "--out", folder], check=True, capture_output=True)
    rows = [row for row in table(folder, "thermodynamics") if float(row["beta"]) == 1]
    return [(float(row["log_z"]), float(row["log_z_error"])) for row in rows]


def evidence(scratch: Path) -> None:
    # The first run after a build also prepares a faster start.
    run(HERE / "regression.conf", scratch / "first")
    print("| problem | exact | found | evaluations | warnings | CPU seconds |")
    print("| --- | --- | --- | --- | --- | --- |")
    errors = []
    for problem in PROBLEMS:
        before = cpu_seconds()
        [(value, error)] = run(HERE / f"{problem}.conf", scratch / problem)
        seconds = cpu_seconds() - before
        [counts] = table(scratch / problem, "diagnostics")
        errors.append(error)
        print(
            f"| `{problem}` | {truth(problem):.4f} | {value:.4f} ± {error:.4f} |",
            f"{int(counts['evaluations']):,} | {counts['warnings']} | {seconds:.0f} |",
            flush=True,
        )
    print(f"\nThe geometric mean of the errors is {statistics.geometric_mean(errors):.4f}.")


def coverage(scratch: Path) -> None:
    print("| problem | within one error | within two | within four | runs with a warning |")
    print("| --- | --- | --- | --- | --- |")
    for problem in COVERED:
        sweep = scratch / f"{problem}.conf"
        sweep.write_text(
            f"include {json.dumps(str(HERE / sweep.name))}\n"
            f"run.steps = {COVERAGE_STEPS}\n"
            "observe { beta = [0, 1], draws = 0 }\n"
            f"sweep.run.seed = {{ from = 1, to = {SEEDS} }}\n",
            encoding="utf-8",
        )
        found = run(sweep, scratch / problem)
        misses = [abs(value - truth(problem)) / error for value, error in found]
        within = " | ".join(str(sum(miss < most for miss in misses)) for most in (1, 2, 4))
        warned = sum(row["warnings"] != "0" for row in table(scratch / problem, "diagnostics"))
        print(f"| `{problem}` | {within} | {warned} |", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("what", choices=["evidence", "coverage"])
    with tempfile.TemporaryDirectory() as temporary:
        (evidence if parser.parse_args().what == "evidence" else coverage)(Path(temporary))
