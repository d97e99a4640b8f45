"""Times fits by group, and calls from Python. See docs/internals/performance.md."""

import argparse
import os
import resource
import sys
import tempfile
import time
from pathlib import Path

import stars

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "python"))
import isst  # noqa: E402
from isst import _engine  # noqa: E402


def cpu_seconds() -> float:
    """Ends the engine, since only a process that has ended is counted."""
    _engine.stop_idle()
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def fits(counts: list[int], scratch: Path) -> None:
    os.environ["ISST_JAVA_OPTS"] = "-Xmx1g"
    print("| groups | CPU seconds | for each | median error | largest | within two errors"
          " | sound |")
    print("| --- | --- | --- | --- | --- | --- | --- |")
    for count in counts:
        data = stars.table(count)
        before = cpu_seconds()
        run = isst.run(stars.MODEL, scratch / str(count), data=data, by="star", progress=False)
        seconds = cpu_seconds() - before
        found = run.table("thermodynamics")
        exact = [stars.log_z(rows) for _, rows in data.groupby("star")]
        error = found.log_z_error
        print(f"| {count:,} | {seconds:.0f} | {seconds / count:.3f} | {error.median():.4f} |",
              f"{error.max():.3f} | {(abs(found.log_z - exact) < 2 * error).mean():.1%} |",
              f"{found.sound.mean():.1%} |", flush=True)


def calls(scratch: Path) -> None:
    seconds = []
    for call in range(6):
        start = time.perf_counter()
        isst.run({**stars.MODEL, "run": {"steps": 1000, "seed": call}}, scratch / f"call-{call}",
                 data=stars.table(1), progress=False)
        seconds.append(time.perf_counter() - start)
    print("Seconds for successive calls:", ", ".join(f"{each:.2f}" for each in seconds))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("counts", type=int, nargs="*", default=[1_000, 10_000])
    counts = parser.parse_args().counts
    with tempfile.TemporaryDirectory() as scratch:
        # The first run after a build also prepares a faster start.
        isst.run({**stars.MODEL, "run.steps": 100}, Path(scratch, "first"), data=stars.table(1),
                 progress=False)
        _engine.stop_idle()
        calls(Path(scratch))
        fits(counts, Path(scratch))


if __name__ == "__main__":
    main()
