"""Drawings of equilibria: agents, facilities, and who goes where."""

from __future__ import annotations

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from capflp.plots.style import COLOURS, GREY, legend_below, panels


def equilibria_figure(marks: pd.DataFrame, *, regions: bool = False) -> Figure:
    """A panel for each equilibrium. With `regions`, the quadrants around the first facility."""
    groups = list(marks.groupby(["version", "equilibrium"], sort=False))
    on_line = not marks["y"].any()
    if on_line:
        figure, axes = panels(len(groups), 1, size=(5.4, 1.2))
    else:
        figure, axes = panels(1, len(groups), size=(2.8, 2.9), sharey=True)
    for panel, ((version, _), rows) in zip(axes.flat, groups, strict=True):
        _draw(panel, rows)
        several = (marks["version"] == version).sum() > len(rows)
        which = f"equilibrium {rows['equilibrium'].iloc[0]}" if several else "every equilibrium"
        joint = ", " if on_line else "\n"
        title = f"{version.capitalize()}{joint}{which}: welfare {rows['welfare'].iloc[0]:.4g}"
        panel.set(title=title, xlim=(-0.1, 1.1))
        if on_line:
            panel.set(ylim=(-0.3, 0.4), yticks=[])
            panel.spines["left"].set_visible(False)
        else:
            panel.set(ylim=(-0.12, 1.17), aspect="equal", xlabel="first coordinate")
    if on_line:
        axes[-1, 0].set_xlabel("position")
    else:
        axes[0, 0].set_ylabel("second coordinate")
    if regions:
        _quadrants(axes[0, 0], groups[0][1].query("kind == 'facility'").iloc[0])
    legend_below(figure)
    return figure


def _draw(axes: Axes, rows: pd.DataFrame) -> None:
    sites = rows.query("kind == 'facility'").set_index("index")
    agents = rows.query("kind == 'agent'")
    served = agents.query("facility > 0")
    axes.scatter(
        sites.x, sites.y, 130, "none", "s", edgecolors=COLOURS[2], lw=1.6, label="facility"
    )
    axes.scatter(agents.x, agents.y, 26, "white", edgecolors=GREY, label="not served", zorder=3)
    axes.scatter(served.x, served.y, 26, COLOURS[0], label="served", zorder=4)
    arrow = {"arrowstyle": "-|>", "color": COLOURS[1], "shrinkA": 3, "shrinkB": 6}
    for agent in served.itertuples():
        site = tuple(sites.loc[agent.facility, ["x", "y"]])
        if site != (agent.x, agent.y):
            axes.annotate("", site, (agent.x, agent.y), arrowprops=arrow)
    for (x, y), here in agents.groupby(["x", "y"]):
        first, last = here["index"].min(), here["index"].max()
        label = f"$x_{{{first}}}$" + (f"–$x_{{{last}}}$" if last > first else "")
        # A label goes below if another agent stands just above.
        below = ((agents.x - x).abs().lt(0.05) & (agents.y - y).between(0.01, 0.15)).any()
        offset = (0, -15 if below else 9)
        axes.annotate(label, (x, y), offset, textcoords="offset points", ha="center", fontsize=8)


def _quadrants(axes: Axes, site: pd.Series) -> None:
    axes.plot([site.x, site.x, None, 0, 1], [0, 1, None, site.y, site.y], "--", color=GREY, lw=0.8)
    corners = [(0.03, 0.0), (0.03, 0.97), (0.97, 0.0), (0.97, 0.97)]
    for number, corner in enumerate(corners, 1):
        axes.text(*corner, f"$A_{number}$", ha="center", color=GREY)
