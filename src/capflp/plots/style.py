"""The house style, and the pieces that most figures share."""

from __future__ import annotations

import io
from typing import Any

import matplotlib as mpl
import numpy as np
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from numpy.typing import ArrayLike, NDArray

# Okabe and Ito's palette, which readers with a colour vision deficiency can tell apart.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#8C6D31")
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")
GREY = "#707070"
_DPI = 160

_STYLE: Any = {
    "font.size": 9,
    "axes.titlesize": 9,
    # Left to Matplotlib, a title is placed by measuring every tick again at each drawing.
    "axes.titley": 1.0,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.axisbelow": True,
    "axes.grid": True,
    "grid.color": "#E8E8E8",
    "grid.linewidth": 0.6,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "legend.frameon": False,
    "lines.linewidth": 1.2,
    "lines.markersize": 3,
    "pdf.fonttype": 42,
}


def panels(
    rows: int = 1, columns: int = 1, *, size: tuple[float, float] = (2.6, 2.2), **options: Any
) -> tuple[Figure, NDArray[Any]]:
    """A figure and its axes, of shape (rows, columns). `size` is one panel's, in inches."""
    mpl.rcParams.update(_STYLE)
    figure = Figure(figsize=(size[0] * columns + 0.4, size[1] * rows + 0.6), layout="constrained")
    return figure, figure.subplots(rows, columns, squeeze=False, **options)


def series(
    axes: Axes, x: ArrayLike, y: ArrayLike, half_width: ArrayLike, index: int, label: str
) -> None:
    """The `index`-th line of a panel, with its interval as a band."""
    colour, middle = COLOURS[index % len(COLOURS)], np.asarray(y)
    axes.plot(x, y, color=colour, marker=MARKERS[index % len(MARKERS)], label=label)
    # fill_between would rescale every shared axis at once, which is slow with many panels.
    at = np.asarray(x)
    low, high = np.asarray(middle - half_width), np.asarray(middle + half_width)
    outline_x = np.concatenate([at, at[::-1]])
    outline_y = np.concatenate([low, high[::-1]])
    axes.fill(outline_x, outline_y, color=colour, alpha=0.2, lw=0)


def legend_below(figure: Figure, columns: int | None = None) -> None:
    """One legend for all panels, clear of the data."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries.update(zip(labels, handles, strict=True))
    figure.legend(
        entries.values(), list(entries), loc="outside lower center", ncols=columns or len(entries)
    )


def render(figure: Figure, file_format: str) -> bytes:
    """The figure as png, pdf or svg, with no date or random id, so that its bytes repeat."""
    undated: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}
    layout = figure.get_layout_engine()
    if layout is not None:
        # Once for all formats. Left to `savefig`, it would also draw everything twice.
        figure.set_dpi(_DPI)
        FigureCanvasAgg(figure)
        layout.execute(figure)
        figure.set_layout_engine(None)
    buffer = io.BytesIO()
    with mpl.rc_context({"svg.hashsalt": "capflp"}):
        figure.savefig(buffer, format=file_format, dpi=_DPI, metadata=undated.get(file_format))
    return buffer.getvalue()
