import numpy as np
import pytest
from matplotlib.colors import to_hex

from capflp import Empirical, InputError, Mixture, PiecewiseLinear, design, plot_design
from capflp.plots.style import COLOURS

pytestmark = pytest.mark.filterwarnings("error")

TWO_ISLANDS = PiecewiseLinear([0, 1, 1, 9, 9, 10], [2, 2, 0, 0, 3, 3])


def served_regions(best):
    """The corners of each coloured area under the density."""
    areas = plot_design(best).axes[0].collections
    return [area.get_paths()[0].vertices for area in areas if area.get_gid() == "served"]


def ends(region):
    return region[:, 0].min(), region[:, 0].max()


def area(region):
    return abs(np.trapezoid(region[:, 1], region[:, 0]))


def stems(axes):
    """For each position and colour, the length of that part of the stem."""
    lengths = {}
    for lines in axes.collections:
        for (position, bottom), (_, top) in lines.get_segments():
            lengths[round(position, 9), to_hex(lines.get_color()[0]).upper()] = top - bottom
    return lengths


@pytest.mark.parametrize(
    ("population", "bounds"),
    [("beta(2,6)", None), (TWO_ISLANDS, None), ("normal", (-3, 3))],
    ids=["continuous", "gapped", "truncated"],
)
def test_a_scarce_site_colours_exactly_its_share_around_it(population, bounds):
    best = design(population, [0.3, 0.25], bounds=bounds)
    sites = sorted(zip(best.positions, map(float, best.shares), strict=True))
    for region, (position, share) in zip(served_regions(best), sites, strict=True):
        low, high = ends(region)
        assert (low + high) / 2 == pytest.approx(position, abs=1e-9)
        assert np.ptp(best.population.cdf([low, high])) == pytest.approx(share, abs=1e-9)
        assert area(region) == pytest.approx(share, abs=1e-4)


@pytest.mark.parametrize(
    "population",
    ["beta(0.5,0.5)", "pareto(1.5)", TWO_ISLANDS, np.random.default_rng(0).normal(size=300)],
    ids=["unbounded-density", "long-tail", "gapped", "histogram"],
)
def test_with_enough_capacity_the_colour_changes_midway(population):
    best = design(population, [0.8, 0.7])
    left, right = served_regions(best)
    assert ends(left)[1] == ends(right)[0] == sum(best.positions) / 2


def test_a_jump_in_the_density_is_vertical():
    left, right = served_regions(design(TWO_ISLANDS, [0.8, 0.7]))
    assert (area(left), area(right)) == pytest.approx((0.4, 0.6), abs=1e-5)


def test_a_stem_that_is_served_in_part_is_split():
    axes = plot_design(design(Empirical([0, 1, 5], [1, 6, 3]), [0.65])).axes[0]
    assert stems(axes) == pytest.approx(
        {(1, COLOURS[0]): 0.6, (0, COLOURS[0]): 0.05, (0, "#A8A8A8"): 0.05, (5, "#A8A8A8"): 0.3}
    )


@pytest.mark.parametrize(
    "population",
    [Mixture(["uniform", [0.5]], [3, 1]), [*np.linspace(0, 1, 300), *[0.5] * 100]],
    ids=["mixture", "data"],
)
def test_a_heavy_atom_gets_a_stem_and_leaves_the_density(population):
    best = design(population, [1])
    assert stems(plot_design(best).axes[1]) == pytest.approx({(0.5, COLOURS[0]): 0.25})
    (region,) = served_regions(best)
    assert area(region) == pytest.approx(0.75)


@pytest.mark.parametrize(
    ("positions", "shares", "legend"),
    [
        (
            [19, 20, 26, 27],
            [0.5, 0.9],
            ["Share 0.5 at 19", "Share 0.9 at 20", "Half of the time at 26"],
        ),
        ([2020.25, 2020.25, 2020.5], [0.3, 0.3], ["Share 0.6 at 2020.25", "Not served"]),
        ([-5, -5], [1], ["Share 1 at −5"]),
    ],
)
def test_the_legend_names_each_site(positions, shares, legend):
    figure = plot_design(design(positions, shares))
    assert [text.get_text() for text in figure.legends[0].get_texts()] == legend


def test_bad_arguments_are_explained(tmp_path):
    with pytest.raises(InputError, match="must end in"):
        plot_design(design("uniform", [1]), tmp_path / "design.gif")
    with pytest.raises(InputError, match=r"result of capflp\.design"):
        plot_design("uniform")
