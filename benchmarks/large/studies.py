"""Runs the large models with bin/isst, and prints a table. See docs/internals/paths.md."""

import argparse
import os
import statistics
import tempfile
from pathlib import Path

import speed
from models import Problem, groups, large_models
from programs import Result, Stan, cpu_seconds, isst

# With 32 walkers and the warm-up, these steps make a little under a million evaluations.
STEPS = 23_000
SEEDS = 100
COVERAGE_STEPS = 1_000
STAN_CHAINS = 4


def stan_efficiency(problem: Problem, scratch: Path) -> float:
    """Returns the effective samples for each gradient of four default chains, with warm-up."""
    stan = Stan(problem, scratch)
    chains = [stan.chain(seed + 1, "save_warmup=1") for seed in range(STAN_CHAINS)]
    return stan.effective_samples(*chains) / sum(map(stan.gradients, chains))


def evidence(result: Result) -> str:
    return f"{result.log_z:.4f} ± {result.error:.4f}" + ("" if result.sound else ", doubtful")


def beside_stan(scratch: Path) -> None:
    print("| model | exact log Z | found | evaluations | Stan | `both` | `fitted` |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    ratios = []
    for problem in large_models():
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
    print(f"Exact {problem.log_z:.4f}, found {evidence(result)}")
    print(f"{result.evaluations:,} evaluations, {cpu_seconds():.0f} CPU seconds")


def main() -> None:
    studies = {
        "stan": beside_stan,
        "step": speed.step,
        "minute": speed.minute,
        "coverage": coverage,
        "huge": huge,
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", choices=studies, nargs="?", default="stan")
    study = studies[parser.parse_args().study]
    if study not in (coverage, huge) and "CMDSTAN" not in os.environ:
        parser.error("set CMDSTAN to CmdStan's folder, with its compilers on the PATH.")
    with tempfile.TemporaryDirectory() as scratch:
        study(Path(scratch))


if __name__ == "__main__":
    main()
