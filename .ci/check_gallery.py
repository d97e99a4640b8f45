#!/usr/bin/python3
"""Runs the models of docs/models/gallery.md, and compares them with their exact answers."""

import argparse
import json
import subprocess
import sys
from pathlib import Path

import pandas as pd
from gallery_answers import GALLERY, MODELS

ROOT = GALLERY.parent.parent
PAGE = ROOT / "docs" / "models" / "gallery.md"

# A result must be within this many errors of the answer.
ERRORS = 4

# The errors must be below this: in log Z, or as a fraction of a posterior standard deviation.
LARGEST_ERROR = 0.02


def faults(name: str, folder: Path) -> list[str]:
    configuration = GALLERY / f"{name}.conf"
    command = [ROOT / "bin" / "isst", "run", configuration, "--out", folder]
    subprocess.run([str(word) for word in command], check=True, stdout=subprocess.DEVNULL)
    found = list(json.loads((folder / "manifest.json").read_text("utf-8"))["warnings"])
    if configuration.read_text("utf-8") not in PAGE.read_text("utf-8"):
        found.append("the page does not show its configuration")
    evidence = pd.read_csv(folder / "thermodynamics.csv").set_index("beta").loc[1]
    summary = pd.read_csv(folder / "summary.csv").query("beta == 1").set_index("observable")
    for quantity, exact in MODELS[name]().items():
        value, error, scale = (
            (evidence.log_z, evidence.log_z_error, 1)
            if quantity == "log_z"
            else summary.loc[quantity, ["mean", "error", "sd"]]
        )
        line = f"{quantity} is {value:.5f} ± {error:.5f}, and exactly {exact:.5f}"
        print(f"{name}: {line}", flush=True)
        if not (abs(value - exact) < ERRORS * error and error < LARGEST_ERROR * scale):
            found.append(line)
    return [f"{name}: {fault}" for fault in found]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a new folder for the results")
    parser.add_argument("models", nargs="*", default=list(MODELS))
    arguments = parser.parse_args()
    found = [fault for name in arguments.models for fault in faults(name, arguments.folder / name)]
    sys.exit("\n".join(["The gallery has faults:", *found]) if found else 0)


if __name__ == "__main__":
    main()
