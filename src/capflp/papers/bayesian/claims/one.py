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
    meets_assumptions,
    one_facility_cases,
)
from capflp.papers.bayesian.families import ALL, NON_IDENTICAL, SHARES, TRIANGULAR, in_words
from capflp.populations import Array, Population
from capflp.problem import rank_of, scarce_seats
from capflp.simulation.monte_carlo import stream
from capflp.simulation.welfare_kernels import welfare

claims = ClaimSet("bayesian")
# From the share and the cost W to the welfare per agent.
WelfareLimit: TypeAlias = Callable[[float, float], float]
# The percentiles of which a theorem says that one is optimal.
Candidates: TypeAlias = Callable[[OneFacility], Sequence[float]]

# The agents of a large sample.
_MANY = 200_000
# A little over 1/√n + 3/n, which bounds a sample's expected error: see docs/papers/bayesian.md.
_TOLERANCE = 0.003
# The accuracy of the linear programme, and that of a minimiser's percentile.
_SOLVER_ERROR = 1e-7
_PERCENTILE_ERROR = 1e-6
_MOTIVATION = OneFacility(TRIANGULAR, 0.2)
_OPTIMAL = "maximises the limit welfare of one facility that serves the share q of the agents"


@cache
def _best(case: OneFacility) -> ScarceDesign:
    return best_stable(case.population, [case.q])


@lru_cache(maxsize=1)
def _large_sample(population: Population) -> Array:
    return np.sort(population.sample(stream(0, population.name), 1, _MANY)[0])


def _cost_at(case: OneFacility, percentiles: Sequence[float] | Array) -> Array:
    return site_cost(case.population, case.q, case.population.quantile(percentiles))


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
    population: Population
    n: int
    seats: int
    y: float

    @property
    def positions(self) -> Array:
        return self.population.sample(stream(0, self.population.name), 1, self.n)[0]

    @property
    def distances(self) -> Array:
        return np.abs(self.positions - self.y)

    @property
    def welfare(self) -> float:
        """Per agent, in the game: each of the nearest agents gets 1 less their distance."""
        nearest = np.sort(self.distances)[: self.seats]
        return float((1 - nearest).sum()) / self.n


def transport_plan(case: SmallSample, maximum: bool) -> Array:
    """The π with 0 ≤ πᵢ ≤ 1/n and Σ πᵢ = q that makes Σ πᵢ|xᵢ − y| greatest, or least."""
    objective = -case.distances if maximum else case.distances
    q = case.seats / case.n
    return linprog(objective, A_eq=np.ones((1, case.n)), b_eq=[q], bounds=(0, 1 / case.n)).x


def plan_welfare(case: SmallSample, plan: Array) -> float:
    """q − Σ πᵢ|xᵢ − y| (bayesian, Theorem 2)."""
    return case.seats / case.n - float(plan @ case.distances)


