"""Percentile mechanisms with capacities: facilities at fixed ranks, filled from left to right."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, search
from capflp.papers.axioms.cases import (
    Capacitated,
    Ranked,
    all_ranks,
    halves,
    has_more_agents,
    in_words,
    is_halves,
    is_three_or_more_full,
)
from capflp.papers.axioms.examine import ANONYMOUS, PARETO, STRATEGYPROOF, having, lacking
from capflp.papers.axioms.rules import Rule, percentile_rule

claims = ClaimSet("axioms")
_PERCENTILE = "Percentile mechanism (facilities at fixed ranks, filled from left to right)"


def _percentiles() -> list[Ranked]:
    sizes = [
        *halves(2, 3),
        Capacitated(5, (3, 3)),
        Capacitated(5, (3, 2)),
        Capacitated(5, (2, 3)),
        Capacitated(4, (3, 1)),
        Capacitated(6, (2, 2, 2)),
    ]
    return all_ranks(sizes)


def _in_setting(setting: Callable[[Capacitated], bool]) -> Callable[[Ranked], bool]:
    """The hypotheses that admit any ranks in this setting."""

    def admits(case: Ranked) -> bool:
        return isinstance(case.size, Capacitated) and setting(case.size)

    return admits


def _has_two_and_no_spare_seat(size: Capacitated) -> bool:
    return size.m == 2 and size.spare == 0


def _unless_inner_point(case: Ranked, axioms: Sequence[str]) -> Witness | None:
    """Against "InnerPoint, and no other choice of ranks, has these axioms"."""
    left_capacity = case.size.capacities[0]
    if case.ranks == (left_capacity, left_capacity + 1):
        return lacking(percentile_rule(case), case, *axioms)
    return having(percentile_rule(case), case, *axioms)


def _scope(cases: list[Ranked]) -> str:
    return f"All ranks and all real profiles, for {in_words(cases)}."


@claims.add(
    "only-strategyproof-percentile",
    place="Section “Two Capacitated Facilities”",
    statement="With capacities c₁ on the left and c₂ on the right and c₁ + c₂ agents, the only "
    f"strategyproof {_PERCENTILE} is InnerPoint, at the ranks c₁ and c₁ + 1.",
    hypotheses=_in_setting(_has_two_and_no_spare_seat),
    cases=_percentiles,
    reading="We take no spare seat, as the paper does until its section on spare capacity. It "
    "says itself, later in this section, that equal percentiles are strategyproof.",
)
def only_strategyproof_percentile(
    cases: list[Ranked], axioms: Sequence[str] = (STRATEGYPROOF,)
) -> Finding:
    """The solver proves or breaks strategyproofness for every pair of ranks."""
    mended = Correction(
        "With capacities c₁ on the left and c₂ on the right and c₁ + c₂ agents, the only "
        f"strategyproof {_PERCENTILE} with two different ranks is InnerPoint, at the ranks c₁ and "
        "c₁ + 1.",
        [case for case in cases if case.ranks[0] != case.ranks[1]],
        lambda case: _unless_inner_point(case, [STRATEGYPROOF]),
        slip=True,
    )
    witness = search(cases, lambda case: _unless_inner_point(case, axioms))
    return judge(witness=witness, evidence="proof", scope=_scope(cases), correction=mended)


@claims.add(
    "only-pareto-percentile",
    place="Section “Two Capacitated Facilities”, after Theorem 4",
    statement="With 2k agents and two facilities of capacity k, the only Pareto optimal "
    f"{_PERCENTILE} is InnerPoint, at the ranks k and k + 1.",
    hypotheses=_in_setting(is_halves),
    cases=_percentiles,
    preferred=Ranked(Capacitated(4, (2, 2)), (1, 4)),
    reading="The word “strategyproof” was dropped: the paper itself calls EndPoint Pareto optimal "
    "later in the section.",
)
def only_pareto_percentile(cases: list[Ranked], axioms: Sequence[str] = (PARETO,)) -> Finding:
    """The solver proves or breaks the axioms for every pair of ranks."""
    mended = Correction(
        "With 2k agents and two facilities of capacity k, the only Pareto optimal and "
        f"strategyproof {_PERCENTILE} is InnerPoint, at the ranks k and k + 1.",
        cases,
        lambda case: _unless_inner_point(case, [STRATEGYPROOF, PARETO]),
        slip=True,
    )
    witness = search(cases, lambda case: _unless_inner_point(case, axioms))
    return judge(witness=witness, evidence="proof", scope=_scope(cases), correction=mended)


@claims.add(
    "no-pareto-percentile",
    place="Section “Three Capacitated Facilities”, after Theorem 5",
    statement="With km agents and m ≥ 3 facilities of capacity k ≥ 2, no "
    f"{_PERCENTILE} is Pareto optimal.",
    hypotheses=_in_setting(is_three_or_more_full),
    cases=_percentiles,
    reading="The word “strategyproof” was dropped: the sentence is drawn from Theorem 5, which has "
    "it.",
)
def no_pareto_percentile(cases: list[Ranked], axioms: Sequence[str] = (PARETO,)) -> Finding:
    """The solver proves or breaks the axioms for every choice of ranks."""
    mended = Correction(
        f"With km agents and m ≥ 3 facilities of capacity k ≥ 2, no {_PERCENTILE} is both Pareto "
        "optimal and strategyproof.",
        cases,
        lambda case: having(percentile_rule(case), case, PARETO, STRATEGYPROOF),
        slip=True,
    )
    witness = search(cases, lambda case: having(percentile_rule(case), case, *axioms))
    return judge(witness=witness, evidence="proof", scope=_scope(cases), correction=mended)


def _shares_one_rank(case: Ranked) -> bool:
    return len(set(case.ranks)) == 1 and case.size.m >= 2 and has_more_agents(case)


@claims.add(
    "equal-percentiles",
    place="Section “Two Capacitated Facilities”, and after Theorems 5, 8 and 10",
    statement="With two or more capacitated facilities and more agents than facilities, opening "
    "them all at the report of one fixed rank is anonymous and strategyproof, but not Pareto "
    "optimal.",
    hypotheses=_shares_one_rank,
    cases=_percentiles,
)
def equal_percentiles(
    cases: list[Ranked], rule_of: Callable[[Ranked], Rule] = percentile_rule
) -> Finding:
    """The solver proves two axioms over all real profiles, and breaks the third."""

    def misjudged(case: Ranked) -> Witness | None:
        rule = rule_of(case)
        return lacking(rule, case, ANONYMOUS, STRATEGYPROOF) or having(rule, case, PARETO)

    return judge(witness=search(cases, misjudged), evidence="proof", scope=_scope(cases))
