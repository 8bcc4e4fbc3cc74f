"""Drawings of equilibria: agents, facilities, and who goes where."""

from __future__ import annotations

from typing import Any

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from capflp.plots.style import GREY, legend_below, panels

# Subscripts are set at 70%, and must reach 7 points.
_LABEL_SIZE = 10
# A label above an agent would hide another that is up to this far above it.
_LABEL_REACH = 0.15
# For each side of an agent: the label's offset in points, and its alignment.
_SIDES: dict[str, dict[str, Any]] = {
    "above": {"xytext": (0, 7), "ha": "center", "va": "bottom"},
    "below": {"xytext": (0, -7), "ha": "center", "va": "top"},
    "below left": {"xytext": (-7, -7), "ha": "right", "va": "top"},
    "below right": {"xytext": (6, -6), "ha": "left", "va": "top"},
}


def equilibria_figure(marks: pd.DataFrame, *, regions: bool = False) -> Figure:
    """A panel for each equilibrium. With `regions`, the first shows Theorem 14's four regions."""
    equilibria = [rows for _, rows in marks.groupby(["version", "equilibrium"], sort=False)]
    if (marks["y"] == 0).all():
        figure, used = _panels_on_the_line(len(equilibria))
    else:
        figure, used = _panels_in_the_plane(len(equilibria), marks["y"].max())
    for panel, rows in zip(used, equilibria, strict=True):
        _draw(panel, rows)
        panel.set(title=_title(rows, marks), xlim=(-0.19, marks["x"].max() + 0.19))
    if regions:
        _draw_regions(used[0], equilibria[0].query("kind == 'facility'").iloc[0])
    if len(used) == len(figure.axes):
        legend_below(figure)
    else:
        figure.axes[1].legend(*used[0].get_legend_handles_labels(), loc="center")
    return figure


def _panels_on_the_line(count: int) -> tuple[Figure, list[Axes]]:
    figure, axes = panels(count, 1, size=(5.4, 1.1))
    for panel in axes.flat:
        panel.set(ylim=(-0.3, 0.4), yticks=[])
        panel.spines["left"].set_visible(False)
    axes[-1, 0].set_xlabel("Position")
    return figure, list(axes.flat)


def _panels_in_the_plane(count: int, top: float) -> tuple[Figure, list[Axes]]:
    """Two columns. If the count is odd, the place beside the first panel is left for the legend."""
    figure, axes = panels((count + 1) // 2, 2, size=(3.3, 3.4))
    used = list(axes.flat)
    if count % 2 == 1:
        used.pop(1).set_axis_off()
    for panel in used:
        panel.set(xlabel="First coordinate", ylabel="Second coordinate")
        panel.set(ylim=(-0.24, top + 0.24), aspect="equal")
    return figure, used


def _title(rows: pd.DataFrame, marks: pd.DataFrame) -> str:
    version, number, welfare = rows.iloc[0][["version", "equilibrium", "welfare"]]
    if marks.loc[marks["version"] == version, "equilibrium"].nunique() == 1:
        which = "every equilibrium"
    else:
        which = f"equilibrium {number}"
    if marks["version"].nunique() == 1:
        return f"Welfare {welfare:.4g} in {which}"
    return f"{version.capitalize()}\nWelfare {welfare:.4g} in {which}"


def _draw(panel: Axes, rows: pd.DataFrame) -> None:
    sites = rows.query("kind == 'facility'").set_index("index")
    agents = rows.query("kind == 'agent'")
    served = agents.query("facility > 0")
    trips = served.join(sites[["x", "y"]].add_suffix("_site"), on="facility")
    panel.scatter(sites.x, sites.y, 120, "none", marker="s", edgecolors="black", label="Facility")
    panel.scatter(served.x, served.y, 24, "black", label="Served", zorder=4)
    panel.scatter(agents.x, agents.y, 24, "white", edgecolors=GREY, label="Not served", zorder=3)
    for trip in trips.itertuples():
        _draw_arrow(panel, trip, agents)
    for (x, y), together in agents.groupby(["x", "y"]):
        side = _SIDES[_free_side(x, y, agents, trips)]
        label = _label(together)
        panel.annotate(label, (x, y), textcoords="offset points", fontsize=_LABEL_SIZE, **side)


def _draw_arrow(panel: Axes, trip: Any, agents: pd.DataFrame) -> None:
    """From an agent to its facility. It bends if it would run through another agent."""
    start, end = (trip.x, trip.y), (trip.x_site, trip.y_site)
    if start == end:
        return
    arrow = {"arrowstyle": "-|>", "color": GREY, "shrinkA": 3, "shrinkB": 6}
    left, right = sorted([trip.x, trip.x_site])
    in_the_way = (agents.y == trip.y) & agents.x.between(left, right, inclusive="neither")
    if trip.y == trip.y_site and in_the_way.any():
        arrow["connectionstyle"] = "arc3,rad=-0.4"
    panel.annotate("", end, start, arrowprops=arrow)


def _label(together: pd.DataFrame) -> str:
    """The names of the agents at one point, and how many are served if only some are."""
    first, last = together["index"].min(), together["index"].max()
    label = f"$x_{{{first}}}$"
    if last > first:
        label += f"–$x_{{{last}}}$"
    served = (together["facility"] > 0).sum()
    if 0 < served < len(together):
        label += f"\n{served} served"
    return label


def _free_side(x: float, y: float, agents: pd.DataFrame, trips: pd.DataFrame) -> str:
    """Where the label of this point is clear of arrows and other agents."""
    leaving = trips[(trips.x == x) & (trips.y == y)]
    arriving = trips[(trips.x_site == x) & (trips.y_site == y)]
    just_above = (agents.x == x) & agents.y.between(y, y + _LABEL_REACH, inclusive="right")
    if (leaving.y_site > y).any():
        return "below"
    if just_above.any():
        return "below right"
    if ((arriving.y > y) & (arriving.x < x)).any():
        return "below left"
    return "above"


def _draw_regions(panel: Axes, site: pd.Series) -> None:
    style: dict[str, Any] = {"color": GREY, "linestyle": "--", "linewidth": 0.8}
    panel.plot([site.x, site.x], [0, 1], **style)
    panel.plot([0, 1], [site.y, site.y], **style)
    corners = [(0.03, 0.0), (0.03, 0.97), (0.97, 0.0), (0.97, 0.97)]
    for number, (x, y) in enumerate(corners, 1):
        panel.text(x, y, f"$A_{number}$", ha="center", color=GREY, fontsize=_LABEL_SIZE)
