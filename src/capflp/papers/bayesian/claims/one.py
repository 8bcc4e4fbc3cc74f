"""The welfare of one facility in the limit, and its best percentile: sections 1 and 3."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np
from scipy.integrate import quad
from scipy.optimize import linprog

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, only, search
from capflp.limits.radius import site_cost
from capflp.limits.scarce_design import ScarceDesign, best_stable, scarce_optimum
from capflp.papers.bayesian import families, printed
from capflp.papers.bayesian.claims.cases import (
    COST,
    DENSITY,
    EXACT,
    POSITIONS,
    OneFacility,
    OneFacilityAt,
    counted,
    is_scarce,
    one_facility_cases,
)
from capflp.papers.bayesian.families import ALL, NON_IDENTICAL, SHARES, TRIANGULAR, in_words
from capflp.populations import Array, Population
from capflp.problem import rank_of, scarce_seats
from capflp.simulation.monte_carlo import stream
from capflp.simulation.welfare_kernels import welfare

claims = ClaimSet("bayesian")
# From the share and the cost W to the welfare per agent.
Limit: TypeAlias = Callable[[float, float], float]
# The percentiles of which a theorem says that one is optimal.
Candidates: TypeAlias = Callable[[OneFacility], Sequence[float]]

_MANY = 200_000
# A little over 1/√n + 3/n, which bounds a sample's expected error: see docs/papers/bayesian.md.
_TOLERANCE = 0.003
_MOTIVATION = OneFacility(TRIANGULAR, 0.2)
_OPTIMAL = "maximises the limit welfare of one facility that serves the share q of the agents"


@cache
def _best(case: OneFacility) -> ScarceDesign:
    return best_stable(case.agents, [case.q])


@lru_cache(maxsize=1)
def _large_sample(agents: Population) -> Array:
    return np.sort(agents.sample(stream(0, agents.name), 1, _MANY)[0])


def _cost_at(case: OneFacility, percentiles: Sequence[float] | Array) -> Array:
    return site_cost(case.agents, case.q, case.agents.quantile(percentiles))


@claims.add(
    "motivating-example",
    place="Section 1",
    statement="With the density 2(1 − x) and seats for a fifth of the agents, a facility at the "
    "first decile has a higher limit welfare than one at the median.",
    hypotheses=only(_MOTIVATION),
    cases=lambda: [_MOTIVATION],
    reading="We judge the comparison. The printed welfares, about 0.20 and 0.19, come from "
    "positions and radii that were first rounded to two decimals.",
)
def motivating_example(cases: list[OneFacility], rival: float = 0.1) -> Finding:
    """Computes both welfares in the limit."""
    [case] = cases
    at_rival, at_median = case.q - _cost_at(case, [rival, 0.5])
    text = f"The welfare per agent tends to {at_rival:.4f}, and to {at_median:.4f} at the median."
    witness = None if at_rival > at_median else Witness(case, text)
    return judge(witness=witness, evidence="numeric", scope=text)


class SmallSample(NamedTuple):
    agents: Population
    n: int
    seats: int
    y: float


def small_samples() -> list[SmallSample]:
    return [SmallSample(agents, 20, seats, 0.4) for agents, seats in product(ALL, (4, 10, 16))]


@claims.add(
    "theorem-2",
    place="Theorem 2, section 3.1",
    statement="A facility at y with qn seats for n agents has the welfare per agent "
    "q − max Σ πᵢ|xᵢ − y|, where the maximum is over the plans with 0 ≤ πᵢ ≤ 1/n and Σ πᵢ = q.",
    hypotheses=lambda case: 0 < case.seats < case.n,
    cases=small_samples,
    reading="As in the proof, welfare is per agent and qn is a whole number.",
)
def theorem_2(cases: list[SmallSample], maximum: bool = True) -> Finding:
    """Solves the transport problem as a linear programme, and compares with the game's welfare."""

    def differs(case: SmallSample, maximum: bool) -> Witness | None:
        agents, n, seats, y = case
        distances = np.abs(agents.sample(stream(0, agents.name), 1, n)[0] - y)
        objective = -distances if maximum else distances
        plan = linprog(objective, A_eq=np.ones((1, n)), b_eq=[seats / n], bounds=(0, 1 / n)).x
        stated, true = seats / n - plan @ distances, (1 - np.sort(distances)[:seats]).sum() / n
        if abs(stated - true) < 1e-7:
            return None
        text = (
            f"For a sample of {n} from {in_words(agents)}, with {seats} seats at {y}, the formula "
            f"gives {stated:.4f} and the welfare is {true:.4f}."
        )
        return Witness(case, text, {"printed": stated, "true": true})

    return judge(
        witness=search(cases, lambda case: differs(case, maximum)),
        evidence="numeric",
        scope=f"A linear programme in {counted(cases)}.",
        correction=Correction(
            "A facility at y with qn seats for n agents has the welfare per agent "
            "q − min Σ πᵢ|xᵢ − y|, over the plans with 0 ≤ πᵢ ≤ 1/n and Σ πᵢ = q. The paper's "
            "proof and its definition of the Wasserstein distance have this minimum.",
            cases,
            lambda case: differs(case, maximum=False),
            slip=True,
        ),
    )


