"""A picture of a placement: the agents, the facilities, and who goes where."""

from __future__ import annotations

import reprlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.ticker import MaxNLocator, ScalarFormatter
from numpy.typing import ArrayLike, NDArray

from capflp.api.fonts import set_label
from capflp.api.place import Placement, checked_reports
from capflp.api.plot import picture_format
from capflp.files.atomic import write_output
from capflp.files.positions import Positions
from capflp.plots.style import COLOURS, GREY, MARKERS, panels, render
from capflp.populations import Array
from capflp.problem import InputError, is_list

_UNSERVED = -1
_UNSERVED_COLOUR = "#B4B4B4"
# Up to so many agents, each is joined to their facility.
_MOST_JOINED_ON_LINE = 60
_MOST_JOINED_IN_PLANE = 300
# With more agents, the dots are one image in a PDF or SVG, and far outliers may be left out.
_MANY = 1000
_BINS = 120
# The share of the agents on each side that may be outliers, and by what factor they must stretch
# an axis to be left out.
_TAIL = 0.005
_STRETCH = 4
# In widths of an axis: an offset that the ticks leave out.
_FAR = 1e5
_LONGEST_SITE_LABEL = 3


class _Group(NamedTuple):
    """The agents whom one facility serves, or those whom none does."""

    facility: int
    positions: Array
    colour: str


def plot_placement(
    placement: Placement,
    reports: ArrayLike | Positions,
    path: str | Path | None = None,
    labels: str | Sequence[str] | None = None,
) -> Figure:
    """Draw the agents, the facilities, and who goes where, on the line or in the plane.

    Each agent has the colour of their facility, or grey if not served. Up to 60 agents on the line
    and 300 in the plane are also joined to it. More on the line are drawn as a histogram. With over
    1,000 agents, far outliers are left out, and the title says how many.

    Parameters
    ----------
    placement : Placement
        What `capflp.place` returned.
    reports : array_like or Positions
        The reports that it was given, in the same order.
    path : str or pathlib.Path, optional
        A file to save the picture to, whose name ends in .png, .pdf or .svg.
    labels : str or pair of str, optional
        The label of the line, by default "Position", or of the two axes, by default "x" and "y".
        If no installed font can show a label, the default is used and a note is logged.

    Returns
    -------
    matplotlib.figure.Figure
        The picture, which Jupyter shows.

    Examples
    --------
    >>> homes = [(0, 0), (1, 4), (2, 1), (6, 2), (7, 5)]
    >>> placed = capflp.place(homes, capacities=[3, 2])
    >>> figure = capflp.plot_placement(placed, homes, "placed.png", labels=("East", "North"))
    """
    if not isinstance(placement, Placement):
        raise InputError(f"Give the result of capflp.place, not {reprlib.repr(placement)}.")
    file_format = "png" if path is None else picture_format(path)
    positions = checked_reports(reports)
    sites = np.array(placement.facilities)
    if len(positions) != len(placement.assignment) or positions.ndim != sites.ndim:
        raise InputError(
            f"Give the {len(placement.assignment):,} reports that were placed, not an array of the "
            f"shape {positions.shape}."
        )
    usual_labels = ["Position"] if positions.ndim == 1 else ["x", "y"]
    names = _checked_labels(labels, usual_labels)

    assignment = np.array([_UNSERVED if j is None else j for j in placement.assignment])
    in_view = _in_view(positions, sites)
    groups = list(_groups(positions[in_view], assignment[in_view], len(sites)))
    if positions.ndim == 1:
        figure, grid = panels(size=(6.1, 2.4))
        _draw_line(grid[0, 0], groups, sites, positions[in_view])
    else:
        figure, grid = panels(size=(5.6, 4.8))
        _draw_plane(grid[0, 0], groups, sites, positions[in_view])
    axes = grid[0, 0]
    axes.grid(False)
    _label_axes(axes, names, usual_labels)
    if not in_view.all():
        axes.set_title(f"Outliers not shown: {(~in_view).sum():,} of {len(positions):,} agents")
    _add_legend(figure, assignment, len(sites))
    if path is not None:
        write_output(path, render(figure, file_format))
    return figure


