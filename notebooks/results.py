"""What the notebooks add to the isst package's reading of a run."""

import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd  # type: ignore[import]

ROOT = Path(__file__).resolve().parent.parent
sys.path.append(str(ROOT / "python"))  # For those who have not installed the package.

import isst  # noqa: E402


class Run(isst.Run):
    """A run, finished or not, with labels for its plots."""

    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self.settings: dict[str, Any] = self.manifest["configuration"]
        self.swept: list[str] = self.manifest["sweep"]

    @classmethod
    def find(cls, default: str) -> "Run":
        """Opens the folder that ISST_RUN names, or else the default one under results/."""
        return cls(Path(os.environ.get("ISST_RUN") or ROOT / "results" / default))

    def has(self, table: str) -> bool:
        return table in self.tables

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
        if self.averages_verdict:
            print(f"averages: {self.averages_verdict}; log Z: {self.log_z_verdict}")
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
