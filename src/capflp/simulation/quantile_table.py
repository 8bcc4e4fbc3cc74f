"""A population's quantile function as a table, which turns sorted levels into sorted positions.

docs/sampling.md describes the method and its error.
"""

from __future__ import annotations

import numpy as np

from capflp.compiled import kernel
from capflp.populations import Array, Population

# The levels are cut into equal cells. One that its cubic does not fit is cut into equal parts.
_FIRST_CELLS = 1024
_PARTS = 4
_MOST_CUTS = 6
# Cutting stops here, since a quantile function may be rough everywhere.
_MOST_CELLS = 2**16
# Where a cell is looked at, as fractions of its width. The cubic passes through every other point,
# which are Chebyshev's. It is checked at those between, where a smooth function's error peaks.
_POINTS = np.array([0, 0.1, 0.25, 0.5, 0.75, 0.9, 1])
_POWERS = np.vander(_POINTS, 4, increasing=True)
_TO_COEFFICIENTS = np.linalg.inv(_POWERS[::2]).T
# The table gives the quantile of a level that is at most this far from the one asked for.
LEVEL_ERROR = 1e-9
# Beside a kink or a gap, the error between the points can be a few times that at the points.
_CHECKED_ERROR = LEVEL_ERROR / 10
_ROUNDING = 4 * np.finfo(float).eps
# What stands for a cell that is not cut, in place of the index of its first part.
_FITS, _EXACT = 0, -1


class CubicTable:
    """Cubics on cells of levels, each checked against the quantile function.

    Where no cubic fits, as in the far tails and at a gap or a kink, the population's own quantile
    function is called. `exact_share` is the share of the levels for which that happens.
    """

    def __init__(self, population: Population) -> None:
        self._population = population
        coefficients = []
        first_parts = []
        width = 1 / _FIRST_CELLS
        starts = np.arange(_FIRST_CELLS) * width
        cells = 0
        for cuts in range(_MOST_CUTS + 1):
            cubics, fits = _fitted(population, starts, width)
            cells += len(starts)
            misfits = starts[~fits]
            first_part = np.where(fits, _FITS, _EXACT)
            coefficients.append(cubics)
            first_parts.append(first_part)
            self.exact_share = len(misfits) * width
            parts = _PARTS * len(misfits)
            if parts == 0 or cuts == _MOST_CUTS or cells + parts > _MOST_CELLS:
                break
            first_part[~fits] = np.arange(cells, cells + parts, _PARTS)
            width /= _PARTS
            starts = np.add.outer(misfits, np.arange(_PARTS) * width).ravel()
        # A row for each power, which spares the kernel a multiplication for each level.
        self._coefficients = np.concatenate(coefficients).T.copy()
        self._first_part = np.concatenate(first_parts)

    def to_positions(self, levels: Array) -> None:
        """Replace rows of sorted levels, each above 0 and below 1, by their sorted positions."""
        is_left_out = np.zeros(levels.shape, dtype=bool)
        rows = np.flatnonzero(_look_up(levels, self._coefficients, self._first_part, is_left_out))
        if len(rows) > 0:
            unfinished = levels[rows]
            left_out = is_left_out[rows]
            unfinished[left_out] = self._population.quantile(unfinished[left_out])
            levels[rows] = np.sort(unfinished, axis=1)


def _fitted(population: Population, starts: Array, width: float) -> tuple[Array, Array]:
    """Each cell's cubic, in the fraction of the cell passed, and whether it fits."""
    # The levels 0 and 1 may lie at infinity. Their cells then get NaN, and do not fit.
    with np.errstate(all="ignore"):
        x = population.quantile(np.add.outer(starts, _POINTS * width))
        # Measured from the cell's start, an atom's cubic is exactly constant.
        rise = x - x[:, :1]
        cubics = rise[:, ::2] @ _TO_COEFFICIENTS
        error = np.abs(cubics @ _POWERS.T - rise).max(axis=1)
        cubics[:, 0] = x[:, 0]
        # An error in the position is the slope times an error in the level.
        least_slope = (np.diff(x) / (np.diff(_POINTS) * width)).min(axis=1)
        rounding = _ROUNDING * np.abs(x).max(axis=1)
        is_close = error <= _CHECKED_ERROR * least_slope + rounding
    jumps = population.jumps
    has_gap = np.searchsorted(jumps, starts) < np.searchsorted(jumps, starts + width, side="right")
    return cubics, is_close & np.isfinite(x).all(axis=1) & ~has_gap


@kernel
def _look_up(levels: Array, coefficients: Array, first_part: Array, is_left_out: Array) -> Array:
    """Replace the levels that have a cubic, and mark the others. Says which rows have a mark."""
    trials, agents = levels.shape
    has_mark = np.zeros(trials, np.bool_)
    for trial in range(trials):
        row = levels[trial]
        previous = -np.inf
        for i in range(agents):
            passed = row[i] * _FIRST_CELLS
            # Unsigned, so that Numba need not allow for an index that counts from the end.
            cell = np.uint32(passed)
            passed -= cell
            if first_part[cell] != _FITS:
                while first_part[cell] > 0:
                    passed *= _PARTS
                    part = int(passed)
                    passed -= part
                    cell = np.uint32(first_part[cell] + part)
                if first_part[cell] == _EXACT:
                    is_left_out[trial, i] = True
                    has_mark[trial] = True
                    continue
            x = coefficients[3, cell] * passed + coefficients[2, cell]
            x = (x * passed + coefficients[1, cell]) * passed + coefficients[0, cell]
            # Rounding must not put two neighbours out of order.
            previous = x if x > previous else previous
            row[i] = previous
    return has_mark


class AtomTable:
    """The quantile function of a population made of atoms, with no error.

    The levels are cut into equal cells, and each cell knows its first atom. There are more cells
    than atoms, so on average a search from there takes less than one step.
    """

    def __init__(self, population: Population) -> None:
        self._ends = np.append(population.steps[1:-1], 1.0)
        self._atoms = np.asarray(population.quantile(self._ends), dtype=float)
        # A power of two, so that a level's cell is found without rounding.
        cells = max(_FIRST_CELLS, 2 ** len(self._atoms).bit_length())
        self._first_atom = np.searchsorted(self._ends, np.arange(cells) / cells)

    def to_positions(self, levels: Array) -> None:
        """Replace rows of sorted levels, each above 0 and below 1, by their sorted positions."""
        _find_atoms(levels, self._ends, self._atoms, self._first_atom)


@kernel
def _find_atoms(levels: Array, ends: Array, atoms: Array, first_atom: Array) -> None:
    for row in levels:
        for i in range(len(row)):
            atom = first_atom[int(row[i] * len(first_atom))]
            while ends[atom] < row[i]:
                atom += 1
            row[i] = atoms[atom]
