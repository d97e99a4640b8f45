"""The pictures' style, and what several of them share."""

import os
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt  # type: ignore[import]
import numpy as np
import pandas as pd  # type: ignore[import]

import exact
from results import Run, method_of

# Okabe and Ito's colours, which colour-blind readers can tell apart.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#E69F00", "#CC79A7", "#56B4E9"]
MARKERS = "osD^vP"
EXACT = {"color": "black", "linestyle": "--", "linewidth": 0.8}

plt.rcParams.update({
    "axes.prop_cycle": plt.cycler(color=COLOURS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 11,
    "figure.constrained_layout.use": True,
    "legend.fontsize": 9,
    "legend.frameon": False,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
})


def panels(rows: int, columns: int, width: float = 9, height: float = 3.2, **options: Any) -> Any:
    """Returns a figure and a flat array of its axes. The height is that of one row."""
    figure, axes = plt.subplots(rows, columns, figsize=(width, height * rows), squeeze=False,
                                **options)
    return figure, axes.ravel()


def shades(count: int) -> Any:
    """Returns colours for an ordered series, from light to dark."""
    return plt.get_cmap("viridis")(np.linspace(0.85, 0, count))


def save(figure: Any, name: str) -> None:
    """Writes a picture to the folder that ISST_PICTURES names, if any."""
    if folder := os.environ.get("ISST_PICTURES"):
        figure.savefig(Path(folder) / f"{name}.png", dpi=100, facecolor="white")


def surface(axes: Any, run: Run, rows: pd.DataFrame, x: str, y: str, highest: float) -> Any:
    """Draws the free energy of a two-dimensional histogram. Empty bins stay white."""
    grid = rows.pivot(index=y, columns=x, values="free_energy")
    axes.set(xlabel=run.label(x), ylabel=run.label(y))
    return axes.pcolormesh(grid.columns, grid.index, grid.where(np.isfinite(grid)),
                           shading="nearest", cmap="viridis", vmin=0, vmax=highest)


def convergence(run: Run, name: str) -> pd.DataFrame:
    """Draws a convergence study for each τ, and returns the slopes over the last decade."""
    table = run.table("convergence").query("steps >= 10")
    figure, (axes,) = panels(1, 1, width=6.5, height=4.2)
    slopes = []
    for i, (tau, rows) in enumerate(table.groupby("tempering.tau")):
        # Side by side, so that the bars do not hide each other.
        axes.errorbar(rows.steps * 1.04**i, rows.relative_error, rows.deviation, elinewidth=0.5,
                      marker=MARKERS[i % len(MARKERS)], label=f"τ = {tau:g}")
        late = rows[rows.steps * 10 >= rows.steps.max()]
        slope = np.polyfit(np.log(late.steps), np.log(late.relative_error), 1)[0]
        last = late.iloc[-1]
        slopes.append((tau, late.steps.min(), int(last.steps), slope, last.relative_error))
    steps = table.steps.max() * np.array([0.01, 1])
    level = 0.5 * table[table.steps == steps[-1]].relative_error.min()
    axes.plot(steps, level * np.sqrt(steps[-1] / steps), label="slope −1/2", **EXACT)
    axes.set(xscale="log", yscale="log", xlabel="steps, n",
             ylabel="largest relative error of the weights")
    axes.set_ylim(bottom=level / 3)
    axes.legend(loc="lower left")
    save(figure, name)
    return pd.DataFrame(slopes, columns=["tau", "from", "to", "slope", "last error"])


def magnetisations(run: Run, name: str) -> pd.DataFrame:
    """Draws each method's histograms of m over the exact ones, and returns the r.m.s. errors."""
    table = run.table("histogram-m")
    spins, field = run.settings["system"]["spins"], run.settings["system"]["field"]
    methods = table.groupby(table.tempering.map(method_of))
    figure, axes = panels(2, len(methods), height=2.4, sharex=True, sharey="row",
                          gridspec_kw={"height_ratios": [2, 1]})
    errors: dict[str, dict[float, float]] = {}
    for (method, histograms), top, bottom in zip(methods, axes, axes[len(methods):]):
        errors[method] = {}
        for (beta, rows), colour in zip(histograms.groupby("beta"), shades(table.beta.nunique())):
            truth = exact.magnet_density(spins, field, beta, len(rows))
            top.plot(rows.m, rows.density, color=colour, linewidth=1.8, label=f"β = {beta:g}")
            line, = top.plot(rows.m, truth, **EXACT)
            bottom.plot(rows.m, rows.density - truth, color=colour, linewidth=0.7)
            errors[method][beta] = np.sqrt(np.mean((rows.density - truth) ** 2))
        line.set_label("exact")
        top.set_title(f"{method}, K = {spins}")
        bottom.set_xlabel("magnetisation, m")
    axes[0].set_ylabel("probability density")
    axes[len(methods)].set_ylabel("sampled − exact")
    axes[len(methods) - 1].legend(loc="upper left", bbox_to_anchor=(1, 1))
    save(figure, name)
    return pd.DataFrame(errors).rename_axis("beta")