def _checked_labels(labels: str | Sequence[str] | None, usual: list[str]) -> list[str]:
    if labels is None:
        return usual
    names = [str(label) for label in labels] if is_list(labels) else [str(labels)]
    if len(names) != len(usual):
        raise InputError(f"Give a label for each of {len(usual)} axes, not {len(names)}.")
    return names


def _in_view(positions: Array, sites: Array) -> NDArray[np.bool_]:
    """Which agents to draw: all but the few who would squeeze the rest into a corner."""
    shown = np.ones(len(positions), dtype=bool)
    if len(positions) <= _MANY:
        return shown
    for along, sites_along in zip(np.atleast_2d(positions.T), np.atleast_2d(sites.T), strict=True):
        low, high = np.quantile(along, [_TAIL, 1 - _TAIL])
        low = min(low, sites_along.min())
        high = max(high, sites_along.max())
        width = high - low
        if 0 < _STRETCH * width < np.ptp(along):
            shown &= (low - width / 10 <= along) & (along <= high + width / 10)
    return shown


def _colour(facility: int) -> str:
    return _UNSERVED_COLOUR if facility == _UNSERVED else COLOURS[facility % len(COLOURS)]


def _groups(positions: Array, assignment: NDArray[np.int64], facilities: int) -> Iterator[_Group]:
    for facility in [*range(facilities), _UNSERVED]:
        yield _Group(facility, positions[assignment == facility], _colour(facility))


def _draw_plane(axes: Axes, groups: list[_Group], sites: Array, positions: Array) -> None:
    _draw_agents(axes, groups, sites, positions)
    _mark_sites(axes, sites)
    axes.set_aspect("equal", adjustable="datalim")
    axes.margins(0.06)


def _draw_line(axes: Axes, groups: list[_Group], sites: Array, positions: Array) -> None:
    """The facilities stand at the height 0, below a row of the agents or their histogram."""
    sites_below = _at_height(sites, 0)
    if len(positions) <= _MOST_JOINED_ON_LINE:
        raised = [group._replace(positions=_at_height(group.positions, 1)) for group in groups]
        _draw_agents(axes, raised, sites_below, _at_height(positions, 1))
        axes.set_yticks([0, 1], ["Facilities", "Agents"])
        axes.tick_params(axis="y", length=0)
        axes.set_ylim(-0.2, 1.25)
        axes.spines["left"].set_visible(False)
    else:
        _draw_histogram(axes, groups, positions)
        axes.spines["bottom"].set_position(("outward", 9))
        axes.yaxis.set_major_locator(MaxNLocator(nbins=5, integer=True))
        axes.set(ylabel="Agents", ylim=(0, None))
    _mark_sites(axes, sites_below)


def _at_height(positions: Array, height: float) -> Array:
    return np.column_stack([positions, np.full(len(positions), height)])


def _draw_agents(axes: Axes, groups: list[_Group], sites: Array, positions: Array) -> None:
    agents = len(positions)
    # In points. The dots together cover about the same area whatever their number.
    size = float(np.clip(130 / np.sqrt(agents), 0.9, 5.5))
    # The unserved come first, so that they hide nobody.
    for group in reversed(groups):
        x, y = group.positions.T
        axes.plot(x, y, "o", color=group.colour, ms=size, mew=0, rasterized=agents > _MANY)
        if agents <= _MOST_JOINED_IN_PLANE and group.facility != _UNSERVED:
            trips = [(start, sites[group.facility]) for start in group.positions]
            axes.add_collection(
                LineCollection(trips, colors=group.colour, linewidths=0.7, alpha=0.5, zorder=1)
            )
    if agents <= _MOST_JOINED_ON_LINE:
        points, counts = np.unique(positions, axis=0, return_counts=True)
        for point, count in zip(points[counts > 1], counts[counts > 1], strict=True):
            axes.annotate(
                f"×{count}", point, (0, 5), textcoords="offset points", ha="center", fontsize=7
            )


