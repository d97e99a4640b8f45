#!/usr/bin/env python3
"""Draws docs/images/tempering.png, from two runs of the guide's double well."""

import tempfile

import numpy as np

from drawing import COLOURS, EXACT, panels
from results import ROOT, isst

COLD = 30
WELL = {
    "system": {"type": "expression", "coordinates.x": 1, "energy": "(x^2 - 1)^2 + 0.02 * x"},
    "run.steps": 20000,
    "observe": {"beta": [COLD], "histograms.x": [{"of": "x", "range": [-2, 2], "bins": 100}]},
}
METHODS: dict[str, dict[str, object]] = {
    "Plain dynamics, cold": {"tempering": {"method": "none", "beta": COLD},
                             "dynamics.time-step": 0.05},
    "Tempering, weighted to cold": {"tempering.beta": [1, COLD]},
}


def main() -> None:
    x = np.linspace(-1.6, 1.6, 801)
    energy = (x**2 - 1) ** 2 + 0.02 * x
    exact = np.exp(-COLD * energy) / (np.exp(-COLD * energy).sum() * (x[1] - x[0]))
    figure, axes = panels(1, 3, height=2.7, sharex=True)
    axes[0].plot(x, energy, color="black")
    for level, label, colour in [(1, "kT, hot", COLOURS[1]), (1 / COLD, "kT, cold", COLOURS[0])]:
        axes[0].axhline(level, color=colour, linewidth=1, label=label)
    axes[0].plot(1, 0.02, "o", color=COLOURS[2], markersize=7, label="start")
    axes[0].set(title="The energy", xlabel="x", ylabel="V", xlim=(-1.6, 1.6))
    axes[0].legend(loc="upper center")
    for panel, (title, method) in zip(axes[1:], METHODS.items()):
        with tempfile.TemporaryDirectory() as folder:
            table = isst.run({**WELL, **method}, folder, progress=False).table("histogram-x")
        panel.fill_between(table.x, table.density, step="mid", alpha=0.6, label="sampled")
        panel.plot(x, exact, label="exact", **EXACT)
        panel.set(title=title, xlabel="x", ylabel="probability density", ylim=(0, 6.5))
        panel.legend(loc="upper center")
    figure.savefig(ROOT / "docs" / "images" / "tempering.png", dpi=110)


if __name__ == "__main__":
    main()
