"""The paper's examples of mechanisms that have two of the three axioms."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from itertools import product

from capflp.axioms.checker import AXIOMS
from capflp.axioms.violations import improvement
from capflp.claims import ClaimSet, Correction, Finding, Witness, first, judge, search
from capflp.papers.axioms.cases import (
    Capacitated,
    Instance,
    Peaks,
    all_peaks,
    halves,
    has_a_little_spare,
    has_more_agents,
    in_words,
    is_halves_from_two,
    is_three_or_more_full,
    is_unequal_from_two,
    size_of,
)
from capflp.papers.axioms.examine import (
    ANONYMOUS,
    PARETO,
    STRATEGYPROOF,
    axioms_in_words,
    checker,
    differ,
    existence,
    has,
    having,
    lacking,
)
from capflp.papers.axioms.rules import (
    CAP_SD,
    ENDPOINT,
    LAST_AGENT_FIRST,
    LEFTMOST,
    MEDIAN,
    MIRRORED_OPTIMUM,
    OPTIMUM,
    SERIAL_DICTATORSHIP,
    Rule,
    peaks_rule,
)

claims = ClaimSet("axioms")
_CAP_SD = (
    "In CapSD the agents come in a fixed order. Each opens the next facility at their own "
    "position, unless one with room is there already. Once all are open, each takes the nearest "
    "with room. An agent equally near to several is sure of a seat at one of them, but which one "
    "is settled last, to suit the later agents."
)
_FILLED = (
    "The facilities are filled from left to right, which is how the paper extends these mechanisms "
    "to capacities."
)
_OPTIMUM_INSTEAD = (
    "A mechanism that minimises the total distance on the sorted reports is anonymous and Pareto "
    "optimal, so such mechanisms do exist."
)


def _paper_settings() -> list[Capacitated]:
    """The settings of the proofs of Theorems 4, 8, 10 and 5."""
    return [*halves(2), Capacitated(5, (3, 3)), Capacitated(5, (3, 2)), Capacitated(6, (2, 2, 2))]


def _improvable_at(rule: Rule, case: Instance, profile: Sequence[int]) -> Witness | None:
    """Tries one plain profile, which makes a better witness than the solver's."""
    size = size_of(case)
    positions = [Fraction(position) for position in profile]
    found = improvement(checker(rule, size).serve, positions, size.capacities)
    if found is None:
        return None
    text = f"With {size}, {rule.title} is not Pareto optimal. {found.explanation}"
    return Witness(case, text, found.witness)


def _has_equal_capacities_and_more_agents(size: Capacitated) -> bool:
    return size.m >= 2 and size.equal and has_more_agents(size)


@claims.add(
    "example-1",
    place="Example 1",
    statement="With equal capacities and more agents than facilities, CapSD is Pareto optimal and "
    f"strategyproof, but not anonymous. {_CAP_SD}",
    hypotheses=_has_equal_capacities_and_more_agents,
    cases=lambda: [*halves(2), Capacitated(5, (3, 3)), Capacitated(4, (2, 2, 2))],
    reading="With two facilities, the paper has an agent who is equally near to both wait until "
    "last, which comes to the same. It leaves the extension to three open. In ours that agent is "
    "sure of a nearest seat, since one who merely waited could lose them all and would rather lie.",
)
def example_1(cases: list[Capacitated], rule: Rule = CAP_SD) -> Finding:
    """The solver proves two axioms over all real profiles and orders, and breaks the third."""

    def misjudged(size: Capacitated) -> Witness | None:
        return lacking(rule, size, PARETO, STRATEGYPROOF) or having(rule, size, ANONYMOUS)

    scope = f"All real profiles, for {in_words(cases)}."
    return judge(witness=search(cases, misjudged), evidence="proof", scope=scope)