def small_samples() -> list[SmallSample]:
    return [
        SmallSample(population, 20, seats, 0.4) for population, seats in product(ALL, (4, 10, 16))
    ]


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
        stated = plan_welfare(case, transport_plan(case, maximum))
        true = case.welfare
        if abs(stated - true) < _SOLVER_ERROR:
            return None
        text = (
            f"For a sample of {case.n} from {in_words(case.population)}, with {case.seats} seats "
            f"at {case.y}, the formula gives {stated:.4f} and the welfare is {true:.4f}."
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
    """q − W, the limit of the welfare per agent (bayesian, Theorem 3)."""
    return q - cost


def sampled_welfare(population: Population, q: float, y: float) -> float:
    """The welfare per agent of a facility at y, in a fixed large sample."""
    seats = scarce_seats(q, _MANY)
    distances = np.abs(_large_sample(population) - y)
    nearest = np.partition(distances, seats)[:seats]
    return (1 - nearest).sum() / _MANY


def sampled_cases(family: Sequence[Population] = ALL) -> list[OneFacilityAt]:
    return [
        OneFacilityAt(population, q, (0.1, 0.5, 0.8)) for population, q in product(family, SHARES)
    ]


def _misses_limit(case: OneFacilityAt, limit: WelfareLimit) -> Witness | None:
    costs = site_cost(case.population, case.q, case.positions)
    for y, cost in zip(case.positions, costs, strict=True):
        stated = limit(case.q, cost)
        true = sampled_welfare(case.population, case.q, y)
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
    hypotheses=meets_assumptions,
    cases=sampled_cases,
)
def theorem_3(cases: list[OneFacilityAt], limit: WelfareLimit = limit_welfare) -> Finding:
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
    hypotheses=meets_assumptions,
    cases=one_facility_cases,
)
def theorem_4(
    cases: list[OneFacility], percentile: Callable[[OneFacility], float] = _percentile_of_minimiser
) -> Finding:
    """Runs the mechanism on a large sample against that sample's optimum, and compares limits."""

    def falls_short(case: OneFacility) -> Witness | None:
        p = percentile(case)
        samples = _large_sample(case.population).reshape(1, _MANY)
        capacities = [scarce_seats(case.q, _MANY)]
        ranks = [rank_of(p, _MANY)]
        optimal, achieved = welfare(samples, [capacities], [ranks])
        gap = (optimal - achieved).item() / _MANY
        gap_in_limit = _cost_at(case, [p]).item() - scarce_optimum(case.population, [case.q]).cost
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
    hypotheses=meets_assumptions,
    cases=one_facility_cases,
)
def lemma_1(cases: list[OneFacility], margin: Callable[[float], float] = _half) -> Finding:
    """The minimiser found must lie inside, and a grid of percentiles outside must cost more."""

    def outside(case: OneFacility) -> Witness | None:
        low = margin(case.q)
        high = 1 - low
        best = _best(case)
        is_inside = low - _PERCENTILE_ERROR <= best.percentiles[0] <= high + _PERCENTILE_ERROR
        below = np.linspace(0, low, 20, endpoint=False)
        least_outside = _cost_at(case, np.append(below, 1 - below)).min()
        if not is_inside or least_outside <= best.cost:
            return Witness(case, f"For {case}, W is least outside [{low:g}, {high:g}].")
        return None

    return judge(witness=search(cases, outside), evidence="numeric", scope=f"{counted(cases)}.")


def _one_is_optimal(cases: list[OneFacility], candidates: Candidates) -> Finding:
    def beaten(case: OneFacility) -> Witness | None:
        stated = _cost_at(case, candidates(case)).min()
        least = _best(case).cost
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
    if families.is_symmetric(case.population):
        return [case.q / 2]
    return [case.q / 2, 1 - case.q / 2]


def _is_non_increasing(case: OneFacility) -> bool:
    return meets_assumptions(case) and families.is_non_increasing(case.population)


def _is_symmetric_peak(case: OneFacility) -> bool:
    shaped = families.is_symmetric(case.population) and families.is_single_peaked(case.population)
    return meets_assumptions(case) and shaped


def _is_single_dipped(case: OneFacility) -> bool:
    return meets_assumptions(case) and families.is_single_dipped(case.population)


@claims.add(
    "theorem-6",
    place="Theorem 6, section 3.2",
    statement=f"For a non-increasing density on [0, 1], the percentile q/2 {_OPTIMAL}.",
    hypotheses=_is_non_increasing,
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
    hypotheses=_is_single_dipped,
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
    hypotheses=meets_assumptions,
    cases=lambda: sampled_cases([NON_IDENTICAL]),
    reading="The Wasserstein distance is that of Theorem 3. Divided by q, it would make this "
    "formula right and that one wrong.",
)
def theorem_9(cases: list[OneFacilityAt], limit: WelfareLimit = printed.theorem_9_limit) -> Finding:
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


def _joint_density(theta: float) -> float:
    """That of a type θ and any x ≤ θ: 3θ² for the type, times 1/θ for the position."""
    return 3 * theta**2 / theta


@claims.add(
    "equation-10",
    place="Equation (10), section 5.2",
    statement="If θ has the density 3θ² on [0, 1] and an agent is uniform on [0, θ], the agent's "
    "density is 3(1 − x²)/2 on [0, 1].",
    hypotheses=lambda case: 0 <= case.x <= 1,
    cases=lambda: [DensityAt(x) for x in POSITIONS],
)
def equation_10(
    cases: list[DensityAt], density: Callable[[float], Array] = NON_IDENTICAL.pdf
) -> Finding:
    """Integrates over the types θ ≥ x by quadrature."""

    def differs(case: DensityAt) -> Witness | None:
        stated = float(density(case.x))
        true, _ = quad(_joint_density, case.x, 1)
        if abs(stated - true) <= EXACT:
            return None
        text = f"At x = {case.x:g} the formula gives {stated:.4f} and the integral {true:.4f}."
        return Witness(case, text, {"printed": stated, "true": true})

    scope = f"Quadrature at {len(cases)} points."
    return judge(witness=search(cases, differs), evidence="numeric", scope=scope)
