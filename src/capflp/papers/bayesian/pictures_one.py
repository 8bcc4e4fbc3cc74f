"""Pictures of the witnesses with one facility. What is printed is dashed, and the truth solid."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from capflp.limits.radius import radius, site_cost
from capflp.limits.scarce_design import best_stable
from capflp.papers.bayesian import printed
from capflp.papers.bayesian.claims.cases import OneFacilityAt
from capflp.papers.bayesian.claims.one import (
    SmallSample,
    limit_welfare,
    plan_welfare,
    sampled_welfare,
    transport_plan,
)
from capflp.papers.bayesian.claims.preliminaries import (
    MedianRule,
    as_position,
    reports_without_the_site,
    served_agents,
)
from capflp.papers.bayesian.claims.radius import Curve, central_slopes, joins, one_sided_slopes
from capflp.papers.bayesian.designs import ROUNDING, welfare_lost
from capflp.papers.bayesian.families import BY_NAME
from capflp.plots.style import GREY, legend_below, panels
from capflp.plots.witnesses import Drawing, Scene, on_line
from capflp.populations import Array, Beta

_SIZE = (5.6, 2.0)
# A curve has so many points, and goes so far to each side of the witness.
_POINTS = 121
_REACH = 0.1


def site_at_no_report(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    rule = MedianRule(case["seats"], tuple(case["fixed_quarters"]))
    reports = reports_without_the_site(rule)
    if reports is None:
        raise ValueError(f"{rule} always chooses a report, so it is no witness.")
    served = served_agents(reports, rule.site(reports), rule.seats)
    assignment = [0 if agent in served else None for agent in range(rule.n)]
    positions = [as_position(report) for report in reports]
    site = as_position(rule.site(reports))
    scene = Scene("The median of the reports and the fixed points", positions, [site], assignment)
    listed = ", ".join(str(position) for position in positions)
    return Drawing(
        on_line(scene),
        f"The agents, as dots, report {listed}. This truthful mechanism opens the facility, the "
        f"triangle, at {site}. Nobody stands there, so it is no percentile mechanism.",
    )


def furthest_and_nearest(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    sample = SmallSample(BY_NAME[case["population"]], case["n"], case["seats"], case["y"])

    def scene(title: str, plan: Array) -> Scene:
        # A plan moves all of an agent's mass 1/n or none of it, but for the solver's error.
        assignment = [0 if mass > 0.5 / sample.n else None for mass in plan]
        return Scene(title, sample.positions.tolist(), [sample.y], assignment)

    greatest = transport_plan(sample, maximum=True)
    least = transport_plan(sample, maximum=False)
    figure = on_line(scene("The maximum, as printed", greatest), scene("The minimum", least))
    return Drawing(
        figure,
        f"The printed maximum seats the {sample.seats} furthest agents, for a welfare of "
        f"{plan_welfare(sample, greatest):.4f} per agent. The minimum seats the nearest, as the "
        f"game does, for {plan_welfare(sample, least):.4f}.",
    )


def slope_of_radius(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    return _slopes(_positioned(case), printed.theorem_1_slope, radius, "radius", "R")


def slope_of_cost(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    return _slopes(_positioned(case), printed.theorem_5_slope, site_cost, "cost", "W")


def _slopes(case: OneFacilityAt, formula: Curve, curve: Curve, name: str, symbol: str) -> Drawing:
    [y] = case.positions
    around = _around(y)
    figure, axes = _against_position(f"Slope of the {name}, {symbol}′(y)")
    true_slopes = central_slopes(curve, case._replace(positions=tuple(around)))
    _printed_and_true(axes, around, formula(case.population, case.q, around), true_slopes)
    [stated] = formula(case.population, case.q, np.array([y]))
    [true] = central_slopes(curve, case)
    _mark(axes, y, [stated, true])
    legend_below(figure)
    return Drawing(
        figure,
        f"The slope of the {name} {symbol} for {case}. At the dots the printed formula gives "
        f"{stated:.4f}, and finite differences of {symbol} give {true:.4f}.",
    )


def corner_of_radius(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    rounded = _positioned(case)
    population, q = rounded.population, rounded.q
    # The stored position has six digits, too few for a finite difference at a corner.
    y = min(joins(population, q), key=lambda join: abs(join - rounded.positions[0]))
    [left], [right] = one_sided_slopes(radius, rounded.at(y))
    around = np.sort(np.append(_around(y), y))
    figure, axes = _against_position("Radius, R(y)")
    axes.plot(around, radius(population, q, around), color="black")
    _mark(axes, y, [float(radius(population, q, y))])
    return Drawing(
        figure,
        f"The radius for {rounded}. At the dot the served interval just reaches an end of [0, 1], "
        f"and the slope jumps from {left:.3f} to {right:.3f}.",
    )


def uniform_cost(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    witness = _positioned(case)
    population, q, [y] = witness
    everywhere = np.linspace(0, 1, _POINTS)
    figure, axes = _against_position("Cost, W(y)")
    stated_costs = [printed.example_1_cost(q, site) for site in everywhere]
    _printed_and_true(axes, everywhere, stated_costs, site_cost(population, q, everywhere))
    stated = printed.example_1_cost(q, y)
    true = float(site_cost(population, q, y))
    _mark(axes, y, [stated, true])
    legend_below(figure)
    return Drawing(
        figure,
        f"The cost for {witness}. The printed formula jumps where its third part begins. At the "
        f"dots it gives {stated:.4f}, and the cost is {true:.4f}.",
    )


def limit_of_welfare(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    witness = _positioned(case)
    population, q, [y] = witness
    everywhere = np.linspace(0, 1, _POINTS)
    costs = site_cost(population, q, everywhere)
    figure, axes = _against_position("Welfare per agent")
    stated_limits = [printed.theorem_9_limit(q, cost) for cost in costs]
    true_limits = [limit_welfare(q, cost) for cost in costs]
    _printed_and_true(axes, everywhere, stated_limits, true_limits)
    stated = printed.theorem_9_limit(q, float(site_cost(population, q, y)))
    sampled = sampled_welfare(population, q, y)
    _mark(axes, y, [stated, sampled])
    legend_below(figure)
    return Drawing(
        figure,
        f"For {witness}, the printed limit q(1 − W) is {stated:.4f}, the upper dot. A large sample "
        f"has the welfare {sampled:.4f}, the lower dot, which lies on the solid curve q − W.",
    )


def printed_percentile(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    population = Beta(case["alpha"], case["beta"])
    q = case["q"]
    published = values["printed"]
    best = best_stable(population, [q])
    optimal = float(best.percentiles[0])

    margin = max(abs(published - optimal), 2 * ROUNDING)
    low = max(min(published, optimal) - margin, 0)
    high = min(max(published, optimal) + margin, 1)
    percentiles = np.linspace(low, high, _POINTS)
    costs = site_cost(population, q, population.quantile(percentiles))
    percent_lost = [100 * welfare_lost(q, cost, best.cost) for cost in costs]

    figure, grid = panels(size=_SIZE)
    axes = grid[0, 0]
    axes.plot(percentiles, percent_lost, color="black")
    axes.axvline(published, color=GREY, ls="--", label="As printed")
    rounds_to_it = (published - ROUNDING, published + ROUNDING)
    axes.axvspan(*rounds_to_it, color=GREY, alpha=0.15, lw=0, label="Rounds to the printed value")
    axes.plot(optimal, 0, "o", color="black", ms=5, label="Optimum")
    axes.set(xlabel="Percentile", ylabel="Welfare lost, in %")
    legend_below(figure)
    return Drawing(
        figure,
        f"The welfare that each percentile loses, for Beta({case['alpha']},{case['beta']}) and "
        f"q = {q}. The optimum is {optimal:.4f}, which does not round to the printed {published}.",
    )


def _positioned(case: dict[str, Any]) -> OneFacilityAt:
    return OneFacilityAt(BY_NAME[case["population"]], case["q"], tuple(case["positions"]))


def _around(y: float) -> Array:
    return np.linspace(max(y - _REACH, 0), min(y + _REACH, 1), _POINTS)


def _against_position(label: str) -> tuple[Figure, Axes]:
    figure, grid = panels(size=_SIZE)
    axes = grid[0, 0]
    axes.set(xlabel="Position of the facility, y", ylabel=label)
    return figure, axes


def _printed_and_true(axes: Axes, y: Array, stated: ArrayLike, true: ArrayLike) -> None:
    axes.plot(y, stated, color=GREY, ls="--", label="As printed")
    axes.plot(y, true, color="black", label="True")


def _mark(axes: Axes, y: float, heights: list[float]) -> None:
    axes.plot([y] * len(heights), heights, "o", color="black", ms=5)