def limit_welfare(q: float, cost: float) -> float:
    return q - cost


def sampled_cases(family: Sequence[Population] = ALL) -> list[OneFacilityAt]:
    return [OneFacilityAt(agents, q, (0.1, 0.5, 0.8)) for agents, q in product(family, SHARES)]


def _misses_limit(case: OneFacilityAt, limit: Limit) -> Witness | None:
    seats = scarce_seats(case.q, _MANY)
    for y, cost in zip(case.positions, site_cost(*case), strict=True):
        nearest = np.partition(np.abs(_large_sample(case.agents) - y), seats)[:seats]
        stated, true = limit(case.q, cost), (1 - nearest).sum() / _MANY
        if abs(stated - true) > _TOLERANCE:
            text = (
                f"For {case.at(y)}, the formula gives {stated:.3f}. A sample of {_MANY:,} has the "
                f"welfare {true:.3f} per agent."
            )
            return Witness(case.at(y), text, {"printed": stated, "true": true})
    return None


def _sampled_scope(cases: Sequence[OneFacility | OneFacilityAt]) -> str:
    return f"Fixed samples of {_MANY:,} agents, to within {_TOLERANCE}, in {counted(cases)}."


@claims.add(
    "theorem-3",
    place="Theorem 3, section 3.1",
    statement=f"For independent agents with {DENSITY}, the expected welfare per agent of a "
    f"facility at y with ⌊qn⌋ seats tends to q − W(y). Here {COST}.",
    hypotheses=is_scarce,
    cases=sampled_cases,
)
def theorem_3(cases: list[OneFacilityAt], limit: Limit = limit_welfare) -> Finding:
    """Compares the limit with the welfare of a large sample."""
    return judge(
        witness=search(cases, lambda case: _misses_limit(case, limit)),
        evidence="numeric",
        scope=_sampled_scope(cases),
    )


def _percentile_of_minimiser(case: OneFacility) -> float:
    return float(_best(case).percentiles[0])


@claims.add(
    "theorem-4",
    place="Theorem 4, section 3.1",
    statement=f"For {DENSITY}, {COST}. Then W has a minimiser y, and the percentile mechanism "
    "with p = F(y) has the same welfare per agent as the optimum in the limit.",
    hypotheses=is_scarce,
    cases=one_facility_cases,
)
def theorem_4(
    cases: list[OneFacility], percentile: Callable[[OneFacility], float] = _percentile_of_minimiser
) -> Finding:
    """Runs the mechanism on a large sample against that sample's optimum, and compares limits."""

    def falls_short(case: OneFacility) -> Witness | None:
        p, sample = percentile(case), _large_sample(case.agents)[None]
        optimal, achieved = welfare(sample, [[scarce_seats(case.q, _MANY)]], [[rank_of(p, _MANY)]])
        gap = (optimal - achieved).item() / _MANY
        gap_in_limit = _cost_at(case, [p]).item() - scarce_optimum(case.agents, [case.q]).cost
        if gap <= _TOLERANCE and gap_in_limit <= EXACT:
            return None
        text = (
            f"For {case}, the percentile {p:.4f} loses {gap:.5f} per agent in a large sample and "
            f"{gap_in_limit:.5f} in the limit."
        )
        return Witness(case, text, {"gap": gap, "gap in the limit": gap_in_limit})

    return judge(
        witness=search(cases, falls_short),
        evidence="numeric",
        scope=_sampled_scope(cases),
    )


def _half(q: float) -> float:
    return q / 2


@claims.add(
    "lemma-1",
    place="Lemma 1, section 3.2",
    statement=f"For {DENSITY}, {COST}. Every minimiser of W lies between F⁻¹(q/2) and "
    "F⁻¹(1 − q/2).",
    hypotheses=is_scarce,
    cases=one_facility_cases,
)
def lemma_1(cases: list[OneFacility], margin: Callable[[float], float] = _half) -> Finding:
    """The minimiser found must lie inside, and a grid of percentiles outside must cost more."""

    def outside(case: OneFacility) -> Witness | None:
        low, best = margin(case.q), _best(case)
        below = np.linspace(0, low, 20, endpoint=False)
        found_outside = not low - 1e-6 <= best.percentiles[0] <= 1 - low + 1e-6
        if found_outside or _cost_at(case, np.append(below, 1 - below)).min() <= best.cost:
            return Witness(case, f"For {case}, W is least outside [{low:g}, {1 - low:g}].")
        return None

    return judge(witness=search(cases, outside), evidence="numeric", scope=f"{counted(cases)}.")


