"""A picture of a design."""

from __future__ import annotations

import math
import reprlib
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_hex, to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.transforms import ScaledTranslation

from capflp.api.design import Design
from capflp.api.fonts import set_label
from capflp.api.silhouette import Silhouette, silhouette, view
from capflp.files.atomic import write_output
from capflp.limits.served import Intervals, nearest_cuts, positions_of, served_levels
from capflp.plots.style import COLOURS, GREY, MARKERS, panels, render
from capflp.populations import Array
from capflp.problem import InputError

FORMATS = ("png", "pdf", "svg")
_USUAL_LABEL = "Position"
_LEGEND_COLUMNS = 4
# In inches. The axis lies below the baseline, so that its markers hide no agents.
_AXIS_DROP = 0.09
_POINTS_PER_INCH = 72
# In widths of the picture: an offset that the ticks leave out, and a distance too small to see.
_FAR = 1e5
_INVISIBLE = 0.005
_UNSERVED_AREA = "#E4E4E4"
_UNSERVED_ATOM = "#A8A8A8"
# A smaller share of an atom is the rounding of a window's end.
_LEAST_SHARE = 1e-9


@dataclass(frozen=True)
class _DrawnSite:
    """A site, and whom it serves: as `windows` of quantile levels and as `intervals` of positions.

    `elsewhere` is where its facilities open half of the time, if their percentile is an edge.
    """

    position: float
    share: float
    elsewhere: list[float]
    windows: Intervals
    intervals: Intervals
    colour: str
    marker: str


def plot_design(design: Design, path: str | Path | None = None, label: str = "Position") -> Figure:
    """Draw the population, the facilities, and whom each of them serves in the limit.

    A density is drawn as a curve, and data as a stem at each position. Data with more than 200
    positions are drawn as a histogram, with stems for those that hold 2% of the agents or more. The
    colour changes exactly where a site's service ends, and a stem that is served in part is split.

    Parameters
    ----------
    design : Design
        What `capflp.design` returned.
    path : str or pathlib.Path, optional
        A file to save the picture to, whose name ends in .png, .pdf or .svg.
    label : str
        The label of the horizontal axis, in any script. If no installed font can show it, the
        label is "Position", and one note is logged that says so.

    Returns
    -------
    matplotlib.figure.Figure
        The picture, which Jupyter shows.

    Examples
    --------
    >>> best = capflp.design("beta(2,6)", shares=[0.3, 0.2])
    >>> figure = capflp.plot_design(best, "design.pdf", label="Distance from the coast")
    """
    if not isinstance(design, Design):
        raise InputError(f"Give the result of capflp.design, not {reprlib.repr(design)}.")
    file_format = "png" if path is None else picture_format(path)
    sites = _sites(design)
    low, high = _extent(design, sites)
    shape = silhouette(design.population, low, high)

    figure, grid = panels(size=(6.1, 2.4))
    axes = grid[0, 0]
    axes.grid(False)
    axes.spines["bottom"].set_position(("outward", _AXIS_DROP * _POINTS_PER_INCH))
    margin = 0.015 * (high - low)
    axes.set_xlim(low - margin, high + margin)
    axes.ticklabel_format(axis="x", useOffset=bool(abs(low) > _FAR * (high - low)))
    if shape.x.size:
        _draw_density(axes, shape, sites)
    else:
        _draw_bands(axes, sites)
    if shape.atoms.size:
        # A share and a density have different units, so together they need two scales.
        _draw_atoms(axes.twinx() if shape.x.size else axes, shape, sites)
    _mark_sites(axes, sites, high - low, design.is_scarce)
    set_label(axes.xaxis, str(label), _USUAL_LABEL)
    if design.objective != "total":
        axes.set_title(f"Objective: {design.objective}")
    if path is not None:
        write_output(path, render(figure, file_format))
    return figure


def picture_format(path: str | Path) -> str:
    file_format = Path(str(path)).suffix.lower().lstrip(".")
    if file_format not in FORMATS:
        raise InputError(f"A plot's name must end in .png, .pdf or .svg, not {path}.")
    return file_format


def _sites(design: Design) -> list[_DrawnSite]:
    """Each distinct position from the left, with the facilities on it pooled."""
    population = design.population
    positions = sorted(set(design.positions))
    shares = []
    elsewhere = []
    for position in positions:
        here = [j for j, at in enumerate(design.positions) if at == position]
        shares.append(sum(design.shares[j] for j in here))
        others = [other for j, other in enumerate(design.other_positions) if j in here]
        elsewhere.append(sorted({other for other in others if other is not None}))

    if design.is_scarce:
        windows = served_levels(population, shares, positions)
        intervals = [positions_of(population, served) for served in windows]
    else:
        windows = [[window] for window in pairwise(nearest_cuts(population, positions))]
        middles = [(left + right) / 2 for left, right in pairwise(positions)]
        first, last = population.support
        intervals = [[interval] for interval in pairwise([first, *middles, last])]
    return [
        _DrawnSite(
            position,
            float(shares[i]),
            elsewhere[i],
            windows[i],
            intervals[i],
            COLOURS[i],
            MARKERS[i],
        )
        for i, position in enumerate(positions)
    ]


