"""Where anonymity, Pareto optimality and strategyproofness are compatible, over all mechanisms."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from itertools import product

from capflp.axioms.checker import AXIOMS
from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, only, search
from capflp.papers.axioms.cases import (
    Capacitated,
    halves,
    has_a_little_spare,
    has_a_single_seat,
    has_two_facilities_from_three_agents,
    in_words,
    is_halves,
    is_three_or_more_full,
    is_unequal_from_two,
    two_facilities,
)
from capflp.papers.axioms.examine import applies, axioms_in_words, existence, has, lacking
from capflp.papers.axioms.rules import (
    AT_EACH_AGENT,
    INNER_GAP,
    INNER_POINT,
    REFLECT,
    SINGLE_SEAT,
    THREE_AGENTS,
    TITLES,
    Rule,
)
from capflp.problem import InputError, written

claims = ClaimSet("axioms")
_GIVEN_THE_LEMMA = (
    "given the lemma that anonymity and strategyproofness make agents at one position travel the "
    "same distance"
)
_ANONYMITY = (
    "The verdict depends on this: an anonymous mechanism may serve equal reports at different "
    "sites. At (0, 1, 1, 2) our counterexample, Reflect, does so, with the same outcome as the "
    "capacitated EndPoint, which the paper calls anonymous. If equal reports had to be served at "
    "one site, neither would be anonymous, and we would have no counterexample."
)


def _settings() -> list[Capacitated]:
    three = [Capacitated(6, (3, 2, 2)), Capacitated(7, (3, 3, 3))]
    return [*two_facilities(range(3, 7)), *three]


def _lacks_an_axiom(rule: Rule, size: Capacitated) -> Witness | None:
    return lacking(rule, size, *AXIOMS)


def _second_mechanism(size: Capacitated, rival: Rule) -> Witness | None:
    """Against Theorem 4: the rival has the axioms, and opens elsewhere than InnerPoint."""
    if not applies(rival, size) or not has(rival, size, *AXIOMS):
        return None
    at_each_end = size.capacities[0] - 1
    profile = [Fraction(position) for position in [0] * at_each_end + [2, 3] + [5] * at_each_end]
    stated = sorted(INNER_POINT.function(profile, size.capacities).facilities)
    opened = sorted(rival.function(profile, size.capacities).facilities)
    if opened == stated:
        return None
    text = (
        f"With {size}, {rival.title} is anonymous, Pareto optimal and strategyproof. At "
        f"{written(profile)} it opens at {written(opened)}, and InnerPoint at {written(stated)}."
    )
    return Witness(size, text, {"profile": profile, "printed": stated, "true": opened})


@claims.add(
    "theorem-4",
    place="Theorem 4, and the abstract",
    statement="With 2k agents and two facilities of capacity k, the only anonymous, Pareto optimal "
    "and strategyproof mechanism is InnerPoint, which serves the left k agents at the k-th report "
    "from the left and the others at the next.",
    hypotheses=is_halves,
    cases=lambda: halves(1, 2, 3, 4),
    reading=_ANONYMITY,
    script=True,
)
def theorem_4(cases: list[Capacitated], rival: Rule = REFLECT) -> Finding:
    """The solver proves the three axioms of a rival, which opens elsewhere on one profile."""

    def reflect_fails(size: Capacitated) -> Witness | None:
        if _second_mechanism(size, REFLECT):
            return _lacks_an_axiom(INNER_POINT, size)
        return Witness(size, f"With {size}, Reflect is no second mechanism with the axioms.")

    correction = Correction(
        "With 2k ≥ 4 agents and two facilities of capacity k, InnerPoint is anonymous, Pareto "
        "optimal and strategyproof, and so is Reflect. With a ≤ b ≤ c ≤ d the four middle reports, "
        "Reflect serves the left k agents at median(a, b, 2c − d) and the others at "
        "median(c, d, 2b − a).",
        [size for size in cases if size.n >= 4],
        reflect_fails,
    )
    return judge(
        witness=search(cases, partial(_second_mechanism, rival=rival)),
        evidence="proof",
        scope=f"All real profiles, for {in_words(cases)}. For 4 agents, docs/papers/axioms.md also "
        "has a written proof.",
        correction=correction,
        decided=False,
    )


@claims.add(
    "theorem-4-axioms",
    place="Theorem 4",
    statement="With 2k agents and two facilities of capacity k, InnerPoint is anonymous, Pareto "
    "optimal and strategyproof. It serves the left k agents at the k-th report from the left and "
    "the others at the next.",
    hypotheses=is_halves,
    cases=lambda: halves(1, 2, 3, 4),
)
def theorem_4_axioms(cases: list[Capacitated], rule: Rule = INNER_POINT) -> Finding:
    """The solver looks for a violation of each axiom over all real profiles and lies."""
    witness = search(cases, partial(_lacks_an_axiom, rule))
    scope = f"All real profiles, for {in_words(cases)}."
    return judge(witness=witness, evidence="proof", scope=scope)


def _a_mechanism_exists(size: Capacitated, axioms: Sequence[str]) -> Witness | None:
    name = existence(size, *axioms).mechanism
    if name is None:
        return None
    text = f"With {size}, {TITLES[name]} is {axioms_in_words(axioms)} on all real profiles."
    return Witness(size, text, {"printed": "no mechanism", "true": TITLES[name]})


def _none_exists(cases: list[Capacitated], axioms: Sequence[str]) -> bool:
    return all(existence(size, *axioms).exists is False for size in cases)


@claims.add(
    "theorem-5",
    place="Theorem 5",
    statement="With km agents and m ≥ 3 facilities of capacity k ≥ 2, no mechanism is anonymous, "
    "Pareto optimal and strategyproof.",
    hypotheses=is_three_or_more_full,
    cases=lambda: [Capacitated(6, (2, 2, 2)), Capacitated(8, (2, 2, 2, 2))],
)
def theorem_5(cases: list[Capacitated], axioms: Sequence[str] = AXIOMS) -> Finding:
    """The solver finds a profile that no mechanism can serve, or proves a known one to qualify."""
    scope = (
        "The printed proof uses Theorem 4, which fails. docs/papers/axioms.md has another, for all "
        f"k and m. The solver repeats it for {in_words(cases)}, {_GIVEN_THE_LEMMA}."
    )
    return judge(
        witness=search(cases, partial(_a_mechanism_exists, axioms=axioms)),
        evidence="written",
        scope=scope,
        decided=_none_exists(cases, axioms),
    )


def _scope_of_a_refutation(cases: list[Capacitated], axioms: Sequence[str]) -> str:
    failing = [size for size in cases if existence(size, *axioms).exists]
    words = f"A mechanism exists in {len(failing)} of the {len(cases)} settings tried"
    with_more = [size for size in failing if size.m > 2]
    if with_more:
        words += f", among them {in_words(with_more)}"
    return (
        f"The witness is the setting of the printed proof. {words}. docs/beyond/gaps.md proves "
        "the correction for every n."
    )


@claims.add(
    "theorem-8",
    place="Theorem 8, and the abstract",
    statement="With m ≥ 2 facilities of capacity c > 2 and k spare seats, where "
    "1 ≤ k < m(c − 2), no mechanism is anonymous, Pareto optimal and strategyproof.",
    hypotheses=has_a_little_spare,
    cases=_settings,
    preferred=Capacitated(5, (3, 3)),
    script=True,
)
def theorem_8(cases: list[Capacitated], axioms: Sequence[str] = AXIOMS) -> Finding:
    """The solver proves a known mechanism to qualify, or finds a profile that none can serve."""
    equal = [size for size in [*_settings(), *cases] if size.equal]
    correction = Correction(
        "With two facilities of equal capacity c and 3 ≤ n ≤ 2c agents, InnerGap is anonymous, "
        "Pareto optimal and strategyproof. With r = max(1, n − c), it opens at the r-th report "
        "from each end, and sends each agent to a nearest site.",
        [size for size in equal if has_two_facilities_from_three_agents(size)],
        partial(_lacks_an_axiom, INNER_GAP),
    )
    return judge(
        witness=search(cases, partial(_a_mechanism_exists, axioms=axioms)),
        evidence="proof",
        scope=_scope_of_a_refutation(cases, axioms),
        correction=correction,
        decided=_none_exists(cases, axioms),
    )


def _against_the_two_facility_theorem(size: Capacitated) -> Witness | None:
    """Ours: a mechanism has the axioms exactly if the smaller capacity is at least ⌊n/2⌋."""
    expected = min(size.capacities) >= size.n // 2
    answer = existence(size, *AXIOMS)
    if answer.exists is expected:
        return None
    return Witness(size, f"With {size}: {answer.explanation}")


@claims.add(
    "theorem-10",
    place="Theorem 10, and the abstract",
    statement="With two or more facilities whose capacities are at least 2 and not all equal, no "
    "mechanism is anonymous, Pareto optimal and strategyproof, with or without spare seats.",
    hypotheses=is_unequal_from_two,
    cases=_settings,
    preferred=Capacitated(5, (3, 2)),
    reading="The mechanism chooses which facility goes where, as it does in the printed proof.",
    follows_from="axioms/theorem-8",
    script=True,
)
def theorem_10(cases: list[Capacitated], axioms: Sequence[str] = AXIOMS) -> Finding:
    """The solver proves a known mechanism to qualify, or finds a profile that none can serve."""
    correction = Correction(
        "With n ≥ 3 agents and two facilities that can seat them all, an anonymous, Pareto optimal "
        "and strategyproof mechanism exists exactly if the smaller capacity is at least ⌊n/2⌋.",
        [size for size in [*_settings(), *cases] if has_two_facilities_from_three_agents(size)],
        _against_the_two_facility_theorem,
    )
    return judge(
        witness=search(cases, partial(_a_mechanism_exists, axioms=axioms)),
        evidence="proof",
        scope=f"{_scope_of_a_refutation(cases, axioms)} The solver checks its impossibility "
        f"{_GIVEN_THE_LEMMA}.",
        correction=correction,
        decided=_none_exists(cases, axioms),
    )


def _as_many_facilities_as_agents() -> list[Capacitated]:
    return [Capacitated(n, (capacity,) * n) for n, capacity in product((2, 3, 4), (2, 3))]


@claims.add(
    "a-facility-each",
    place="Section “Spare Capacity”",
    statement="With as many facilities as agents, all of one capacity, opening a facility at each "
    "agent is anonymous, Pareto optimal and strategyproof.",
    hypotheses=lambda size: size.n == size.m and size.equal,
    cases=_as_many_facilities_as_agents,
)
def a_facility_each(cases: list[Capacitated], rule: Rule = AT_EACH_AGENT) -> Finding:
    """The solver looks for a violation of each axiom over all real profiles and lies."""
    witness = search(cases, partial(_lacks_an_axiom, rule))
    scope = f"All real profiles, for {in_words(cases)}."
    return judge(witness=witness, evidence="proof", scope=scope)


@claims.add(
    "three-agents",
    place="Section “Spare Capacity”",
    statement="With three agents and two facilities of capacity 2, opening at the extreme reports "
    "and sending the middle agent to the nearer is anonymous, Pareto optimal and strategyproof.",
    hypotheses=only(Capacitated(3, (2, 2))),
    cases=_settings,
)
def three_agents(cases: list[Capacitated], rule: Rule = THREE_AGENTS) -> Finding:
    """The solver looks for a violation of each axiom over all real profiles and lies."""
    witness = search(cases, partial(_lacks_an_axiom, rule))
    return judge(witness=witness, evidence="proof", scope="All real profiles.")


@claims.add(
    "single-seat",
    place="Section “Unequal Capacity”",
    statement="With m + 1 agents and capacities m ≥ 2 and 1, this mechanism is anonymous, Pareto "
    "optimal and strategyproof. Open at the two extreme reports, with the larger facility at the "
    "one nearer to the m-th report from the left, and send each agent to the nearer site.",
    hypotheses=has_a_single_seat,
    cases=_settings,
    reading="No other way to assign the agents saves it, as the correction shows.",
)
def single_seat(cases: list[Capacitated], rule: Rule = SINGLE_SEAT) -> Finding:
    """Runs the mechanism on two agents far from the rest. If it seats them, tries the axioms."""

    def fails(size: Capacitated) -> Witness | None:
        far_away = 2 * size.n
        profile = [0, 1, *range(far_away, far_away + size.n - 2)]
        try:
            rule.function(profile, size.capacities)
        except InputError:
            text = f"With {size}, at {written(profile)}, two agents are nearest to the single seat."
            return Witness(size, text, {"profile": profile})
        return _lacks_an_axiom(rule, size)

    def mended_fails(size: Capacitated) -> Witness | None:
        if size.n == 3:
            return _lacks_an_axiom(SINGLE_SEAT, size)
        return _against_the_two_facility_theorem(size)

    correction = Correction(
        "With 3 agents and capacities 2 and 1, opening at the extreme reports, with the middle "
        "agent and the larger facility at the nearer one, is anonymous, Pareto optimal and "
        "strategyproof. With m + 1 agents and capacities m ≥ 3 and 1, no mechanism is.",
        cases,
        mended_fails,
    )
    return judge(
        witness=search(cases, fails),
        evidence="witness",
        scope=f"{in_words(cases)}. The solver checks the impossibility {_GIVEN_THE_LEMMA}.",
        correction=correction,
    )
