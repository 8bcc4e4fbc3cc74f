"""Figures of ratios: simulated, in the limit, and in the worst case."""

from __future__ import annotations

import itertools
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, Normalize
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from capflp.papers.scarce.colours import (
    CAPACITY_INDICES,
    CLASS_FILLS,
    MECHANISMS,
    TIE_FILLS,
    WRONG_SHADES,
    MechanismStyle,
)
from capflp.plots.style import COLOURS, MARKERS, legend_below, panels, series
from capflp.simulation.monte_carlo import Z95

# For each ratio's column, that of its standard error, and its name.
_ERRORS = {"ratio": "se", "average_ratio": "average_ratio_se"}
_NOUNS = {"ratio": "Bayesian ratio", "average_ratio": "Average-Case ratio"}
# In inches. With the margin that `panels` adds, a figure fits a page of 7 inches.
_PAGE_WIDTH = 6.6
_NARROWEST_PANEL = 1.65
_CELL_WIDTH = 0.33
_CELL_HEIGHT = 0.23


def _capacities(table: pd.DataFrame) -> list[str]:
    """Each row's capacities, as the paper writes them."""
    return [f"({q1:g}n, {q2:g}n)" for q1, q2 in zip(table["q1"], table["q2"], strict=True)]


def _in_words(population: str) -> str:
    """`beta(5,5)` as "Beta(5, 5)"."""
    return population[0].upper() + population[1:].replace(",", ", ")


def _panel_width(columns: int) -> float:
    """The panels share the page, unless the config asks for more than fit."""
    return max(_PAGE_WIDTH / max(columns, 2), _NARROWEST_PANEL)


def _marks(style: MechanismStyle) -> dict[str, Any]:
    if style.hollow:
        return {"markersize": 6.5, "markerfacecolor": "white"}
    return {"markersize": 3}


def simulated_figure(table: pd.DataFrame, metric: str) -> Figure:
    """Ratios against n, with a row for each population.

    Mixed populations have a column for each of their weights, and others for their capacities.
    """
    table = table.assign(capacities=_capacities(table))
    if (table["weights"] != "").any():
        draw = _draw_capacities
        table["heading"] = table["weights"].map(_groups_in_words)
    else:
        draw = _draw_mechanisms
        table["heading"] = "Capacities\n" + table["capacities"]
    rows = list(table["component"].unique())
    columns = list(table["heading"].unique())
    if (table["q1"] != table["q2"]).all() and "uniform" in rows:
        # The paper's Figures 7 and 8 have the uniform last.
        rows.remove("uniform")
        rows.append("uniform")

    size = (_panel_width(len(columns)), 1.9)
    figure, axes = panels(len(rows), len(columns), size=size, sharex=True, sharey="row")
    for (component, heading), cells in table.groupby(["component", "heading"], sort=False):
        draw(axes[rows.index(component), columns.index(heading)], cells, metric)
    for panel, heading in zip(axes[0], columns, strict=True):
        panel.set_title(heading)
    for panel, component in zip(axes[:, 0], rows, strict=True):
        panel.set_ylabel(f"{_in_words(component)}\n{_NOUNS[metric]}")
    for panel in axes[-1]:
        panel.set(xlabel="Agents, n", xticks=table["n"].unique())
    legend_below(figure, 3)
    return figure


def _groups_in_words(weights: str) -> str:
    uniform, beta, triangular = (float(weight) for weight in weights.split(","))
    return f"{uniform:.0%} uniform,\n{beta:.0%} Beta,\n{triangular:.0%} triangular"


def _draw_mechanisms(panel: Axes, cells: pd.DataFrame, metric: str) -> None:
    for mechanism, style in MECHANISMS.items():
        line = cells[cells["mechanism"] == mechanism]
        half_width = Z95 * line[_ERRORS[metric]]
        series(panel, line["n"], line[metric], half_width, style.index, style.label)
        panel.lines[-1].set(linestyle=style.linestyle, **_marks(style))


def _draw_capacities(panel: Axes, cells: pd.DataFrame, metric: str) -> None:
    """Theorem 5 as printed alone, as in the paper, with a line for each pair of capacities."""
    lines = cells[cells["mechanism"] == "printed-best"].groupby("capacities", sort=False)
    for (capacities, line), index in zip(lines, itertools.cycle(CAPACITY_INDICES)):
        half_width = Z95 * line[_ERRORS[metric]]
        series(panel, line["n"], line[metric], half_width, index, f"Capacities {capacities}")


