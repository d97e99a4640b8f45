#!/usr/bin/env python3
"""Runs the paper's experiments, executes their notebooks and writes the pictures.

A finished run is kept and an unfinished one is resumed. Figure 9 takes hours at full size, and
comes last. Needs numpy, scipy, pandas, matplotlib, nbconvert and ipykernel. It leaves out
groups.ipynb, which needs PySpark.
"""

import argparse
import os
import sys
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient.client import NotebookClient
from nbclient.exceptions import CellExecutionError

import experiments

NOTEBOOKS = Path(__file__).resolve().parent
FIRST_LOOK = "first-look"
NAMES = [FIRST_LOOK, *experiments.QUICK]

# Between them: a plain run, a sweep that includes plain dynamics, and a molecule.
FIRST_LOOK_AT = ["figure-4", "comparison", "figure-9"]


def execute(name: str, run: Path, pictures: Path) -> bool:
    """Executes a notebook on a run, and keeps the executed copy beside its pictures."""
    os.environ.update(ISST_RUN=str(run.resolve()), ISST_PICTURES=str(pictures.resolve()))
    os.environ["PYDEVD_DISABLE_FILE_VALIDATION"] = "1"  # Or each kernel warns about debugging.
    notebook = nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4)
    # With no installed kernels to choose from, Jupyter starts this very Python.
    kernels = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(notebook, kernels, resources={"metadata": {"path": str(NOTEBOOKS)}})
    copy = pictures / (f"{name}-{run.name}.ipynb" if name == FIRST_LOOK else f"{name}.ipynb")
    try:
        client.execute(cleanup_kc=True)
    except CellExecutionError as error:
        print(f"{name} failed on {run}:\n{error}", file=sys.stderr)
        return False
    finally:
        nbformat.write(notebook, copy)
    print(f"{name}: wrote {copy}", flush=True)
    return True


def prepare(name: str, results: Path, quick: bool) -> Path:
    folder = results / name
    print(f"{name}: ", end="", flush=True)
    print(experiments.complete(name, folder, quick), flush=True)
    if name == "comparison" and not (folder / "costs.csv").exists():
        print(f"{name}: timing the methods", flush=True)
        experiments.measure_costs(folder / "costs.csv", quick)
    return folder


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME",
                        help=f"{', '.join(NAMES)}; all of them by default")
    parser.add_argument("--quick", action="store_true", help="tiny runs, to test that all works")
    parser.add_argument("--run", type=Path, metavar="DIR",
                        help="execute one notebook on this folder, and run nothing")
    parser.add_argument("--results", type=Path, metavar="DIR",
                        help="where the runs go; results/paper or results/quick by default")
    parser.add_argument("--pictures", type=Path, metavar="DIR",
                        help="where the pictures go; figures/paper or figures/quick by default")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.names if name not in NAMES]:
        parser.error(f"unknown name {unknown[0]}. Choose from {', '.join(NAMES)}.")
    if arguments.run and len(arguments.names) != 1:
        parser.error("--run needs the name of one notebook.")
    if arguments.run and not (arguments.run / "manifest.json").is_file():
        parser.error(f"{arguments.run} has no manifest.json, so it is not a run's folder.")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    size = "quick" if arguments.quick else "paper"
    results = arguments.results or experiments.ROOT / "results" / size
    pictures = arguments.pictures or experiments.ROOT / "figures" / size
    pictures.mkdir(parents=True, exist_ok=True)
    if arguments.run:
        return int(not execute(arguments.names[0], arguments.run, pictures))
    passed = True
    for name in arguments.names or NAMES:
        subjects = FIRST_LOOK_AT[:None if arguments.quick else 1] if name == FIRST_LOOK else [name]
        for subject in subjects:
            passed &= execute(name, prepare(subject, results, arguments.quick), pictures)
    return int(not passed)


if __name__ == "__main__":
    sys.exit(main())
