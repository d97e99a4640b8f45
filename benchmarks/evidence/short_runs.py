"""Times small runs in turns with another checkout. See docs/internals/performance.md."""

import argparse
import statistics
import subprocess
import tempfile
from pathlib import Path

from measure import HERE, PROBLEMS, cpu_seconds

ROOT = HERE.parent.parent
CONFIGURATIONS = [ROOT / "conf" / "trees.conf", *(HERE / f"{name}.conf" for name in PROBLEMS)]


def seconds(checkout: Path, configuration: Path) -> float:
    before = cpu_seconds()
    with tempfile.TemporaryDirectory() as folder:
        command = [checkout / "bin" / "isst", "run", configuration, "--out", folder]
        subprocess.run(list(map(str, command)), check=True, capture_output=True)
    return cpu_seconds() - before


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path, help="of the release to compare with")
    checkouts = [ROOT, parser.parse_args().checkout]
    # A checkout's first run builds it, and prepares a faster start.
    for checkout in checkouts:
        seconds(checkout, CONFIGURATIONS[0])
    print("| run | CPU seconds | in the other checkout | ratio |")
    print("| --- | --- | --- | --- |")
    ratios = []
    for configuration in CONFIGURATIONS:
        ours, theirs = (seconds(checkout, configuration) for checkout in checkouts)
        ratios.append(ours / theirs)
        print(f"| `{configuration.stem}` | {ours:.1f} | {theirs:.1f} | {ratios[-1]:.2f} |")
    print(f"\nThe geometric mean of the ratios is {statistics.geometric_mean(ratios):.2f}.")


if __name__ == "__main__":
    main()
