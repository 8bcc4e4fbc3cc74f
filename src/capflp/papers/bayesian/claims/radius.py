"""The radius R and the cost W of one facility, and their derivatives: section 3.1."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, search
from capflp.limits.radius import cost_slope, radius, radius_slope, site_cost
from capflp.papers.bayesian import printed
from capflp.papers.bayesian.claims.cases import (
    COST,
    DENSITY,
    EXACT,
    RADIUS,
    OneFacilityAt,
    counted,
    meets_assumptions,
    positioned_cases,
)
from capflp.papers.bayesian.families import BETA_6_2, TRIANGULAR, UNIFORM
from capflp.populations import Array, Population

claims = ClaimSet("bayesian")
# From the population, the share q and positions y to a value at each y.
Curve: TypeAlias = Callable[[Population, float, Array], Array]

# The step of a finite difference, and how far such a difference may be from the slope.
_STEP = 1e-7
_SLOPE_TOLERANCE = 1e-4
# Slopes from the left and from the right that differ by more than this make a corner.
_CORNER = 10 * _SLOPE_TOLERANCE


def one_sided_slopes(curve: Curve, case: OneFacilityAt) -> tuple[Array, Array]:
    """The finite differences from the left and from the right, at each position."""
    y = np.array(case.positions)
    before, here, after = curve(case.population, case.q, np.stack([y - _STEP, y, y + _STEP]))
    return (here - before) / _STEP, (after - here) / _STEP


def central_slopes(curve: Curve, case: OneFacilityAt) -> Array:
    return np.mean(one_sided_slopes(curve, case), axis=0)


def _wrong_slope(case: OneFacilityAt, formula: Curve, curve: Curve) -> Witness | None:
    slopes = central_slopes(curve, case)
    stated_slopes = formula(case.population, case.q, np.array(case.positions))
    for y, stated, true in zip(case.positions, stated_slopes, slopes, strict=True):
        agrees = abs(stated - true) < _SLOPE_TOLERANCE  # False for NaN too.
        if not agrees:
            text = f"For {case.at(y)}, the formula gives {stated:.4f} and the slope is {true:.4f}."
            return Witness(case.at(y), text, {"printed": stated, "true": round(true, 6)})
    return None


def _mass_within(population: Population, y: Array, r: Array) -> Array:
    """μ[y − r, y + r], the left side of equation (3) of bayesian."""
    return population.cdf(y + r) - population.cdf(y - r)


@claims.add(
    "theorem-1-radius",
    place="Theorem 1, section 3.1",
    statement=f"For {DENSITY}, and 0 < q < 1, exactly one R(y) gives [y − R, y + R] the mass q, "
    "and R is continuous on [0, 1].",
    hypotheses=meets_assumptions,
    cases=positioned_cases,
    reading="The theorem allows q = 1, where any large radius will do. Section 2 assumes q < 1.",
)
def theorem_1_radius(cases: list[OneFacilityAt], reach: Curve = radius) -> Finding:
    """A smaller radius must hold less and a larger one more, and R must move no faster than y."""

    def fails(case: OneFacilityAt) -> Witness | None:
        y = np.array(case.positions)
        r = reach(case.population, case.q, y)
        less = _mass_within(case.population, y, r - _STEP)
        more = _mass_within(case.population, y, r + _STEP)
        if not ((less < case.q) & (case.q < more)).all():
            return Witness(case, f"For {case}, the radius is not the only one with the mass q.")
        if (np.abs(np.diff(r)) > np.abs(np.diff(y)) + EXACT).any():
            return Witness(case, f"For {case}, the radius moves faster than the facility.")
        return None

    return judge(witness=search(cases, fails), evidence="numeric", scope=f"{counted(cases)}.")


@claims.add(
    "theorem-1",
    place="Theorem 1, section 3.1",
    statement=f"For {DENSITY}, {RADIUS}. Then R′(y) is −1 for y ≤ F⁻¹(q/2), 1 for "
    "y ≥ F⁻¹(1 − q/2), and (f(y − R) − f(y + R)) / (f(y + R) + f(y + R)) between them.",
    hypotheses=meets_assumptions,
    cases=positioned_cases,
    preferred=OneFacilityAt(BETA_6_2, 0.5, (0.7,)),
)
def theorem_1(cases: list[OneFacilityAt], formula: Curve = printed.theorem_1_slope) -> Finding:
    """Compares the formula with finite differences of the radius."""
    return judge(
        witness=search(cases, lambda case: _wrong_slope(case, formula, radius)),
        evidence="numeric",
        scope=f"Finite differences in {counted(cases)}.",
        correction=Correction(
            f"For {DENSITY}, {RADIUS}. Then R′(y) is −1 for y < F⁻¹(q)/2, 1 for "
            "y > (1 + F⁻¹(1 − q))/2, and (f(y − R) − f(y + R)) / (f(y − R) + f(y + R)) between "
            "them. The paper's proof derives just this.",
            cases,
            lambda case: _wrong_slope(case, radius_slope, radius),
            slip=True,
        ),
    )


def joins(population: Population, q: float) -> tuple[float, float]:
    """The positions at which the served interval just reaches 0, and just reaches 1.

    Ours: they are the midpoints of [0, F⁻¹(q)] and of [F⁻¹(1 − q), 1].
    """
    left = float(population.quantile(q)) / 2
    right = (1 + float(population.quantile(1 - q))) / 2
    return left, right


def cases_with_joins() -> list[OneFacilityAt]:
    return [
        OneFacilityAt(population, q, (*positions, *joins(population, q)))
        for population, q, positions in positioned_cases()
    ]


def _without_joins(case: OneFacilityAt) -> OneFacilityAt:
    corners = joins(case.population, case.q)
    return case._replace(positions=tuple(y for y in case.positions if y not in corners))


@claims.add(
    "theorem-1-differentiable",
    place="Theorem 1, section 3.1",
    statement=f"For {DENSITY}, {RADIUS}. Then R is differentiable on all of (0, 1).",
    hypotheses=meets_assumptions,
    cases=cases_with_joins,
    preferred=OneFacilityAt(TRIANGULAR, 0.2, joins(TRIANGULAR, 0.2)[:1]),
    reading="We count the missing word 'piecewise' as a slip: the theorem's own formula has three "
    "parts, and the radius in Example 1 has corners where they join.",
)
def theorem_1_differentiable(cases: list[OneFacilityAt], reach: Curve = radius) -> Finding:
    """Compares the slopes from the left and from the right."""

    def corner(case: OneFacilityAt) -> Witness | None:
        from_left, from_right = one_sided_slopes(reach, case)
        for y, left, right in zip(case.positions, from_left, from_right, strict=True):
            if abs(left - right) > _CORNER:
                text = (
                    f"For {case.at(y)}, the slope of R is {left:.3f} from the left and "
                    f"{right:.3f} from the right."
                )
                return Witness(case.at(y), text, {"left": round(left, 3), "right": round(right, 3)})
        return None

    return judge(
        witness=search(cases, corner),
        evidence="numeric",
        scope=f"One-sided differences in {counted(cases)}.",
        correction=Correction(
            f"For {DENSITY}, {RADIUS}. Then R is differentiable on (0, 1) except perhaps at "
            "F⁻¹(q)/2 and (1 + F⁻¹(1 − q))/2, where that interval reaches an end of [0, 1].",
            [_without_joins(case) for case in cases],
            corner,
            slip=True,
        ),
    )


def _is_uniform(case: OneFacilityAt) -> bool:
    return meets_assumptions(case) and case.population.name == UNIFORM.name


def mended_example_1(q: float, y: float) -> float:
    """Ours: the uniform density is symmetric, so W(y) = W(1 − y)."""
    return printed.example_1_cost(q, min(y, 1 - y))


@claims.add(
    "example-1",
    place="Example 1, section 3.1",
    statement=f"For uniform agents, {COST}. It is (y² + (q − y)²)/2 for y < q/2, q²/4 for "
    "q/2 ≤ y ≤ 1 − q/2, and ((q − y)² + (1 − y)²)/2 beyond.",
    hypotheses=_is_uniform,
    cases=positioned_cases,
    preferred=OneFacilityAt(UNIFORM, 0.2, (0.95,)),
)
def example_1(
    cases: list[OneFacilityAt], formula: Callable[[float, float], float] = printed.example_1_cost
) -> Finding:
    """Compares the formula with the integral."""

    def differs(case: OneFacilityAt, formula: Callable[[float, float], float]) -> Witness | None:
        costs = site_cost(case.population, case.q, case.positions)
        for y, true in zip(case.positions, costs, strict=True):
            stated = formula(case.q, y)
            if abs(stated - true) > EXACT:
                text = f"For {case.at(y)}, the formula gives {stated:.4f} and W is {true:.4f}."
                return Witness(case.at(y), text, {"printed": stated, "true": true})
        return None

    return judge(
        witness=search(cases, lambda case: differs(case, formula)),
        evidence="numeric",
        scope=f"{sum(len(case.positions) for case in cases)} pairs of a share and a position.",
        correction=Correction(
            f"For uniform agents, {COST}. It is (y² + (q − y)²)/2 for y < q/2, q²/4 for "
            "q/2 ≤ y ≤ 1 − q/2, and ((q − 1 + y)² + (1 − y)²)/2 beyond.",
            cases,
            lambda case: differs(case, mended_example_1),
            slip=True,
        ),
    )


@claims.add(
    "theorem-5",
    place="Theorem 5, section 3.1",
    statement=f"For {DENSITY}, {RADIUS}, and {COST}. Then W′(y) = 2R(y)R′(y) − Δ(y), where "
    "Δ(y) = F(y + R) + F(y − R) − 2F(y).",
    hypotheses=meets_assumptions,
    cases=positioned_cases,
    preferred=OneFacilityAt(TRIANGULAR, 0.2, (0.5,)),
    reading="It is no typo: the proof derives the term 2RR′, by leaving the density out of two "
    "integrals, and nearly every cell of Table 2 is a root of this formula.",
    script=True,
)
def theorem_5(cases: list[OneFacilityAt], formula: Curve = printed.theorem_5_slope) -> Finding:
    """Compares the formula, given the true R′, with finite differences of the cost."""
    return judge(
        witness=search(cases, lambda case: _wrong_slope(case, formula, site_cost)),
        evidence="numeric",
        scope=f"Finite differences in {counted(cases)}.",
        correction=Correction(
            f"For {DENSITY}, {RADIUS}, and {COST}. Then W′(y) = 2F(y) − F(y − R) − F(y + R). The "
            "agents gained at one end and lost at the other are equally many and equally far.",
            cases,
            lambda case: _wrong_slope(case, cost_slope, site_cost),
        ),
    )
