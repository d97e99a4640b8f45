"""Reads a run's folder."""

import json
import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd  # type: ignore[import]

DEFAULT_RESULTS = Path(__file__).resolve().parent.parent / "results"


class Run:
    """The manifest and the tables of a run, finished or not."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.manifest: dict[str, Any] = json.loads((folder / "manifest.json").read_bytes())
        self.settings: dict[str, Any] = self.manifest["configuration"]
        self.swept: list[str] = self.manifest["sweep"]

    @classmethod
    def find(cls, default: str) -> "Run":
        """Opens the folder that ISST_RUN names, or else the default one under results/."""
        return cls(Path(os.environ.get("ISST_RUN") or DEFAULT_RESULTS / default))

    def has(self, table: str) -> bool:
        return f"{table}.csv" in self.manifest["tables"]

    def table(self, name: str) -> pd.DataFrame:
        return pd.read_csv(
            self.folder / f"{name}.csv",
            dtype={"observable": str},
            keep_default_na=False,  # An observable may be called NA or null.
            na_values=["NaN", ""],
            float_precision="round_trip",
        )

    def points(self, table: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame]]:
        """Splits a table by the points of the sweep, each with its label."""
        if not self.swept:
            yield "", table
            return
        for _, rows in table.groupby(table[self.swept].astype(str).agg("\n".join, axis=1),
                                     sort=False):
            yield ", ".join(f"{key} = {rows[key].iloc[0]}" for key in self.swept), rows

    def label(self, column: str, name: str = "") -> str:
        """Returns an axis label with the unit of a column or an observable."""
        units = self.manifest["units"]
        unit = units["observables"].get(column, units.get(column))
        return f"{name or column} ({unit})" if unit and isinstance(unit, str) else name or column

    def describe(self, most_warnings: int = 5) -> None:
        progress, warnings = self.manifest["progress"], self.manifest["warnings"]
        print(f"{self.manifest['name']}: {self.manifest['status']},",
              f"{progress['steps']:,} of {progress['total_steps']:,} steps")
        for warning in warnings[:most_warnings]:
            print("warning:", warning)
        if len(warnings) > most_warnings:
            print(f"and {len(warnings) - most_warnings} more warnings")


def setting(group: str, key: str) -> str:
    """Returns one value from a swept group of settings, such as {alpha=1,method=st}, or ''."""
    found = re.search(rf"[{{,.]{re.escape(key)}=([^,{{}}]*)", group)
    return found[1] if found else ""


def method_of(group: str) -> str:
    """Names the method in a swept group of settings."""
    method = setting(group, "method")
    if method != "st":
        return {"isst": "ISST", "none": "Langevin", "continuous-st": "continuous ST"}[method]
    if setting(group, "estimator") == "per-level":
        return "ST per level"
    return "ST reweighted" + (", pooled" if setting(group, "learning") == "pooled" else "")
