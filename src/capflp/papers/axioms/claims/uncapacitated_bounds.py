"""What the paper says of all mechanisms without capacities, mostly by citing others."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from itertools import combinations_with_replacement, product
from typing import TypeAlias

from capflp.axioms.ratios import least_cost
from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, search
from capflp.papers.axioms import printed
from capflp.papers.axioms.cases import (
    Uncapacitated,
    all_peaks,
    has_more_agents_at_one_or_two,
    in_words,
)
from capflp.papers.axioms.examine import (
    ANONYMOUS,
    STRATEGYPROOF,
    axioms_in_words,
    beating,
    checker,
    differ,
    distances,
    has,
    is_bounded,
    is_lower_bound,
    lacking,
    ratio_witness,
)
from capflp.papers.axioms.rules import (
    AT_THE_EXTREMES,
    CAP_SD,
    DICTATOR,
    ENDPOINT,
    MEDIAN,
    OPTIMUM,
    Rule,
    peaks_rule,
)
from capflp.problem import Objective, written

claims = ClaimSet("axioms")
Rivals: TypeAlias = Callable[[Uncapacitated], Sequence[Rule]]
_SOURCE = (
    "Fotakis and Tzamos, On the Power of Deterministic Mechanisms for Facility Location Games "
    "(arXiv 1207.0935), which the paper cites. We read its abstract, and not its proofs."
)


def _sizes() -> list[Uncapacitated]:
    return [Uncapacitated(n, m) for n, m in [(2, 1), (3, 1), (3, 2), (4, 2), (5, 2), (4, 3)]]


def _known_rules(size: Uncapacitated) -> list[Rule]:
    """The optimum has the best ratio, and CapSD stands for the mechanisms that use the order."""
    peaks = [peaks_rule(case) for case in all_peaks([size])]
    return [*peaks, MEDIAN, OPTIMUM, CAP_SD]


def _bounded_rival(
    size: Uncapacitated, rules: Sequence[Rule], objective: Objective, *axioms: str
) -> Witness | None:
    """Against "no mechanism with these axioms has a bounded ratio"."""
    for rule in rules:
        if is_bounded(rule, size, objective) and has(rule, size, *axioms):
            found = ratio_witness(rule, size, objective, "unbounded")
            return Witness(size, f"{found.text} It is {axioms_in_words(axioms)}.", found.values)
    return None


def _fails_to_qualify(rule: Rule, size: Uncapacitated) -> Witness | None:
    """Against "it is anonymous and strategyproof, with a bounded ratio for the maximum"."""
    if not is_bounded(rule, size, "max"):
        return ratio_witness(rule, size, "max", "bounded")
    return lacking(rule, size, ANONYMOUS, STRATEGYPROOF)


def _has_two_and_five_agents(size: Uncapacitated) -> bool:
    return size.m == 2 and size.n >= 5


def _has_three_or_more_and_more_agents(size: Uncapacitated) -> bool:
    return size.n > size.m >= 3


def _is_in_the_cited_range(size: Uncapacitated) -> bool:
    """The numbers of agents that the proof of Theorem 3 names."""
    return _has_two_and_five_agents(size) or _has_three_or_more_and_more_agents(size)


def _against_theorem_3(size: Uncapacitated, sole: Rule, rivals: Rivals) -> Witness | None:
    if size.m >= 3:
        return _bounded_rival(size, rivals(size), "max", ANONYMOUS, STRATEGYPROOF)
    others = [rule for rule in rivals(size) if differ(rule, sole, size)]
    rival = _bounded_rival(size, others, "max", ANONYMOUS, STRATEGYPROOF)
    return _fails_to_qualify(sole, size) or rival


_ONLY_ENDPOINT = (
    "With two uncapacitated facilities and n ≥ 5 agents, EndPoint (the extreme reports) is the "
    "only deterministic, anonymous and strategyproof mechanism with a bounded ratio for the "
    "maximum distance, apart from where an unused facility stands."
)
_THEOREM_3 = f"{_ONLY_ENDPOINT} With m ≥ 3 facilities and n > m agents there is none."


@claims.add(
    "theorem-3",
    place="Theorem 3",
    statement=_THEOREM_3,
    hypotheses=_is_in_the_cited_range,
    cases=_sizes,
    reading="The numbers of agents are those that the proof names. The theorem names none.",
)
def theorem_3(
    cases: list[Uncapacitated], sole: Rule = ENDPOINT, rivals: Rivals = _known_rules
) -> Finding:
    """Rests on a citation. Proves that EndPoint qualifies, and that no known rival does."""
    scope = (
        f"By Proposition 1, it is the result for the total distance in {_SOURCE} The solver finds "
        "that EndPoint qualifies for two facilities, and that no other jLeftkRight mechanism, "
        f"Median, CapSD or the optimum does, for {in_words(cases)}."
    )
    witness = search(cases, partial(_against_theorem_3, sole=sole, rivals=rivals))
    return judge(witness=witness, evidence="cited", scope=scope)


def _bears_out_the_written_proof(rule: Rule, size: Uncapacitated) -> bool:
    """Whether no lie pays and the ratio is at most 2, on a grid. The solver would take too long."""
    points = [Fraction(point) for point in (0, 2, 3, 7)]
    for first, others in product(points, combinations_with_replacement(points, size.n - 1)):
        profile = [first, *others]
        if max(distances(rule, size, profile)) > 2 * least_cost(profile, size.capacities, "max"):
            return False
        lies = product(range(size.n), points)
        if any(checker(rule, size).lie_pays(profile, agent, lie) for agent, lie in lies):
            return False
    return True


@claims.add(
    "beyond-percentiles",
    place="Section “Maximum Distance”, before Proposition 1",
    statement="With two uncapacitated facilities and n ≥ 5 agents, EndPoint (the extreme reports) "
    "is the only deterministic and strategyproof mechanism, anonymous or not, with a bounded ratio "
    "for the maximum distance.",
    hypotheses=_has_two_and_five_agents,
    cases=_sizes,
    reading="The word “anonymous” was dropped: the sentence announces Theorem 3, which has it. We "
    "take the number of agents from that theorem's proof. The sentence also covers three or more "
    "facilities, which we leave open without anonymity.",
)
def beyond_percentiles(cases: list[Uncapacitated], rival: Rule = DICTATOR) -> Finding:
    """Rests on a written proof that a rival qualifies. Tries that on a grid, and compares sites."""

    def second_mechanism(size: Uncapacitated) -> Witness | None:
        profile = [1, 0] + [3] * (size.n - 2)
        stated = sorted(checker(ENDPOINT, size).open(profile))
        opened = sorted(checker(rival, size).open(profile))
        if opened == stated or not _bears_out_the_written_proof(rival, size):
            return None
        text = (
            f"With {size}, {rival.title} is strategyproof, and its ratio for the maximum distance "
            f"is at most 2. At {written(profile)} it opens at {written(opened)}, and EndPoint at "
            f"{written(stated)}."
        )
        return Witness(size, text, {"profile": profile, "printed": stated, "true": opened})

    mended = Correction(
        _ONLY_ENDPOINT,
        cases,
        partial(_against_theorem_3, sole=ENDPOINT, rivals=_known_rules),
        slip=True,
    )
    return judge(
        witness=search(cases, second_mechanism),
        evidence="written",
        scope="docs/papers/axioms.md defines Dictator and proves it to qualify for every n. A grid "
        f"of profiles agrees, for {in_words(cases)}. The correction is part of Theorem 3, which "
        "rests on a citation.",
        correction=mended,
        decided=False,
    )


@claims.add(
    "conclusion-three-facilities",
    place="Section “Conclusions”",
    statement="With m ≥ 3 uncapacitated facilities and n > m agents, EndPoint (the extreme "
    "reports) is the only deterministic, anonymous and strategyproof mechanism with a bounded "
    "ratio for the maximum distance.",
    hypotheses=_has_three_or_more_and_more_agents,
    cases=_sizes,
    reading="The abstract and Theorem 3 have “two or more” where this sentence has three.",
)
def conclusion_three_facilities(
    cases: list[Uncapacitated], sole: Rule = AT_THE_EXTREMES
) -> Finding:
    """Runs EndPoint, with every further facility at an extreme too, on three distinct reports."""

    def fails(size: Uncapacitated) -> Witness | None:
        profile = [0, 1] + [2] * (size.n - 2)
        furthest = max(distances(sole, size, profile))
        if furthest == 0:
            return _fails_to_qualify(sole, size)
        text = (
            f"With {size}, at {written(profile)}, nobody need travel. Under {sole.title} an agent "
            f"travels {furthest}, so its ratio is unbounded."
        )
        return Witness(size, text, {"profile": profile, "printed": "bounded", "true": "unbounded"})

    sizes = dict.fromkeys([*_sizes(), *cases])
    mended = Correction(
        _THEOREM_3,
        [size for size in sizes if _is_in_the_cited_range(size)],
        partial(_against_theorem_3, sole=ENDPOINT, rivals=_known_rules),
        slip=True,
    )
    return judge(
        witness=search(cases, fails),
        evidence="witness",
        scope="EndPoint is a mechanism for two facilities, so we put the others at an extreme too. "
        "The correction is Theorem 3, which rests on a citation.",
        correction=mended,
        decided=False,
    )


@claims.add(
    "three-facility-total-bound",
    place="Section “Total Distance”",
    statement="With m ≥ 3 uncapacitated facilities and n > m agents, no deterministic and "
    "strategyproof mechanism, anonymous or not, has a bounded ratio for the total distance.",
    hypotheses=_has_three_or_more_and_more_agents,
    cases=_sizes,
    reading="The word “anonymous” may have been dropped: the proof of Theorem 3 cites the same "
    "result with it. With that word, this is part of Theorem 3 and holds.",
)
def three_facility_total_bound(
    cases: list[Uncapacitated], rivals: Rivals = _known_rules
) -> Finding:
    """Looks for a strategyproof mechanism with a bounded ratio among those that we know."""
    scope = (
        f"It is stated only for anonymous mechanisms in {_SOURCE} For the others we have no proof "
        f"and no counterexample. We tried jLeftkRight, Median, CapSD and the optimum, for "
        f"{in_words(cases)}."
    )
    witness = search(cases, lambda size: _bounded_rival(size, rivals(size), "total", STRATEGYPROOF))
    return judge(witness=witness, evidence="exhaustive", scope=scope, decided=False)


@claims.add(
    "uncapacitated-total-bound",
    place="Section “Welfare Bounds”",
    statement="With two uncapacitated facilities and n ≥ 5 agents, every deterministic and "
    "strategyproof mechanism has a ratio of at least n − 2 for the total distance.",
    hypotheses=_has_two_and_five_agents,
    cases=_sizes,
    reading="The paper names no number of agents. We take that of the result that it cites.",
)
def uncapacitated_total_bound(
    cases: list[Uncapacitated],
    bound: Callable[[Uncapacitated], int] = printed.endpoint_ratio,
    rivals: Rivals = _known_rules,
) -> Finding:
    """Rests on a citation. Looks for a known strategyproof mechanism with a smaller ratio."""
    scope = (
        f"It is stated in {_SOURCE} No strategyproof one among jLeftkRight, Median, CapSD and the "
        f"optimum beats it, for {in_words(cases)}."
    )
    witness = search(cases, lambda size: beating(rivals(size), size, "total", bound(size)))
    return judge(witness=witness, evidence="cited", scope=scope)


@claims.add(
    "uncapacitated-maximum-bound",
    place="Section “Maximum Distance”",
    statement="With one or two uncapacitated facilities and more agents than facilities, every "
    "deterministic and strategyproof mechanism has a ratio of at least 2 for the maximum distance.",
    hypotheses=has_more_agents_at_one_or_two,
    cases=_sizes,
    reading="The paper's ratio is the worst over all numbers of agents. We judge each number "
    "above that of the facilities.",
)
def uncapacitated_maximum_bound(cases: list[Uncapacitated], bound: int = 2) -> Finding:
    """The solver excludes every smaller ratio. Looks for a mechanism that has one, too."""
    scope = (
        f"All mechanisms, anonymous or not, for {in_words(cases)}. The solver assumes only that "
        "no liar gains at the site nearest to their report, which strategyproofness implies."
    )
    return judge(
        witness=search(cases, lambda size: beating([MEDIAN, ENDPOINT], size, "max", bound)),
        evidence="proof",
        scope=scope,
        decided=all(is_lower_bound(size, "max", bound, STRATEGYPROOF) for size in cases),
    )