def limit_figure(table: pd.DataFrame) -> Figure:
    """Limit ratios, with a panel for each population and a row for each pair of capacities."""
    populations = list(table.groupby("population", sort=False))
    size = (_panel_width(len(populations)), 2.4)
    figure, axes = panels(1, len(populations), size=size, sharex=True, sharey=True)
    for panel, (population, rows) in zip(axes.flat, populations, strict=True):
        for mechanism, style in MECHANISMS.items():
            cells = rows[rows["mechanism"] == mechanism]
            heights = np.arange(len(cells))
            panel.plot(
                cells["limit_ratio"],
                heights,
                linestyle="",
                color=COLOURS[style.index],
                marker=MARKERS[style.index],
                label=style.label,
                **_marks(style),
            )
            panel.set_yticks(heights, _capacities(cells))
        panel.set(title=_in_words(str(population)), xlabel="Bayesian ratio in the limit")
    axes[0, 0].set_ylabel("Capacities")
    axes[0, 0].invert_yaxis()
    legend_below(figure)
    return figure


def worst_case_map(summary: pd.DataFrame) -> Figure:
    """For each n and capacities: the wrong printed ratios, and beside them the best classes."""
    pairs = summary[["k1", "k2"]].drop_duplicates().sort_values(["k2", "k1"])
    cells = summary.merge(pairs.assign(row=range(len(pairs))))
    agents = sorted(cells["n"].unique())
    width = max(_PAGE_WIDTH / 2, _CELL_WIDTH * len(agents))
    height = _CELL_HEIGHT * len(pairs) + 1.2
    figure, axes = panels(1, 2, size=(width, height), sharex=True, sharey=True)
    left, right = axes[0]
    _draw_wrong_ratios(figure, left, cells)
    _draw_best_classes(right, cells)
    left.set_yticks(range(len(pairs)), [f"({k1}, {k2})" for k1, k2 in pairs.to_numpy()])
    left.set(ylabel="Capacities", ylim=(len(pairs) - 0.4, -0.6))
    for panel in (left, right):
        panel.set(xlabel="Agents, n", xticks=agents, xlim=(agents[0] - 0.6, agents[-1] + 0.6))
        panel.grid(visible=False)
    return figure


def _draw_wrong_ratios(figure: Figure, panel: Axes, cells: pd.DataFrame) -> None:
    shades = LinearSegmentedColormap.from_list("wrong", WRONG_SHADES)
    fills = shades((cells["wrong"] / cells["printed_ratios"]).to_numpy())
    texts = cells["wrong"].astype(str) + "/" + cells["printed_ratios"].astype(str)
    _fill_cells(panel, cells, list(fills), list(texts))
    panel.set_title("Ratios from Theorems 4 and 6:\nhow many of them are not exact")
    figure.colorbar(
        ScalarMappable(Normalize(0, 1), shades),
        ax=panel,
        location="bottom",
        shrink=0.8,
        pad=0.04,
        format="{x:.0%}",
        label="Printed ratios that are not exact",
    )


def _draw_best_classes(panel: Axes, cells: pd.DataFrame) -> None:
    names = sorted(cells["best_class"].unique())
    ties = [name for name in names if name not in CLASS_FILLS]
    fills = CLASS_FILLS | dict(zip(ties, TIE_FILLS, strict=False))
    texts = [f"{float(Fraction(ratio)):.2f}" for ratio in cells["best_ratio"]]
    _fill_cells(panel, cells, [fills[name] for name in cells["best_class"]], texts)
    panel.set_title("The least worst-case ratio,\nand the classes that reach it")
    key = [Patch(color=fills[name], label=name.title().replace(" Or ", " and ")) for name in names]
    panel.figure.legend(handles=key, loc="lower right", fontsize=8)


def _fill_cells(panel: Axes, cells: pd.DataFrame, fills: list[Any], texts: list[str]) -> None:
    side = 0.94
    panel.bar(cells["n"], side, width=side, bottom=cells["row"] - side / 2, color=fills)
    for n, row, text in zip(cells["n"], cells["row"], texts, strict=True):
        panel.text(n, row, text, ha="center", va="center", fontsize=7.5, in_layout=False)