def _one_is_optimal(cases: list[OneFacility], candidates: Candidates) -> Finding:
    def beaten(case: OneFacility) -> Witness | None:
        stated, least = _cost_at(case, candidates(case)).min(), _best(case).cost
        if stated <= least + EXACT:
            return None
        text = f"For {case}, the stated choice costs {stated:.5f} and the best {least:.5f}."
        return Witness(case, text, {"printed": stated, "true": least})

    scope = f"Against a search over all percentiles, in {counted(cases)}."
    return judge(witness=search(cases, beaten), evidence="numeric", scope=scope)


def _left_end(case: OneFacility) -> list[float]:
    return [case.q / 2]


def _median(case: OneFacility) -> list[float]:
    return [0.5]


def _ends(case: OneFacility) -> list[float]:
    if families.is_symmetric(case.agents):
        return [case.q / 2]
    return [case.q / 2, 1 - case.q / 2]


def _is_symmetric_peak(case: OneFacility) -> bool:
    agents = case.agents
    return is_scarce(case) and families.is_symmetric(agents) and families.is_single_peaked(agents)


@claims.add(
    "theorem-6",
    place="Theorem 6, section 3.2",
    statement=f"For a non-increasing density on [0, 1], the percentile q/2 {_OPTIMAL}.",
    hypotheses=lambda case: is_scarce(case) and families.is_non_increasing(case.agents),
    cases=one_facility_cases,
)
def theorem_6(cases: list[OneFacility], candidates: Candidates = _left_end) -> Finding:
    """Compares the cost at q/2 with the least cost."""
    return _one_is_optimal(cases, candidates)


@claims.add(
    "theorem-7",
    place="Theorem 7, section 3.2",
    statement="For a symmetric density on [0, 1] that rises and then falls, the median "
    f"{_OPTIMAL}.",
    hypotheses=_is_symmetric_peak,
    cases=one_facility_cases,
    reading="The paper defines single-peaked by a unique maximum, which would allow lower peaks "
    "beside it and make the theorem false. Its proof and its examples use the usual meaning.",
)
def theorem_7(cases: list[OneFacility], candidates: Candidates = _median) -> Finding:
    """Compares the cost at the median with the least cost."""
    return _one_is_optimal(cases, candidates)


@claims.add(
    "theorem-8",
    place="Theorem 8, section 3.2",
    statement="For a density on [0, 1] that falls and then rises, one of the percentiles q/2 and "
    f"1 − q/2 {_OPTIMAL}. If the density is symmetric, q/2 does.",
    hypotheses=lambda case: is_scarce(case) and families.is_single_dipped(case.agents),
    cases=one_facility_cases,
    reading="The paper defines single-dipped by a unique minimum, which would allow inner peaks "
    "and make the theorem false. Its proof spells out the usual meaning.",
)
def theorem_8(cases: list[OneFacility], candidates: Candidates = _ends) -> Finding:
    """Compares the cost at the better end with the least cost."""
    return _one_is_optimal(cases, candidates)


_TYPES = (
    "If each agent draws a type and then a position from that type's distribution, the expected "
    "welfare per agent of a facility at y with ⌊qn⌋ seats tends to"
)


@claims.add(
    "theorem-9",
    place="Theorem 9, section 3.3",
    statement=f"{_TYPES} q(1 − W(y)). Here f is the density of the mixture, and {COST}.",
    hypotheses=is_scarce,
    cases=lambda: sampled_cases([NON_IDENTICAL]),
    reading="The Wasserstein distance is that of Theorem 3. Divided by q, it would make this "
    "formula right and that one wrong.",
)
def theorem_9(cases: list[OneFacilityAt], limit: Limit = printed.theorem_9_limit) -> Finding:
    """Compares the limit with the welfare of a large sample, which is drawn type by type."""
    return judge(
        witness=search(cases, lambda case: _misses_limit(case, limit)),
        evidence="numeric",
        scope=_sampled_scope(cases),
        correction=Correction(
            f"{_TYPES} q − W(y). Here f is the density of the mixture, and {COST}.",
            cases,
            lambda case: _misses_limit(case, limit_welfare),
            slip=True,
        ),
    )


class DensityAt(NamedTuple):
    x: float


@claims.add(
    "equation-10",
    place="Equation (10), section 5.2",
    statement="If θ has the density 3θ² on [0, 1] and an agent is uniform on [0, θ], the agent's "
    "density is 3(1 − x²)/2 on [0, 1].",
    hypotheses=lambda case: 0 <= case.x <= 1,
    cases=lambda: map(DensityAt, POSITIONS),
)
def equation_10(
    cases: list[DensityAt], density: Callable[[float], Array] = NON_IDENTICAL.pdf
) -> Finding:
    """Integrates over the types θ ≥ x by quadrature."""

    def differs(case: DensityAt) -> Witness | None:
        stated, true = float(density(case.x)), quad(lambda t: 3 * t**2 / t, case.x, 1)[0]
        if abs(stated - true) <= EXACT:
            return None
        text = f"At x = {case.x:g} the formula gives {stated:.4f} and the integral {true:.4f}."
        return Witness(case, text, {"printed": stated, "true": true})

    scope = f"Quadrature at {len(cases)} points."
    return judge(witness=search(cases, differs), evidence="numeric", scope=scope)
