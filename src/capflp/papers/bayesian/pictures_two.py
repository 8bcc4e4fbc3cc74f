"""Pictures of the witnesses with two facilities. Each facility has a colour, as in `on_line`."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from capflp.game.equilibria import equilibrium_assignments
from capflp.limits.scarce_design import best_stable
from capflp.limits.served import Intervals, limit_cost, served_sets
from capflp.papers.bayesian import printed
from capflp.papers.bayesian.claims.cases import TwoFacilities, best_pair
from capflp.papers.bayesian.claims.preliminaries import RankedPair
from capflp.papers.bayesian.claims.search import (
    Algorithm,
    GridSearch,
    both_orders,
    last_allowed_sites,
)
from capflp.papers.bayesian.claims.two import (
    TwoSites,
    cheapest_apart,
    share_between,
    stated_intervals,
)
from capflp.papers.bayesian.equilibria import cheapest_equilibrium
from capflp.papers.bayesian.families import BY_NAME
from capflp.plots.style import COLOURS, GREY, legend_below, panels
from capflp.plots.witnesses import Drawing, Scene, on_line
from capflp.populations import Beta, Population
from capflp.problem import Outcome, Share

_PANEL_SIZE = (5.6, 1.2)
_POINTS = 201
_TRIANGLE_SIZE = 11
# At a shared site the second triangle lies inside the first.
_NESTED_SIZES = (16, 8)
# As a part of the panel's height.
_TRIANGLE_HEIGHT = 0.1
_HOW_TO_READ = "Triangles are facilities, and each serves the agents in its colour."


class _SitesPanel(NamedTuple):
    """Two sites, the agents shaded for each, and the cost W of the limit game there."""

    title: str
    sites: Sequence[float]
    served: list[Intervals]
    cost: float


def stable_close_ranks(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    pair = RankedPair(case["n"], tuple(case["capacities"]), tuple(case["ranks"]))
    positions = [Fraction(index, pair.n - 1) for index in range(pair.n)]
    sites = tuple(positions[rank - 1] for rank in pair.ranks)
    assignments = equilibrium_assignments(positions, sites, pair.capacities)
    scenes = []
    for assignment in assignments:
        welfare = Outcome(sites, assignment).welfare(positions)
        scenes.append(Scene(f"Equilibrium with welfare {welfare}", positions, sites, assignment))
    return Drawing(
        on_line(*scenes),
        f"Every equilibrium for {pair.n} evenly spaced agents, with facilities at the ranks "
        f"{pair.ranks[0]} and {pair.ranks[1]}. Inequality (1) asks for ranks "
        f"{printed.least_rank_gap(pair.n, pair.capacities)} apart, and these are {pair.gap} apart. "
        "But no agent can stand between them and be torn between the two, and the mechanism is "
        "stable on every profile.",
    )


def stated_and_served_intervals(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    facilities = _facilities(case)
    sites = TwoSites(facilities.population, tuple(case["shares"]), tuple(case["percentiles"]))
    played = _play("Who is served", facilities, sites.positions)
    first, second = stated_intervals(sites, printed.inner_ends)
    stated = played._replace(title="The printed intervals", served=[[first], [second]])
    return Drawing(
        _draw(facilities, stated, played),
        f"The printed intervals hold the shares {share_between(sites.population, first):.2f} and "
        f"{share_between(sites.population, second):.2f}, although the facilities serve "
        f"{sites.shares[0]:.2f} and {sites.shares[1]:.2f}. {_HOW_TO_READ}",
    )


def both_orders_of_sites(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    facilities = _facilities(case)
    found = cheapest_apart(facilities, printed.theorem_10_gap)
    apart = _play_at("The best sites that meet inequality (8)", facilities, found.percentiles)
    stable = _best_stable(facilities)
    return Drawing(
        _draw(facilities, apart, stable),
        f"Inequality (8) keeps the larger facility on the left, where the least cost found is "
        f"{apart.cost:.5f}. The optimum has it on the right, is stable, and costs "
        f"{stable.cost:.5f}. {_HOW_TO_READ}",
    )


def stable_optimum(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    facilities = _facilities(case)
    stable = _best_stable(facilities)
    least = cheapest_equilibrium(facilities.population, facilities.shares).cost
    return Drawing(
        _draw(facilities, stable),
        f"For {facilities}, this stable mechanism costs {stable.cost:.5f}, and the least cost at "
        f"any two sites is {least:.5f}. {_HOW_TO_READ}",
    )


def positions_taken_for_percentiles(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    facilities = _facilities(case)
    q1, q2 = facilities.shares
    p1, p2 = printed.theorem_11_percentiles(facilities.population, float(q1), float(q2))
    stated = _play_at("The printed percentiles", facilities, (p1, p2))
    best = _cheapest(facilities)
    return Drawing(
        _draw(facilities, stated, best),
        f"Taken as percentiles, {p1:.3f} and {p2:.3f} put the facilities too far out, and cost "
        f"{stated.cost:.5f}. They are the positions of the optimum, which costs {best.cost:.5f}. "
        f"{_HOW_TO_READ}",
    )


def site_beyond_its_range(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    facilities = _facilities(case)
    best = _best_spaced(facilities)
    _, last_right = last_allowed_sites(facilities, printed.theorem_13_end)
    figure = _draw(facilities, best)
    figure.axes[0].axvline(last_right, color=GREY, ls="--")
    return Drawing(
        figure,
        f"The printed range of the right facility ends at {last_right:.4f}, the dashed line. Its "
        f"best site is beyond that, at {max(best.sites):.4f}. {_HOW_TO_READ}",
    )


def search_in_printed_range(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    found = _searched("Algorithm 1, as printed", case, printed.algorithm_1)
    facilities = _facilities(case)
    best = _best_spaced(facilities)
    return Drawing(
        _draw(facilities, found, best),
        f"The printed range stops the right facility at {found.sites[1]:.3f}, for a cost of "
        f"{found.cost:.5f}. The best spaced sites cost {best.cost:.5f}. {_HOW_TO_READ}",
    )


def search_in_one_order(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    found = _searched("Algorithm 1", case, printed.algorithm_1_as_meant)
    facilities = _facilities(case)
    best = _best_spaced(facilities)
    return Drawing(
        _draw(facilities, found, best),
        f"Algorithm 1 keeps the larger facility on the left, for a cost of {found.cost:.5f}. The "
        f"other order costs {best.cost:.5f}, which is over δ = {case['delta']:g} less. "
        f"{_HOW_TO_READ}",
    )


def search_without_shared_site(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    found = _searched("Algorithm 1, in both orders", case, both_orders)
    facilities = _facilities(case)
    stable = _best_stable(facilities)
    return Drawing(
        _draw(facilities, found, stable),
        f"Spacing pushes the facilities away from the crowd, for a cost of {found.cost:.5f}. Both "
        f"at one site are stable too, and cost {stable.cost:.5f}. {_HOW_TO_READ}",
    )


def printed_pair(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    facilities = TwoFacilities(Beta(case["alpha"], case["beta"]), (case["q1"], case["q2"]))
    published = (case["p1_published"], case["p2_published"])
    stated = _play_at("The printed percentiles", facilities, published)
    best = _best_spaced(facilities)
    p1, p2 = facilities.population.cdf(best.sites)
    return Drawing(
        _draw(facilities, stated, best),
        f"For {facilities}, the printed percentiles {published} cost {stated.cost:.5f}. The spaced "
        f"percentiles ({p1:.3f}, {p2:.3f}) cost {best.cost:.5f}. {_HOW_TO_READ}",
    )


def lasting_gap(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    facilities = _facilities(case)
    stable = _best_stable(facilities)
    best = _cheapest(facilities)
    return Drawing(
        _draw(facilities, stable, best),
        f"In the limit the best stable mechanism costs {stable.cost:.5f} per agent, and an "
        f"equilibrium at other sites {best.cost:.5f}. So the gap to the optimum tends to "
        f"{stable.cost - best.cost:.5f} or more. {_HOW_TO_READ}",
    )


def _facilities(case: dict[str, Any]) -> TwoFacilities:
    first, second = case["shares"]
    return TwoFacilities(BY_NAME[case["population"]], (_share(first), _share(second)))


def _share(stored: float | str) -> Share:
    """A witness holds an exact share as text, such as "1/3"."""
    return Fraction(stored) if isinstance(stored, str) else stored


def _play(title: str, facilities: TwoFacilities, sites: Sequence[float]) -> _SitesPanel:
    population, shares = facilities
    served = served_sets(population, shares, sites)
    return _SitesPanel(title, sites, served, limit_cost(population, shares, sites))


def _play_at(title: str, facilities: TwoFacilities, percentiles: Sequence[float]) -> _SitesPanel:
    return _play(title, facilities, facilities.population.quantile(percentiles).tolist())


def _best_spaced(facilities: TwoFacilities) -> _SitesPanel:
    return _play("The best spaced sites", facilities, best_pair(facilities).positions)


def _best_stable(facilities: TwoFacilities) -> _SitesPanel:
    best = best_stable(facilities.population, facilities.shares)
    return _play("The best stable mechanism", facilities, best.positions)


def _cheapest(facilities: TwoFacilities) -> _SitesPanel:
    best = cheapest_equilibrium(facilities.population, facilities.shares)
    return _play_at("The cheapest equilibrium found", facilities, best.percentiles)


def _searched(title: str, case: dict[str, Any], algorithm: Algorithm) -> _SitesPanel:
    facilities = _facilities(case)
    found = GridSearch(facilities.population, tuple(case["shares"]), case["delta"]).run(algorithm)
    return _play(title, facilities, (found.y1, found.y2))


def _draw(facilities: TwoFacilities, *choices: _SitesPanel) -> Figure:
    """The density once for each choice of sites, with the served agents shaded."""
    population, shares = facilities
    figure, grid = panels(len(choices), size=_PANEL_SIZE, sharex=True)
    everywhere = np.linspace(0, 1, _POINTS)
    for axes, choice in zip(grid[:, 0], choices, strict=True):
        axes.plot(everywhere, population.pdf(everywhere), color="black", lw=0.8)
        is_shared = choice.sites[0] == choice.sites[1]
        for facility, site in enumerate(choice.sites):
            colour = COLOURS[facility]
            _shade(axes, population, choice.served[facility], colour)
            axes.plot(
                site,
                _TRIANGLE_HEIGHT,
                "^",
                transform=axes.get_xaxis_transform(),
                color=colour,
                markeredgecolor="white",
                ms=_NESTED_SIZES[facility] if is_shared else _TRIANGLE_SIZE,
                clip_on=False,
                zorder=3,
                label=f"Facility {facility + 1}, share {shares[facility]}",
            )
        axes.set_title(choice.title, loc="left")
        axes.set(ylabel="Density", xlim=(0, 1), ylim=(0, None))
        axes.grid(visible=False)
    grid[-1, 0].set_xlabel("Position")
    legend_below(figure)
    return figure


def _shade(axes: Axes, population: Population, intervals: Intervals, colour: str) -> None:
    for start, stop in intervals:
        inside = np.linspace(start, stop, _POINTS)
        axes.fill_between(inside, population.pdf(inside), color=colour, alpha=0.35, lw=0)
