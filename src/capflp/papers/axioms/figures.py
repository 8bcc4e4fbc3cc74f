"""The surveys of mechanisms and of existence, as figures."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from capflp.papers.axioms.cases import (
    Capacitated,
    Uncapacitated,
    has_a_little_spare,
    is_unequal_from_two,
)
from capflp.papers.axioms.rules import TITLES, peaks_title
from capflp.plots.style import COLOURS, GREY, panels

# The marks of all this paper's figures. In the pictures of witnesses the palette's first three
# colours are the facilities, so no mark has them.
_HOLDS: dict[str, Any] = {"marker": "o", "color": "black", "markersize": 4.5}
_FAILS: dict[str, Any] = {"marker": "X", "color": COLOURS[3], "markersize": 6}
_UNPROVED: dict[str, Any] = _HOLDS | {"markerfacecolor": "white"}
_DENIED: dict[str, Any] = {"marker": "s", "color": GREY, "markersize": 10, "fillstyle": "none"}
_BORDER: dict[str, Any] = {"color": GREY, "linestyle": "--", "linewidth": 0.8}

_AXIOM_COLUMNS = {
    "anonymous": "Anonymous",
    "pareto_optimal": "Pareto optimal",
    "strategyproof": "Strategyproof",
}
_RATIO_COLUMNS = {
    "total_ratio": "Ratio for the\ntotal distance",
    "max_ratio": "Ratio for the\nmaximum distance",
}
_NOT_IN_THE_PAPER = {"reflect", "inner-gap", "escape", "serial-dictatorship", "sorted-dictatorship"}
# Where the names begin, in columns to the left of the first.
_LEFT_EDGE = -4.8
_LINE_INCHES = 0.175
_HEADER_INCHES = 0.9
_FONT_POINTS = 8
_PANELS_IN_A_ROW = 3


def _mark(axes: Axes, x: float, y: float, style: Mapping[str, Any]) -> None:
    axes.plot(x, y, linestyle="none", **style)


def _key(style: Mapping[str, Any], label: str) -> Line2D:
    """An entry of a legend."""
    return Line2D([], [], label=label, **{"linestyle": "none", **style})


class _Block(NamedTuple):
    """One setting, and the table's rows for it."""

    size: Capacitated
    rows: list[dict[Any, Any]]


def _lines_in(blocks: list[_Block]) -> int:
    """Each block has a line for its heading."""
    return sum(1 + len(block.rows) for block in blocks)


def _heading(size: Capacitated) -> str:
    if size.never_full:
        return f"{Uncapacitated(size.n, size.m)}, no capacities"
    return str(size)


def _title(row: Mapping[str, Any], size: Capacitated) -> str:
    """The paper's name for a row's mechanism. One that the paper lacks gets a star."""
    name = row["mechanism"]
    # The parameters read "left=2", or "percentiles=(1/3, 2/3) nearest".
    _, _, value = row["parameters"].removesuffix(" nearest").partition("=")
    if name == "percentile":
        return f"Percentile {value}"
    if name == "peaks":
        return peaks_title(left=int(value), right=size.m - int(value))
    if name in _NOT_IN_THE_PAPER:
        return f"{TITLES[name]}*"
    return TITLES[name]


def _axiom_style(row: Mapping[str, Any], axiom: str) -> Mapping[str, Any]:
    if not row[axiom]:
        return _FAILS
    if row["evidence"] == "proof":
        return _HOLDS
    return _UNPROVED


def _draw_mechanism(axes: Axes, line: int, row: Mapping[str, Any], size: Capacitated) -> None:
    axes.text(_LEFT_EDGE + 0.3, line, _title(row, size), va="center", size=_FONT_POINTS)
    for column, axiom in enumerate(_AXIOM_COLUMNS):
        _mark(axes, column, line, _axiom_style(row, axiom))
    for column, name in enumerate(_RATIO_COLUMNS, start=len(_AXIOM_COLUMNS)):
        ratio = row[name].replace("unbounded", "∞")
        axes.text(column, line, ratio, ha="center", va="center", size=_FONT_POINTS)