def _extent(design: Design, sites: list[_DrawnSite]) -> tuple[float, float]:
    if design.bounds is not None:
        return design.bounds
    marked = []
    for site in sites:
        marked += [site.position, *site.elsewhere]
    low, high = view(design.population, marked)
    if low == high:
        room = max(0.5, abs(low) / 1000)
        return low - room, high + room
    return low, high


def _tint(colour: str, strength: float) -> str:
    """The colour mixed with white. Unlike transparency, it hides what is drawn beneath."""
    red, green, blue = 1 - strength * (1 - np.array(to_rgb(colour)))
    return to_hex((red, green, blue))


def _draw_density(axes: Axes, shape: Silhouette, sites: list[_DrawnSite]) -> None:
    axes.fill_between(shape.x, shape.height, color=_UNSERVED_AREA, linewidth=0)
    for site in sites:
        for low, high in site.intervals:
            x, height = shape.between(low, high)
            axes.fill_between(x, height, color=_tint(site.colour, 0.45), linewidth=0, gid="served")
        _, heights = shape.between(site.position, site.position)
        axes.vlines(site.position, 0, heights.max(), color=site.colour, linewidth=1)
    # The outline comes down to the axis at both ends.
    x = np.concatenate([shape.x[:1], shape.x, shape.x[-1:]])
    axes.plot(x, np.pad(shape.height, 1), color="#404040", linewidth=0.7)
    axes.set_ylim(0, shape.ceiling if shape.ceiling > 0 else 1)
    axes.set_ylabel("Density")


def _draw_bands(axes: Axes, sites: list[_DrawnSite]) -> None:
    """Stems have no area to colour, so a band behind them shows how far each site serves."""
    for site in sites:
        for low, high in site.intervals:
            axes.axvspan(low, high, color=_tint(site.colour, 0.13), linewidth=0, gid="served")


def _draw_atoms(axes: Axes, shape: Silhouette, sites: list[_DrawnSite]) -> None:
    """A stem for each atom, stacked from the parts that each site serves and the rest."""
    width = float(np.clip(60 / len(shape.atoms), 1, 4))
    masses = np.diff(shape.atom_levels).ravel()
    stacked = np.zeros(len(masses))

    def stack(shares: Array, colour: str) -> None:
        shown = shares > _LEAST_SHARE
        bottoms = stacked[shown]
        axes.vlines(shape.atoms[shown], bottoms, bottoms + shares[shown], colour, linewidth=width)
        stacked[shown] += shares[shown]

    for site in sites:
        for start, stop in site.windows:
            stack(np.diff(np.clip(shape.atom_levels, start, stop)).ravel(), site.colour)
    stack(masses - stacked, _UNSERVED_ATOM)
    axes.set_ylim(0, 1.05 * masses.max())
    axes.set_ylabel("Share of the agents")
    axes.grid(False)
    if shape.x.size:
        axes.set_ylabel("Share of the agents in a stem")
        axes.spines["right"].set_visible(True)
        axes.spines["bottom"].set_visible(False)


def _mark_sites(axes: Axes, sites: list[_DrawnSite], width: float, is_scarce: bool) -> None:
    """A marker on the axis for each site, and the legend."""
    # Enough decimals to place a site to a thousandth of the picture, at any offset.
    decimals = max(0, 3 - math.floor(math.log10(width) + 0.5))
    on_axis = axes.transData + ScaledTranslation(0, -_AXIS_DROP, axes.figure.dpi_scale_trans)
    entries: list[Artist] = []

    def mark(site: _DrawnSite, position: float, face: str, text: str) -> None:
        number = f"{round(position, decimals):z.15g}".replace("-", "−")
        (marker,) = axes.plot(
            position,
            0,
            linestyle="none",
            marker=site.marker,
            markersize=6,
            markerfacecolor=face,
            markeredgecolor=site.colour,
            transform=on_axis,
            clip_on=False,
            zorder=5,
            label=f"{text} at {number}",
        )
        entries.append(marker)

    for site in sites:
        mark(site, site.position, site.colour, f"Share {site.share:.4g}")
        for other in site.elsewhere:
            if other - site.position > _INVISIBLE * width:
                mark(site, other, "white", "Half of the time")
    if is_scarce:
        entries.append(Patch(facecolor=_UNSERVED_AREA, edgecolor=GREY, lw=0.5, label="Not served"))
    rows = math.ceil(len(entries) / _LEGEND_COLUMNS)
    axes.figure.legend(
        handles=entries,
        loc="outside lower center",
        ncols=math.ceil(len(entries) / rows),
        handlelength=1.2,
        handletextpad=0.5,
        columnspacing=1.5,
    )
