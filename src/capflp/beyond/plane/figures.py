"""The median's worst-case ratios in the plane, and the profiles that reach them."""

from __future__ import annotations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from capflp.beyond.plane.worst_cases import worst_profile
from capflp.plane.mechanisms import median_ranks, sites_at
from capflp.plane.metrics import METRICS, Metric
from capflp.plots.style import COLOURS, GREY, MARKERS, legend_below, panels

# Each drawn profile's title, agents, seats and metric.
_PROFILES: list[tuple[str, int, int, Metric]] = [
    ("Even n,\nboth metrics", 8, 2, "euclidean"),
    ("Odd n, K ≥ 3,\nboth metrics", 7, 3, "euclidean"),
    ("Odd n, K = 2,\nEuclidean", 7, 2, "euclidean"),
    ("Odd n, K = 2,\nManhattan", 7, 2, "manhattan"),
]
_PARITIES = ("Even n", "Odd n")


def median_figure(table: pd.DataFrame) -> Figure:
    """Above, a panel of ratios for each metric. Below, the four worst profiles."""
    figure, grid = panels(2, len(_PROFILES), size=(1.55, 1.95), height_ratios=[4, 3])
    cells = grid[0, 0].get_gridspec()
    for narrow in grid[0]:
        narrow.remove()
    left = figure.add_subplot(cells[0, :2], ylabel="Worst-case ratio")
    right = figure.add_subplot(cells[0, 2:], sharey=left)
    for axes, metric in zip((left, right), METRICS, strict=True):
        _draw_ratios(axes, table[table["metric"] == metric])
        axes.set_title(f"{metric.capitalize()} distance")
    left.set_ylim(1, 1.05 * table["proved"].max())
    for axes, (title, agents, seats, metric) in zip(grid[1], _PROFILES, strict=True):
        _draw_profile(axes, agents, seats, metric)
        axes.set_title(title, fontsize=8)
    legend_below(figure)
    return figure


def _draw_ratios(axes: Axes, table: pd.DataFrame) -> None:
    for parity, name in enumerate(_PARITIES):
        rows = table[table["n"] % 2 == parity].sort_values("seats")
        colour = COLOURS[parity]
        axes.plot(rows["seats"], rows["proved"], color=colour)
        axes.plot(rows["seats"], rows["reached"], MARKERS[parity], color=colour, ms=4, label=name)
    axes.set_xlabel("Seats in all, K")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))


def _draw_profile(axes: Axes, agents: int, seats: int, metric: Metric) -> None:
    profile = worst_profile(agents, seats, metric)
    site = sites_at(profile, median_ranks(agents, 1))[0]
    axes.plot([0, 1, 1, 0, 0], [0, 0, 1, 1, 0], color=GREY, linewidth=0.6)
    axes.plot(*site, "*", color=COLOURS[4], ms=13, mec="black", mew=0.5, label="Both facilities")
    points, counts = np.unique(profile, axis=0, return_counts=True)
    axes.plot(*points.T, "o", color="black", ms=4, label="Agents, with their number")
    for point, count in zip(points, counts, strict=True):
        outwards = (0, 11) if point[1] == 1 else (0, -11)
        if 0 < point[1] < 1:
            outwards = (8, 0)
        axes.annotate(
            str(count), point, outwards, textcoords="offset points", ha="center", va="center"
        )
    axes.set(xlim=(-0.2, 1.2), ylim=(-0.25, 1.25), aspect="equal")
    axes.set_axis_off()