@claims.add(
    "cap-sd-unequal",
    place="Section “Unequal Capacity”",
    statement="With capacities that are at least 2 and not all equal, CapSD is Pareto optimal and "
    f"strategyproof. {_CAP_SD}",
    hypotheses=is_unequal_from_two,
    cases=lambda: [Capacitated(5, (3, 2)), Capacitated(5, (2, 3))],
    reading="The facilities open in a fixed order, as in Example 1. It fails for either order.",
)
def cap_sd_unequal(cases: list[Capacitated], rule: Rule = CAP_SD) -> Finding:
    """The solver looks for a violation of each axiom over all real profiles and lies."""

    def lacks_one(size: Capacitated) -> Witness | None:
        two_groups = [0] * (size.n // 2) + [1] * (size.n - size.n // 2)
        return _improvable_at(rule, size, two_groups) or lacking(rule, size, PARETO, STRATEGYPROOF)

    def mended_fails(size: Capacitated) -> Witness | None:
        mended = lacking(SERIAL_DICTATORSHIP, size, PARETO, STRATEGYPROOF)
        return mended or lacking(CAP_SD, size, STRATEGYPROOF)

    correction = Correction(
        "With unequal capacities of at least 2, CapSD is strategyproof. A serial dictatorship that "
        "settles only at the end which facility stands where is Pareto optimal too.",
        cases,
        mended_fails,
    )
    scope = f"All real profiles, for {in_words(cases)}."
    witness = search(cases, lacks_one)
    return judge(witness=witness, evidence="proof", scope=scope, correction=correction)


@claims.add(
    "capacitated-endpoint",
    place="Section “Two Capacitated Facilities”",
    statement="With 2k agents and two facilities of capacity k ≥ 2, EndPoint is anonymous and "
    "Pareto optimal but not strategyproof. It serves the left k agents at the leftmost report and "
    "the others at the rightmost.",
    hypotheses=is_halves_from_two,
    cases=lambda: halves(2, 3, 4),
    reading="The setting is that of Theorem 4, which the sentence follows. With a spare seat, "
    "EndPoint filled from the left is not Pareto optimal.",
)
def capacitated_endpoint(cases: list[Capacitated], rule: Rule = ENDPOINT) -> Finding:
    """The solver proves two axioms over all real profiles, and breaks the third."""

    def misjudged(size: Capacitated) -> Witness | None:
        return lacking(rule, size, ANONYMOUS, PARETO) or having(rule, size, STRATEGYPROOF)

    scope = f"All real profiles, for {in_words(cases)}."
    return judge(witness=search(cases, misjudged), evidence="proof", scope=scope)


def _judge_peaks(cases: list[Peaks], rule_of: Callable[[Peaks], Rule], mended: str) -> Finding:
    """Judges "these jLeftkRight mechanisms are anonymous and Pareto optimal"."""

    def lacks_one(case: Peaks) -> Witness | None:
        rule = rule_of(case)
        evenly_spaced = range(case.size.n)
        return _improvable_at(rule, case, evenly_spaced) or lacking(rule, case, ANONYMOUS, PARETO)

    correction = Correction(mended, cases, lambda case: lacking(OPTIMUM, case, ANONYMOUS, PARETO))
    failing = [case for case in cases if lacks_one(case)]
    scope = f"It fails for {len(failing)} of {len(cases)} mechanisms tried: {in_words(cases)}."
    witness = search(cases, lacks_one)
    return judge(witness=witness, evidence="proof", scope=scope, correction=correction)


def _is_all_on_one_side(case: Peaks) -> bool:
    return case.left in (0, case.size.m)


def _is_a_claimed_pair_of_peaks(case: Peaks) -> bool:
    size = case.size
    if not isinstance(size, Capacitated) or size.m != 2:
        return False
    if is_halves_from_two(size):
        return case.left == 0
    return _is_all_on_one_side(case) and (has_a_little_spare(size) or is_unequal_from_two(size))


@claims.add(
    "two-peaks-pareto",
    place="Section “Two Capacitated Facilities”, and those on spare and unequal capacity",
    statement="TwoRightPeaks (the two rightmost distinct reports) is anonymous and Pareto optimal "
    "with 2k agents and two capacities k ≥ 2. So are it and TwoLeftPeaks with two capacities c and "
    "5 ≤ n < 2c agents, and with two unequal capacities of at least 2.",
    hypotheses=_is_a_claimed_pair_of_peaks,
    cases=lambda: all_peaks(_paper_settings()),
    reading=_FILLED,
)
def two_peaks_pareto(cases: list[Peaks], rule_of: Callable[[Peaks], Rule] = peaks_rule) -> Finding:
    """Looks for a solution that helps one agent and harms none, first for evenly spaced agents."""
    return _judge_peaks(cases, rule_of, f"Take two capacitated facilities. {_OPTIMUM_INSTEAD}")


def _is_a_claimed_triple_of_peaks(case: Peaks) -> bool:
    size = case.size
    full = isinstance(size, Capacitated) and is_three_or_more_full(size)
    return full and size.m == 3 and _is_all_on_one_side(case)


@claims.add(
    "three-peaks-pareto",
    place="Section “Three Capacitated Facilities”",
    statement="With 3k agents and three facilities of capacity k ≥ 2, ThreeLeftPeaks and "
    "ThreeRightPeaks (the three leftmost or rightmost distinct reports) are anonymous and Pareto "
    "optimal.",
    hypotheses=_is_a_claimed_triple_of_peaks,
    cases=lambda: all_peaks(_paper_settings()),
    reading=_FILLED,
    follows_from="axioms/two-peaks-pareto",
)
def three_peaks_pareto(
    cases: list[Peaks], rule_of: Callable[[Peaks], Rule] = peaks_rule
) -> Finding:
    """Looks for a solution that helps one agent and harms none, first for evenly spaced agents."""
    mended = f"Take 3k agents and three facilities of capacity k. {_OPTIMUM_INSTEAD}"
    return _judge_peaks(cases, rule_of, mended)


def _is_the_setting_of_a_theorem(size: Capacitated) -> bool:
    settings = (is_halves_from_two, is_three_or_more_full, has_a_little_spare, is_unequal_from_two)
    return has_more_agents(size) and any(admits(size) for admits in settings)


def _small_settings() -> list[Capacitated]:
    """Theorem 5's least setting takes as long as all else here, so the slow tests have it."""
    with_two_facilities = [size for size in _paper_settings() if size.m == 2]
    return [*with_two_facilities, Capacitated(4, (3, 2, 2))]


def _all_but(dropped: str) -> list[str]:
    return [axiom for axiom in AXIOMS if axiom != dropped]


# For each axiom, two mechanisms that lack it and have the other two.
_TWO_WITHOUT = {
    ANONYMOUS: (SERIAL_DICTATORSHIP, LAST_AGENT_FIRST),
    PARETO: (LEFTMOST, MEDIAN),
    STRATEGYPROOF: (OPTIMUM, MIRRORED_OPTIMUM),
}


@claims.add(
    "minimal-axioms",
    place="Abstract, and after Theorems 4, 5, 8 and 10",
    statement="For each of anonymity, Pareto optimality and strategyproofness, several mechanisms "
    "lack it and have the other two. This holds with more agents than facilities and m ≥ 2 "
    "capacities of at least 2, which are unequal, or all equal to c with no spare seat or fewer "
    "than m(c − 2).",
    hypotheses=_is_the_setting_of_a_theorem,
    cases=_small_settings,
    reading="We judge that such mechanisms exist. Whether the three axioms together are "
    "incompatible is the subject of the theorems, and the paper's examples are separate claims.",
)
def minimal_axioms(
    cases: list[Capacitated],
    examples: Mapping[str, tuple[Rule, Rule]] = _TWO_WITHOUT,
    kept_without: Callable[[str], Sequence[str]] = _all_but,
) -> Finding:
    """Proves two examples for each dropped axiom. Failing that, tries to prove that none exists."""

    def has_two_examples(size: Capacitated, dropped: str) -> bool:
        for rule in examples[dropped]:
            if has(rule, size, dropped) or not has(rule, size, *kept_without(dropped)):
                return False
        return differ(*examples[dropped], size)

    def impossible(size: Capacitated, dropped: str) -> Witness | None:
        kept = kept_without(dropped)
        if has_two_examples(size, dropped):
            return None
        proved_impossible = existence(size, *kept).exists is False
        if not proved_impossible:
            return None
        return Witness(size, f"With {size}, no mechanism is {axioms_in_words(kept)}.")

    scope = (
        f"All real profiles, for {in_words(cases)}. Some of the paper's examples fail. Ours are "
        "two serial dictatorships, Leftmost and Median, and two that minimise the total distance."
    )
    questions = list(product(cases, AXIOMS))
    return judge(
        witness=first(impossible(size, dropped) for size, dropped in questions),
        evidence="proof",
        scope=scope,
        decided=all(has_two_examples(size, dropped) for size, dropped in questions),
    )