def _draw_histogram(axes: Axes, groups: list[_Group], positions: Array) -> None:
    """Stacked bars: one for each distinct position if there are few, and else for equal bins."""
    distinct = np.unique(positions)
    bins = min(_BINS, len(positions) // 3)
    has_few_positions = len(distinct) <= bins
    if has_few_positions:
        edges = np.append(distinct, np.inf)
    else:
        edges = np.linspace(distinct[0], distinct[-1], bins + 1)
    below = np.zeros(len(edges) - 1)
    for group in groups:
        above = below + np.histogram(group.positions, edges)[0]
        if has_few_positions:
            width = min(8, 250 / len(distinct))
            axes.vlines(distinct, below, above, color=group.colour, linewidth=width)
        else:
            axes.stairs(above, edges, baseline=below, fill=True, color=group.colour, linewidth=0)
        below = above


def _site_style(facility: int) -> dict[str, Any]:
    return {
        "marker": MARKERS[facility % len(MARKERS)],
        "markerfacecolor": _colour(facility),
        "markeredgecolor": "black",
        "linestyle": "",
    }


def _mark_sites(axes: Axes, sites: Array) -> None:
    """A marker for each site, with the numbers of the facilities on it."""
    on_site: dict[tuple[float, float], list[int]] = {}
    for facility, (x, y) in enumerate(sites.tolist()):
        on_site.setdefault((x, y), []).append(facility)
    for site, facilities in on_site.items():
        style = _site_style(facilities[0])
        if len(facilities) > 1:
            style |= {"marker": "o", "markerfacecolor": "white"}
        # A white rim sets the marker off from a mass of agents in its own colour.
        rim = [withStroke(linewidth=3.5, foreground="white")]
        axes.plot(*site, markersize=10, zorder=4, clip_on=False, path_effects=rim, **style)
        numbers = [str(facility + 1) for facility in facilities]
        if len(numbers) > _LONGEST_SITE_LABEL:
            numbers = [numbers[0], "…", numbers[-1]]
        axes.annotate(
            ", ".join(numbers),
            site,
            (9, 6),
            textcoords="offset points",
            fontsize=8,
            zorder=5,
            bbox={"boxstyle": "round,pad=0.15", "fc": "white", "ec": GREY, "lw": 0.4},
        )


def _label_axes(axes: Axes, labels: list[str], usual_labels: list[str]) -> None:
    for axis, given, usual in zip((axes.xaxis, axes.yaxis), labels, usual_labels, strict=False):
        set_label(axis, given, usual)
        low, high = axis.get_data_interval()
        is_far = bool(abs(low) > _FAR * (high - low))
        formatter = ScalarFormatter(useOffset=is_far)
        # Coordinates in metres are written out.
        formatter.set_powerlimits((-5, 8))
        axis.set_major_formatter(formatter)


def _add_legend(figure: Figure, assignment: NDArray[np.int64], facilities: int) -> None:
    """How many each facility serves. Once the colours repeat, only the numbers tell them apart."""
    entries = {}
    if facilities <= len(COLOURS):
        for facility in range(facilities):
            served = np.count_nonzero(assignment == facility)
            marker = Line2D([], [], markersize=7, **_site_style(facility))
            entries[f"Facility {facility + 1} serves {served:,}"] = marker
    unserved = np.count_nonzero(assignment == _UNSERVED)
    if unserved:
        dot = Line2D([], [], marker="o", markersize=5, color=_UNSERVED_COLOUR, linestyle="")
        entries[f"Not served: {unserved:,}"] = dot
    if entries:
        figure.legend(
            entries.values(), list(entries), loc="outside lower center", ncols=3, fontsize=8
        )