def _draw_blocks(axes: Axes, blocks: list[_Block], height: int) -> None:
    line = 0
    for size, rows in blocks:
        axes.axhspan(line - 0.45, line + 0.45, color="#EBEBEB", linewidth=0)
        heading = _heading(size)
        axes.text(_LEFT_EDGE + 0.1, line, heading, va="center", weight="bold", size=_FONT_POINTS)
        line += 1
        for row in rows:
            _draw_mechanism(axes, line, row, size)
            line += 1

    headers = [*_AXIOM_COLUMNS.values(), *_RATIO_COLUMNS.values()]
    axes.set(xlim=(_LEFT_EDGE, len(headers) - 0.5), ylim=(height - 0.5, -0.6))
    axes.set(yticks=[], frame_on=False)
    axes.tick_params(bottom=False, labeltop=True, labelbottom=False)
    axes.set_xticks(range(len(headers)), headers, rotation=90, multialignment="left")
    axes.grid(visible=False)


def mechanisms(table: pd.DataFrame) -> Figure:
    """The table of mechanisms in two columns, with a block for each setting."""
    blocks = [
        _Block(Capacitated.from_table(n, capacities), rows.to_dict("records"))
        for (n, capacities), rows in table.groupby(["n", "capacities"], sort=False)
    ]
    left: list[_Block] = []
    right: list[_Block] = []
    for block in blocks:
        if 2 * _lines_in(left) < _lines_in(blocks):
            left.append(block)
        else:
            right.append(block)

    height = max(_lines_in(left), _lines_in(right))
    figure, grid = panels(1, 2, size=(3.2, _LINE_INCHES * height + _HEADER_INCHES))
    _draw_blocks(grid[0, 0], left, height)
    _draw_blocks(grid[0, 1], right, height)

    keys = [_key(_HOLDS, "Holds on all real profiles"), _key(_FAILS, "Fails")]
    if (table["evidence"] != "proof").any():
        keys.append(_key(_UNPROVED, "Holds on a grid"))
    keys.append(_key({}, "∞ Unbounded     * Not in the paper"))
    figure.legend(handles=keys, loc="outside lower center", ncols=len(keys), fontsize=_FONT_POINTS)
    return figure


def _existence_style(exists: Any) -> Mapping[str, Any]:
    if pd.isna(exists):
        return _UNPROVED
    if exists:
        return _HOLDS
    return _FAILS


def _draw_existence(axes: Axes, agents: int, rows: pd.DataFrame) -> None:
    for row in rows.to_dict("records"):
        size = Capacitated.from_table(agents, row["capacities"])
        larger, smaller = size.capacities
        _mark(axes, larger, smaller, _existence_style(row["exists"]))
        if has_a_little_spare(size) or is_unequal_from_two(size):
            _mark(axes, larger, smaller, _DENIED)
    axes.axhline(agents // 2 - 0.5, **_BORDER)

    half = math.ceil(agents / 2)
    axes.set(title=f"n = {agents} agents", xlabel="Larger capacity", ylabel="Smaller capacity")
    axes.set(xticks=range(half, agents + 1), xlim=(half - 0.5, agents + 0.5))
    axes.set(yticks=range(1, agents + 1), ylim=(0.3, agents + 0.6))


def existence(table: pd.DataFrame) -> Figure:
    """The settings with two facilities, in a panel for each number of agents."""
    counts = sorted(set(table["n"]))
    panel_rows = math.ceil(len(counts) / _PANELS_IN_A_ROW)
    figure, grid = panels(panel_rows, _PANELS_IN_A_ROW, size=(2.1, 2.25))
    for axes, agents in zip(grid.flat, counts, strict=False):
        _draw_existence(axes, agents, table[table["n"] == agents])
    for unused in grid.flat[len(counts) :]:
        unused.remove()

    keys = [
        _key(_HOLDS, "A mechanism has all three axioms"),
        _key(_FAILS, "No mechanism has all three"),
        _key(_DENIED, "Theorem 8 or 10 says that none has"),
        _key(_BORDER, "Above it, the smaller capacity is at least ⌊n/2⌋"),
    ]
    if table["exists"].isna().any():
        keys.append(_key(_UNPROVED, "Undecided"))
    figure.legend(handles=keys, loc="outside lower center", ncols=2, fontsize=_FONT_POINTS)
    return figure
