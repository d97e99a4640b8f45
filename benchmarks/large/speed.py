"""Times isst and CmdStan in turns on the large models. See docs/internals/performance.md."""

import statistics
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from models import Problem, groups, large_models
from programs import Result, Stan, cpu_seconds, isst

RUN_SECONDS = 60
TURNS = 3

# Stan saves one draw in so many while its step is timed, so that writing them is not timed too.
THINNING = 20

Output = TypeVar("Output")


def timed(run: Callable[[int], Output], length: int) -> tuple[Output, float]:
    """Returns what a run of some length gives, and its CPU seconds."""
    before = cpu_seconds()
    return run(length), cpu_seconds() - before


def for_a_minute(run: Callable[[int], Output], trial: int) -> tuple[Output, float]:
    """Finds from two trials the length of a run that takes a minute, and then times that."""
    short, longer = (timed(run, length)[1] for length in (trial, 4 * trial))
    return timed(run, round(trial + 3 * trial * (RUN_SECONDS - short) / (longer - short)))


def on_one_core(problem: Problem, scratch: Path) -> Callable[[int], list[Result]]:
    return lambda steps: isst(problem, scratch, f"run.steps={steps}", cores="1")


def step(scratch: Path) -> None:
    """Compares a step of production, with its observation, and a leapfrog step of NUTS."""
    problem = groups(500)
    stan = Stan(problem, scratch)
    print("| isst, µs | CmdStan, µs | ratio |")
    print("| --- | --- | --- |")
    for turn in range(TURNS):
        [short], short_seconds = timed(on_one_core(problem, scratch), 20_000)
        [long], long_seconds = timed(on_one_core(problem, scratch), 150_000)
        ours = (long_seconds - short_seconds) / (long.evaluations - short.evaluations)
        chain = stan.chain(turn + 1, "num_samples=20000", f"thin={THINNING}")
        theirs = stan.seconds_of_sampling(chain) / (THINNING * stan.gradients(chain))
        print(f"| {1e6 * ours:.2f} | {1e6 * theirs:.1f} | {theirs / ours:.1f} |", flush=True)


def rates(problem: Problem, scratch: Path) -> tuple[float, float]:
    """Returns the effective samples in a CPU second of isst, and then of CmdStan."""
    [result], seconds = for_a_minute(on_one_core(problem, scratch), 20_000)
    stan = Stan(problem, scratch)
    chain, stan_seconds = for_a_minute(lambda n: stan.chain(1, f"num_samples={n}"), 1_000)
    return result.effective_samples / seconds, stan.effective_samples(chain) / stan_seconds


def minute(scratch: Path) -> None:
    print("| model | isst | CmdStan | ratio |")
    print("| --- | --- | --- | --- |")
    ratios = []
    for problem in large_models():
        ours, theirs = rates(problem, scratch)
        ratios.append(ours / theirs)
        print(f"| `{problem.name}` | {ours:,.0f} | {theirs:,.0f} | {ratios[-1]:.1f} |", flush=True)
    print(f"\nThe geometric mean of the ratios is {statistics.geometric_mean(ratios):.1f}.")
