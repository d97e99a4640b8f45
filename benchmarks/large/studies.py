"""Runs the large models with bin/isst, and prints a table. See docs/internals/paths.md."""

import argparse
import csv
import os
import resource
import shutil
import statistics
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from models import Problem, collinear, groups, walk

HERE = Path(__file__).resolve().parent
ISST = HERE.parent.parent / "bin" / "isst"

# With 32 walkers and the warm-up, these steps make a little under a million evaluations.
STEPS = 23_000
SEEDS = 100
COVERAGE_STEPS = 1_000
STAN_CHAINS = 4


@dataclass
class Result:
    log_z: float
    error: float
    effective_samples: float
    evaluations: int
    sound: bool


def rows(file: Path) -> list[dict[str, str]]:
    """Reads a CSV file without its comment lines."""
    with open(file, encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(line for line in lines if not line.startswith("#")))


def quietly(*command: object, folder: Path | None = None) -> None:
    subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE, cwd=folder)


def isst(problem: Problem, scratch: Path, *settings: str) -> list[Result]:
    """Returns the result of each point of a run."""
    folder = Path(tempfile.mkdtemp(dir=scratch)) / "run"
    options = [word for setting in settings for word in ("--set", setting)]
    quietly(ISST, "run", problem.write(scratch), "--out", folder, *options)
    posteriors = [row for row in rows(folder / "thermodynamics.csv") if float(row["beta"]) == 1]
    followed = [
        row
        for row in rows(folder / "averages.csv")
        if float(row["beta"]) == 1 and row["observable"] == problem.followed
    ]
    return [
        Result(
            float(posterior["log_z"]),
            float(posterior["log_z_error"]),
            float(average["ess"]),
            int(counts["evaluations"]),
            counts["averages_verdict"] == counts["log_z_verdict"] == "sound",
        )
        for posterior, average, counts in zip(
            posteriors, followed, rows(folder / "diagnostics.csv"), strict=True
        )
    ]


def stan_efficiency(problem: Problem, scratch: Path) -> float:
    """Returns the effective samples for each gradient of four default chains, with warm-up."""
    cmdstan = Path(os.environ["CMDSTAN"])
    program = scratch / problem.stan
    if not program.exists():
        shutil.copy(HERE / f"{problem.stan}.stan", scratch)
        quietly("make", program, folder=cmdstan)
    files = [scratch / f"{problem.name}-{chain}.csv" for chain in range(STAN_CHAINS)]
    for chain, file in enumerate(files):
        quietly(
            program, "sample", "save_warmup=1", "data", f"file={scratch / problem.name}.json",
            "random", f"seed={chain + 1}", "output", f"file={file}",
        )
    summary = scratch / f"{problem.name}-summary.csv"
    quietly(cmdstan / "bin" / "stansummary", f"--csv_filename={summary}", *files)
    [followed] = [row for row in rows(summary) if row["name"] == problem.followed_in_stan]
    gradients = sum(float(row["n_leapfrog__"]) for file in files for row in rows(file))
    return float(followed["ESS_bulk"]) / gradients


def evidence(result: Result) -> str:
    return f"{result.log_z:.4f} ± {result.error:.4f}" + ("" if result.sound else ", doubtful")


def beside_stan(scratch: Path) -> None:
    print("| model | exact log Z | found | evaluations | Stan | `both` | `fitted` |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    ratios = []
    for problem in (groups(110), groups(500), walk(200), collinear(110)):
        sweep = 'sweep."tempering.path"=[both,fitted]'
        paths = isst(problem, scratch, f"run.steps={STEPS}", sweep)
        stan = stan_efficiency(problem, scratch)
        ours = [result.effective_samples / result.evaluations for result in paths]
        ratios.append([efficiency / stan for efficiency in ours])
        print(
            f"| `{problem.name}` | {problem.log_z:.4f} | {evidence(paths[0])} |",
            f"{paths[0].evaluations:,} |",
            " | ".join(f"{1000 * efficiency:.3g}" for efficiency in (stan, *ours)),
            "|",
            flush=True,
        )
    both, fitted = (statistics.geometric_mean(column) for column in zip(*ratios))
    print(f"\nRatios to Stan, in the geometric mean: {both:.0f} and {fitted:.0f}.")


def coverage(scratch: Path) -> None:
    problem = groups(110)
    seeds = f'sweep."run.seed"={list(range(1, SEEDS + 1))}'
    results = isst(problem, scratch, f"run.steps={COVERAGE_STEPS}", seeds)
    for errors in (1, 2, 4):
        within = sum(abs(each.log_z - problem.log_z) < errors * each.error for each in results)
        print(f"Within {errors} errors: {within} of {SEEDS}")
    print(f"Sound: {sum(each.sound for each in results)} of {SEEDS}")


def huge(scratch: Path) -> None:
    os.environ["ISST_JAVA_OPTS"] = "-Xmx2g"
    problem = groups(5000)
    [result] = isst(problem, scratch, "run.steps=10000")
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(f"Exact {problem.log_z:.4f}, found {evidence(result)}")
    print(f"{result.evaluations:,} evaluations, {usage.ru_utime + usage.ru_stime:.0f} CPU seconds")


def main() -> None:
    studies = {"stan": beside_stan, "coverage": coverage, "huge": huge}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", choices=studies, nargs="?", default="stan")
    study = studies[parser.parse_args().study]
    if study is beside_stan and "CMDSTAN" not in os.environ:
        parser.error("set CMDSTAN to CmdStan's folder, with its compilers on the PATH.")
    with tempfile.TemporaryDirectory() as scratch:
        study(Path(scratch))


if __name__ == "__main__":
    main()
