import numpy as np
import pytest

from capflp.populations import (
    Beta,
    Empirical,
    Mixture,
    PiecewiseLinear,
    Rescaled,
    Truncated,
    population,
)
from capflp.simulation.quantile_table import LEVEL_ERROR, AtomTable, CubicTable

ISLANDS = PiecewiseLinear([0, 1, 1, 9, 9, 10], [1, 1, 0, 0, 2, 2])
POPULATIONS = {
    "smooth": Beta(6, 2),
    "unbounded density": Beta(0.3, 0.5),
    "unbounded support": population("normal"),
    "heavy tail": population("pareto(1.2)"),
    "tabulated family": population("exponnorm(1.5)"),
    "gap": ISLANDS,
    "narrow islands": PiecewiseLinear([0, 1e-7, 1e-7, 1, 1, 1 + 1e-7], [0, 1, 0, 0, 1, 3]),
    "kinks": PiecewiseLinear([0, 1, 1, 2, 3], [1, 1, 2, 0, 1]),
    "atoms in a density": Mixture([[0, 0.3, 0.3, 2], "beta(2,2)"], [1, 2]),
    "truncated": Rescaled(Truncated(population("normal"), -1, 3), 5, 0.01),
}


def looked_up(table, levels):
    positions = np.array(levels, ndmin=2)
    table.to_positions(positions)
    return positions[0]


@pytest.mark.parametrize("name", POPULATIONS)
def test_a_position_is_the_quantile_of_a_level_close_by(name):
    crowd = POPULATIONS[name]
    rng = np.random.default_rng(0)
    rough = np.concatenate([[0, 1, 1 / 5, 3 / 5], crowd.jumps, crowd.cdf([0.3 - 1e-12, 0.3, 1])])
    offsets = np.geomspace(1e-12, 1e-2, 150)
    near_rough = np.add.outer(rough, np.concatenate([-offsets, offsets])).ravel()
    levels = np.sort(np.concatenate([rng.random(3000), near_rough]))
    levels = levels[(levels > 0) & (levels < 1)]

    table = CubicTable(crowd)
    positions = looked_up(table, levels)
    rounding = 1e-14 * np.abs(positions)
    assert (positions >= crowd.quantile(levels - LEVEL_ERROR) - rounding).all()
    assert (positions <= crowd.quantile(levels + LEVEL_ERROR) + rounding).all()
    assert (np.diff(positions) >= 0).all()
    # Calling the quantile function for every level would pass the checks above too.
    assert table.exact_share < 1e-4


def test_nobody_stands_in_a_gap_and_the_far_tails_are_exact():
    beside_gap = 1 / 3 + np.linspace(-1e-6, 1e-6, 1001)
    positions = looked_up(CubicTable(ISLANDS), beside_gap)
    assert ((positions <= 1) | (positions >= 9)).all()
    normal = population("normal")
    tails = [1e-15, 1e-8, 1 - 1e-8, 1 - 1e-15]
    np.testing.assert_array_equal(looked_up(CubicTable(normal), tails), normal.quantile(tails))


def test_a_quantile_function_that_is_rough_everywhere_is_called_itself():
    rng = np.random.default_rng(0)
    jagged = PiecewiseLinear(np.arange(200_000), 1 + rng.random(200_000))
    table = CubicTable(jagged)
    levels = np.sort(rng.random(1000))
    assert table.exact_share > 0.9
    np.testing.assert_allclose(jagged.cdf(looked_up(table, levels)), levels, atol=LEVEL_ERROR)


@pytest.mark.parametrize("atoms", [1, 4, 5000])
def test_atoms_are_found_exactly(atoms):
    rng = np.random.default_rng(atoms)
    data = Empirical(rng.normal(size=atoms), 0.001 + rng.random(atoms) ** 8)
    levels = np.sort(np.concatenate([rng.random(5000), data.steps[1:-1]]))
    np.testing.assert_array_equal(looked_up(AtomTable(data), levels), data.quantile(levels))
