"""Pictures of witnesses: agents and facilities on a line or in the plane, or a density."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from capflp.plots.style import COLOURS, GREY, panels
from capflp.populations import Population
from capflp.problem import Position

_WIDTH = 5.6
# Heights on the line, in inches. Agents at one position are piled up.
_FACILITY_HEIGHT = -0.35
_PILE_STEP = 0.085
_TALLEST_PILE = 1.0
_MARGIN = 0.13


@dataclass(frozen=True)
class Drawing:
    """A witness as a picture, with a sentence or two on what to see in it."""

    figure: Figure
    caption: str


# Takes the `case` and the `values` of a witness, as the column `witness_data` has them.
Draw: TypeAlias = Callable[[dict[str, Any], dict[str, Any]], Drawing]


@dataclass(frozen=True)
class Scene:
    """One panel. Positions are numbers on the line, and pairs of numbers in the plane.

    `assignment[i]` is the index of the facility that serves agent i, or None. `marked` is the index
    of an agent to put a ring around, and `report` is where that agent claims to be.
    """

    title: str
    agents: Sequence[Position]
    facilities: Sequence[Position]
    assignment: Sequence[int | None]
    marked: int | None = None
    report: Position | None = None


def on_line(*scenes: Scene) -> Figure:
    """The scenes above each other: agents as dots, joined to their facilities, the triangles."""
    positions = [[_number(x) for x in scene.agents] for scene in scenes]
    heights = [_pile_heights(each) for each in positions]
    bottom, top = _FACILITY_HEIGHT - _MARGIN, max(map(max, heights)) + _MARGIN
    figure, grid = panels(len(scenes), size=(_WIDTH, top - bottom + 0.3), sharex=True)
    for index, scene in enumerate(scenes):
        axes = grid[index, 0]
        dots = list(zip(positions[index], heights[index], strict=True))
        sites = [(_number(y), _FACILITY_HEIGHT) for y in scene.facilities]
        report = None if scene.report is None else (_number(scene.report), 0.0)
        _draw(axes, scene, dots, sites, report)
        axes.set(yticks=[], ylim=(bottom, top))
        axes.spines["left"].set_visible(False)
    grid[-1, 0].set_xlabel("Position")
    _add_key(figure, scenes)
    return figure


def in_plane(*scenes: Scene) -> Figure:
    """The scenes side by side, with the marks of `on_line`."""
    # A single scene takes the whole width too, which the key needs.
    width = _WIDTH / len(scenes)
    size = (width, min(width, 2.8) - 0.2)
    figure, grid = panels(1, len(scenes), size=size, sharex=True, sharey=True)
    for axes, scene in zip(grid[0], scenes, strict=True):
        dots, sites = [*map(_point, scene.agents)], [*map(_point, scene.facilities)]
        _draw(axes, scene, dots, sites, None if scene.report is None else _point(scene.report))
        axes.set_aspect("equal")
        axes.margins(0.08)
    _add_key(figure, scenes)
    return figure


def on_density(population: Population, choices: Mapping[str, Sequence[float]]) -> Figure:
    """A density, with the facilities of each named choice in a colour of its own."""
    figure, grid = panels(size=(_WIDTH, 1.9))
    axes = grid[0, 0]
    low, high = population.support
    if not np.isfinite(high - low):
        low, high = population.quantile([0.002, 0.998])
    x = np.linspace(low, high, 300)
    density = population.pdf(x)
    axes.fill_between(x, density, color="#DDDDDD", lw=0)
    for index, (name, sites) in enumerate(choices.items()):
        # Each choice has its own height, so that it shows where two of them agree.
        height = float(density.max()) * 0.8 * (len(choices) - index) / len(choices)
        axes.vlines(sites, 0, height, color=COLOURS[index])
        axes.plot(sites, [height] * len(sites), "^", color=COLOURS[index], ms=7, label=name)
    axes.set(xlabel="Position", ylabel="Density", ylim=(0, None))
    figure.legend(loc="outside lower center", ncols=2)
    return figure


_Point: TypeAlias = tuple[float, float]


def _draw(
    axes: Axes, scene: Scene, dots: list[_Point], sites: list[_Point], report: _Point | None
) -> None:
    for (x, y), facility in zip(dots, scene.assignment, strict=True):
        if facility is None:
            axes.plot(x, y, "o", color=GREY, markerfacecolor="white", ms=5, zorder=3)
            continue
        site_x, site_y = sites[facility]
        axes.plot([x, site_x], [y, site_y], color=COLOURS[facility], lw=0.7, alpha=0.6)
        axes.plot(x, y, "o", color=COLOURS[facility], ms=5, zorder=3)
    for facility, site in enumerate(sites):
        # Facilities at one site are nested, the later ones smaller.
        size = 11 - 3.5 * min(sites[:facility].count(site), 2)
        axes.plot(*site, "^", color=COLOURS[facility], ms=size, zorder=2.5)
    if scene.marked is not None:
        axes.plot(*dots[scene.marked], "o", color="black", markerfacecolor="none", ms=11, zorder=4)
        if report is not None:
            arrow = {"arrowstyle": "->", "linestyle": "--", "shrinkA": 6, "shrinkB": 4}
            axes.annotate("", report, dots[scene.marked], arrowprops=arrow)
            axes.plot(*report, "x", color="black", ms=6)
    axes.set_title(scene.title, loc="left")
    axes.grid(visible=False)


def _add_key(figure: Figure, scenes: Sequence[Scene]) -> None:
    marks = ["▲ facility", "● agent, in its facility's colour"]
    if any(None in scene.assignment for scene in scenes):
        marks.append("○ agent with no seat")
    if any(scene.report is not None for scene in scenes):
        marks.append("× false report")
    figure.supxlabel("     ".join(marks), fontsize=8, color=GREY)


def _pile_heights(positions: list[float]) -> list[float]:
    step = min(_PILE_STEP, _TALLEST_PILE / max(Counter(positions).values()))
    return [step * positions[:index].count(x) for index, x in enumerate(positions)]


def _number(value: Position) -> float:
    """A witness holds an exact number as text, such as "7/10"."""
    return float(Fraction(value))


def _point(pair: Sequence[Position]) -> _Point:
    return _number(pair[0]), _number(pair[1])
