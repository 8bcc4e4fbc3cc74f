"""Pictures of the witnesses. Each is computed from its case, by the code that the check uses."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any, SupportsFloat

import numpy as np

from capflp import populations
from capflp.mechanisms.ranking import ranking
from capflp.mechanisms.two_facilities import extended_endpoint
from capflp.optimum.capacitated import capacitated_optimum
from capflp.papers.ranking import printed
from capflp.papers.ranking.cases import Market, Sites, decimals, vector
from capflp.papers.ranking.claims.design import nearest_weights
from capflp.papers.ranking.claims.endpoint import EndpointLie
from capflp.papers.ranking.claims.incentives import FacilitiesAtRanks, untied_lie
from capflp.papers.ranking.claims.limits import adjacent_ranks_cost
from capflp.papers.ranking.claims.uniform import best_in_triangle
from capflp.papers.ranking.optimality import best_erm, cost_at
from capflp.papers.ranking.programme import minimum_apart
from capflp.plots.style import GREY
from capflp.plots.witnesses import Draw, Drawing, Scene, on_density, on_line
from capflp.populations import Population
from capflp.problem import Outcome, enough_seats, written


def _market(case: dict[str, Any]) -> Market:
    return Market(populations.population(case["population"]), vector(*case["shares"]))


def _sites(population: Population, percentiles: Sequence[SupportsFloat]) -> list[float]:
    return population.quantile([float(p) for p in percentiles]).tolist()


def _scene(title: str, positions: Sequence[int], outcome: Outcome) -> Scene:
    return Scene(title, positions, outcome.facilities, outcome.assignment)


def _against_best_erm(
    market: Market, source: str, percentiles: Sequence[SupportsFloat], cost: float
) -> Drawing:
    """The percentiles that `source` gives, beside those of the best feasible ERM."""
    best = best_erm(market.population, market.shares)
    choices = {
        f"{source}: cost {cost:.4g}": _sites(market.population, percentiles),
        f"Best feasible ERM: cost {best.cost:.4g}": best.positions,
    }
    caption = (
        f"With the shares {decimals(market.shares)}, {source} puts the facilities at the "
        f"percentiles {decimals(percentiles)}, where the limit cost is {cost:.4g}. At "
        f"{decimals(best.percentiles)} they pool their seats, and the cost is {best.cost:.4g}."
    )
    return Drawing(on_density(market.population, choices), caption)


def theorem_5_1(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    market = _market(case)
    minimum = minimum_apart(market.population, market.shares)
    return _against_best_erm(market, "Theorem 5.1", minimum.percentiles, minimum.cost)


def theorem_5_3(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    market = _market(case)
    percentiles = printed.theorem_5_3_as_meant(*market.shares)
    cost = cost_at(market.population, percentiles)
    return _against_best_erm(market, "Theorem 5.3", percentiles, cost)


def theorem_5_3_cases(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    population, shares = _market(case)
    stated = printed.theorem_5_3(*shares)
    best = best_in_triangle(*shares)
    cost = float(printed.uniform_cost(*stated))
    least = float(printed.uniform_cost(*best))
    choices = {
        f"As printed: cost {cost:.4g}": _sites(population, stated),
        f"Best: cost {least:.4g}": _sites(population, best),
    }
    caption = (
        f"With the shares {decimals(shares)}, the printed test selects the percentiles "
        f"{decimals(stated)}, at the cost {cost:.4g}. The theorem's own third case, "
        f"{decimals(best)}, costs {least:.4g}."
    )
    return Drawing(on_density(population, choices), caption)


def theorem_5_1_weights(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    population = populations.population(case["population"])
    percentiles = vector(*case["percentiles"])
    weights = nearest_weights(Sites(population, percentiles))
    sites = _sites(population, percentiles)

    figure = on_density(population, {"Sites": sites})
    axes = figure.axes[0]
    for boundary in population.quantile(np.cumsum(weights[:-1])):
        axes.axvline(boundary, color=GREY, ls="--", lw=0.8)
    # Across in positions, and up in fractions of the panel's height.
    mixed_units = axes.get_xaxis_transform()
    for site, weight in zip(sites, weights, strict=True):
        axes.text(site, 0.85, f"η = {weight:.4g}", ha="center", transform=mixed_units)
    caption = (
        "The dashed lines divide the population by its nearest site. The last site has the weight "
        f"{weights[-1]:.4g}, and the printed formula gives {printed.last_weight(weights[:-1]):.4g}."
    )
    return Drawing(figure, caption)


def ranking_cost_5_18(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    market = _market(case)
    median = Fraction(1, 2)
    first_share = market.shares[0]
    at_median = adjacent_ranks_cost(market, median)
    at_first_share = adjacent_ranks_cost(market, first_share)
    choices = {
        f"At {median}: cost {at_median:.3g}": _sites(market.population, [median]),
        f"At {first_share}: cost {at_first_share:.3g}": _sites(market.population, [first_share]),
    }
    caption = (
        "Facilities at adjacent reports meet in the limit. At the median they cost "
        f"{at_median:.3g}. The paper's number is their cost at the percentile {first_share}, which "
        f"is {at_first_share:.3g}."
    )
    return Drawing(on_density(market.population, choices), caption)


def lemma_4_1(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    reports = case["reports"]
    shares = vector(*case["shares"])
    n = len(reports)
    capacities = [enough_seats(share, n) for share in shares]
    optimum = capacitated_optimum(reports, capacities)
    cost = optimum.total_distance(reports) / n

    # A transport may split an agent. Cut into this many pieces, each piece goes whole to one site.
    room = [mass * n for mass in printed.lemma_4_1_bounds(shares, n)]
    pieces_each = math.lcm(*(agents.denominator for agents in room))
    pieces = sorted(reports * pieces_each)
    transport = capacitated_optimum(pieces, [int(agents * pieces_each) for agents in room])
    distance = transport.total_distance(pieces) / len(pieces)

    figure = on_line(
        _scene(f"The optimum with {written(capacities)} seats", reports, optimum),
        _scene(f"The best transport to masses of at most {decimals(shares)}", pieces, transport),
    )
    caption = (
        f"Above, whole seats give the mean distance {cost:.4g}. Below, each agent is drawn as "
        f"{pieces_each} equal pieces. The printed bounds leave room for {decimals(room)} agents, "
        f"so one agent is split between the sites, and the distance is {distance:.4g}."
    )
    return Drawing(figure, caption)


def _truth_above_lie(
    positions: Sequence[int], liar: int, report: int, honest: Outcome, lying: Outcome, why: str
) -> Drawing:
    truth = _scene("All report the truth", positions, honest)
    lie = _scene(f"The agent at {positions[liar]} reports {report}", positions, lying)
    figure = on_line(replace(truth, marked=liar), replace(lie, marked=liar, report=report))
    caption = (
        f"The ringed agent travels {honest.distances(positions)[liar]} with the truth, and "
        f"{lying.distances(positions)[liar]} with the lie at the cross. {why}"
    )
    return Drawing(figure, caption)


def endpoint_truthful(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    lie = EndpointLie(**case)
    honest = extended_endpoint(lie.positions, lie.capacities)
    lying = extended_endpoint(lie.reports, lie.capacities)
    why = (
        "The lie shifts the midpoint of the extreme reports, so the facilities change sides: the "
        f"one with {lie.capacities[0]} seats moves from {honest.facilities[0]} to "
        f"{lying.facilities[0]}."
    )
    return _truth_above_lie(lie.positions, lie.agent - 1, lie.report, honest, lying, why)


def ranking_truthful_iff_two_ranks(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    facilities = FacilitiesAtRanks(case["agents"], tuple(case["capacities"]), tuple(case["ranks"]))
    lie = untied_lie(ranking, facilities)
    if lie is None:
        raise ValueError(f"{facilities}, there is no untied lie to draw.")
    reports = list(lie.positions)
    reports[lie.liar] = lie.report
    honest = ranking(lie.positions, facilities.capacities, ranks=facilities.ranks)
    lying = ranking(reports, facilities.capacities, ranks=facilities.ranks)
    why = (
        f"The facilities stand at the ranks {written(facilities.ranks)} and fill from left to "
        "right, so a lower rank wins a seat on the left."
    )
    return _truth_above_lie(lie.positions, lie.liar, lie.report, honest, lying, why)


def endpoint_sites(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    positions = case["positions"]
    capacities = case["capacities"]
    outcome = extended_endpoint(positions, capacities)
    stated = printed.endpoint_outcomes(positions, *capacities)

    scenes = [_scene("Extended Endpoint", positions, outcome)]
    for number, (larger_site, smaller_site) in enumerate(stated, start=1):
        nearer = [0 if abs(x - larger_site) < abs(x - smaller_site) else 1 for x in positions]
        title = f"The paper's outcome ({number})"
        scenes.append(Scene(title, positions, (larger_site, smaller_site), nearer))
    caption = (
        f"Extended Endpoint puts the capacities {written(capacities)} at "
        f"{written(outcome.facilities)}. The printed outcomes, {written(stated[0])} and "
        f"{written(stated[1])}, each have a facility between the extreme reports. Their agents "
        "are joined to the nearer site."
    )
    return Drawing(on_line(*scenes), caption)


PICTURES: dict[str, Draw] = {
    "ranking-truthful-iff-two-ranks": ranking_truthful_iff_two_ranks,
    "lemma-4.1": lemma_4_1,
    "theorem-5.1": theorem_5_1,
    "theorem-5.1-weights": theorem_5_1_weights,
    "ranking-cost-5-18": ranking_cost_5_18,
    "theorem-5.3": theorem_5_3,
    "theorem-5.3-cases": theorem_5_3_cases,
    "endpoint-truthful": endpoint_truthful,
    "endpoint-sites": endpoint_sites,
}
