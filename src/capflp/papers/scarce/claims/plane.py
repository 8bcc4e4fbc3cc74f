"""Claims of section 4, on facilities in the unit square and beyond."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from capflp.claims import ClaimSet, Correction, Finding, Witness, judge, only, search
from capflp.game.equilibria import equilibrium_assignments
from capflp.game.rules import Point, play, utilities, welfare
from capflp.mechanisms.scarce_percentile import coordinatewise
from capflp.papers.scarce import printed
from capflp.papers.scarce.examples import EXAMPLES, Example, points
from capflp.problem import Outcome, written
from capflp.proofs.game_search import Manipulation, find_instability, find_manipulation
from capflp.proofs.stability import Instability
from capflp.simulation.monte_carlo import stream

claims = ClaimSet("scarce")
# For each axis, the rank of each facility.
AxisRanks: TypeAlias = tuple[tuple[int, ...], ...]
# From the reports and the ranks, the sites.
AxisRule: TypeAlias = Callable[..., Sequence[Point]]

_SEEDED_PROFILES = 3000
# Welfares are floats, and count as equal if they agree to so many decimals.
_DECIMALS = 9
# The cube has too many mechanisms to try. A prime step does not fall in with the cycle of ranks.
_STEP_IN_THE_CUBE = 97
_PERCENTILE = "A percentile mechanism takes each coordinate of a facility from a fixed rank."
_LISTED = (
    "the facilities share their rank on every axis (All-In-One), or on all but one, where they "
    "take two consecutive ranks (Side-By-Side)"
)
_TRUTHFUL = "no agent gains by a false report, whichever facilities the others pick"
_DEFINITION_2 = (
    "Throughout section 4.3, as in Theorem 13, we take Equilibrium Stable from Definition 2, which "
    "includes absolute truthfulness."
)


class AxisMechanism(NamedTuple):
    """A percentile mechanism in two or more dimensions."""

    n: int
    capacities: tuple[int, ...]
    ranks: AxisRanks

    def __str__(self) -> str:
        return f"n = {self.n}, capacities {self.capacities} and ranks {self.ranks} on the axes"


class PlaneGame(NamedTuple):
    """Agents in the unit square, and a percentile mechanism."""

    profile: tuple[Point, ...]
    capacities: tuple[int, ...]
    ranks: AxisRanks


def _mechanism_sites(example: Example) -> Sequence[Point]:
    return example.facilities


def _welfares(example: Example, sites: Sequence[Point]) -> list[float]:
    """The welfares of the equilibria, the highest first."""
    equilibria = equilibrium_assignments(example.profile, sites, example.capacities)
    values = {round(welfare(example.profile, sites, each), _DECIMALS) for each in equilibria}
    return sorted(values, reverse=True)


def _one_welfare(example: Example, sites: Sequence[Point]) -> Witness | None:
    values = _welfares(example, sites)
    if len(values) > 1:
        return None
    text = (
        f"The mechanism opens the facilities at {written(sites)}, and there every equilibrium has "
        f"the welfare {values[0]:.4f}."
    )
    return Witness(example, text, {"printed": 2, "true": 1})


def _mended_example(
    name: str, statement: str, sites: str, distances: Sequence[float]
) -> Correction:
    """The mended example must open these sites, and its equilibria travel these distances."""

    def differs(example: Example) -> Witness | None:
        found = _welfares(example, example.facilities)
        at_no_distance = sum(example.capacities) * math.sqrt(2)
        stated = [round(at_no_distance - distance, _DECIMALS) for distance in distances]
        if example.facilities == points(sites) and found == stated:
            return None
        return Witness(example, f"The welfares at {written(example.facilities)} are {found}.")

    return Correction(statement, [EXAMPLES[name]["mended"]], differs, slip=True)


@claims.add(
    "example-2",
    place="Example 2, section 4.2",
    statement="Take three agents at (0, 0), one each at (0.4, 0.4), (0.4, 0.5) and (0.5, 0.5), and "
    "four at (0.8, 0.8). The percentiles 0.4 and 0.5 on both axes open two facilities of two seats "
    "at (0.4, 0.4) and (0.5, 0.5), where two equilibria differ in welfare.",
    hypotheses=only(EXAMPLES["example-2"]["as printed"]),
    cases=lambda: [EXAMPLES["example-2"]["as printed"]],
)
def example_2(
    cases: list[Example], sites: Callable[[Example], Sequence[Point]] = _mechanism_sites
) -> Finding:
    """Runs the mechanism, and lists the equilibria."""
    statement = (
        "Take three agents at (0, 0), one each at (0.4, 0.5), (0.5, 0.4) and (0.5, 0.5), and four "
        "at (0.8, 0.8). The percentiles 0.4 and 0.5 on both axes open two facilities of two seats "
        "at (0.4, 0.4) and (0.5, 0.5), where the equilibria have the welfares 3.7√2 − 0.2 and "
        "3.6√2 − 0.2."
    )
    distances = [0.2 + 0.3 * math.sqrt(2), 0.2 + 0.4 * math.sqrt(2)]
    return judge(
        witness=search(cases, lambda example: _one_welfare(example, sites(example))),
        evidence="witness",
        scope="All pure equilibria of the example.",
        correction=_mended_example("example-2", statement, ".4,.4 .5,.5", distances),
    )


@claims.add(
    "example-3",
    place="Example 3, section 4.2",
    statement="Take agents at (0, 0), (0.2, 0), (0.2, 1) and (0.4, 0), and six at (0.7, 0). The "
    "percentiles (0, 0.3) and (0, 0) on the two axes open two facilities of two seats at (0, 0) "
    "and (0.4, 0), where the third agent's pick makes the welfare 3.5√2 or 3.1√2.",
    hypotheses=only(EXAMPLES["example-3"]["as printed"]),
    cases=lambda: [EXAMPLES["example-3"]["as printed"]],
    reading="The point of the example is that two equilibria differ in welfare.",
)
def example_3(
    cases: list[Example], sites: Callable[[Example], Sequence[Point]] = _mechanism_sites
) -> Finding:
    """Runs the mechanism, and lists the equilibria."""
    statement = (
        "Take agents at (0, 0), (0.2, 0), (0.2, 1) and (0.4, 0), and six at (0.7, 0). The "
        "percentiles (0, 1/3) and (0, 0) on the two axes open two facilities of two seats at "
        "(0, 0) and (0.4, 0). It is the pick of the second agent that matters, not the third, and "
        "the welfares are 4√2 − 0.5 and 4√2 − 0.9, not 3.5√2 and 3.1√2."
    )
    return judge(
        witness=search(cases, lambda example: _one_welfare(example, sites(example))),
        evidence="witness",
        scope="All pure equilibria of the example.",
        correction=_mended_example("example-3", statement, "0,0 .4,0", [0.5, 0.9]),
    )


@functools.cache
def _profiles_in_quarters(n: int, dimensions: int) -> NDArray[np.int64]:
    rng = stream(0, "scarce/theorem-13", n, dimensions)
    return rng.integers(5, size=(_SEEDED_PROFILES, n, dimensions))


def _torn_profiles(case: AxisMechanism) -> Iterator[list[Point]]:
    """The seeded profiles on which an agent is equally far from two different sites.

    On any other profile no agent has a choice to make, so the equilibrium is unique.
    """
    # The arrays are indexed by profile, then by agent, then by axis.
    profiles = _profiles_in_quarters(case.n, len(case.ranks))
    ordered = np.sort(profiles, axis=1)
    axes = np.arange(len(case.ranks))
    ranks_by_facility = np.transpose(case.ranks)
    sites = [ordered[:, ranks - 1, axes] for ranks in ranks_by_facility]
    squared_distances = [((profiles - site[:, None]) ** 2).sum(axis=2) for site in sites]
    torn = np.zeros(len(profiles), dtype=bool)
    for i, j in itertools.combinations(range(len(sites)), 2):
        sites_differ = (sites[i] != sites[j]).any(axis=1)
        someone_is_midway = (squared_distances[i] == squared_distances[j]).any(axis=1)
        torn |= sites_differ & someone_is_midway
    for profile in profiles[torn]:
        yield [tuple(Fraction(quarter, 4) for quarter in point) for point in profile.tolist()]


def _instability(case: AxisMechanism) -> Instability | None:
    locate = functools.partial(coordinatewise, ranks=case.ranks)
    return find_instability(locate, case.capacities, _torn_profiles(case))


def _unequal_welfares(case: AxisMechanism) -> Witness | None:
    found = _instability(case)
    return Witness(case, f"Take {case}. {found}") if found else None


def axis_mechanisms(n: int, capacities: tuple[int, ...], dimensions: int) -> list[AxisMechanism]:
    """All ranks that do not fall on the first axis. The others are their mirror images."""
    on_an_axis = list(itertools.product(range(1, n + 1), repeat=len(capacities)))
    rising = [ranks for ranks in on_an_axis if list(ranks) == sorted(ranks)]
    other_axes = [on_an_axis] * (dimensions - 1)
    choices = itertools.product(rising, *other_axes)
    return [AxisMechanism(n, capacities, ranks) for ranks in choices]


def _is_listed(game: PlaneGame) -> bool:
    scarce = sum(game.capacities) < len(game.profile)
    return scarce and len(game.ranks) == 2 and printed.theorem_13_lists(game.ranks)


def find_lie(game: PlaneGame, mechanism: AxisRule = coordinatewise) -> Manipulation | None:
    """The first agent who gains by reporting the position of another."""
    locate = functools.partial(mechanism, ranks=game.ranks)
    return find_manipulation(locate, game.capacities, [game.profile], game.profile)


def best_reply(
    game: PlaneGame, lie: Manipulation, report: Point, mechanism: AxisRule = coordinatewise
) -> tuple[float, Outcome]:
    """The most that the liar can get after this report, and how. The others keep their picks."""
    reports = list(game.profile)
    reports[lie.agent] = report
    sites = tuple(mechanism(reports, ranks=game.ranks))
    picks = list(lie.strategies)
    replies = []
    for pick in range(len(sites)):
        picks[lie.agent] = pick
        served = play(game.profile, sites, game.capacities, picks)
        utility = utilities(game.profile, sites, served)[lie.agent]
        replies.append((utility, Outcome(sites, served)))
    return max(replies, key=lambda utility_and_outcome: utility_and_outcome[0])


def _judge_truthfulness(cases: list[PlaneGame], mechanism: AxisRule) -> Finding:
    """Lets each agent report the position of any other. The correction is about welfare alone."""

    def manipulated(game: PlaneGame) -> Witness | None:
        lie = find_lie(game, mechanism)
        if lie is None:
            return None
        honest, _ = best_reply(game, lie, game.profile[lie.agent], mechanism)
        lying, _ = best_reply(game, lie, lie.report, mechanism)
        text = (
            f"Take capacities {game.capacities} and ranks {game.ranks} on the axes. {lie} Its "
            f"utility rises from {honest:.4f} to {lying:.4f}."
        )
        return Witness(game, text, {"printed": 0, "true": lying - honest})

    sizes = sorted({(len(game.profile), game.capacities) for game in cases})
    listed: list[AxisMechanism] = []
    for n, capacities in sizes:
        listed.extend(_listed_mechanisms(n, capacities))
    statement = (
        f"With fewer seats than agents in the unit square, if {_LISTED}, all pure equilibria have "
        "one welfare. The mechanism need not be absolutely truthful."
    )
    return judge(
        witness=search(cases, manipulated),
        evidence="witness",
        scope="Lies to the positions of other agents, against all picks of the others. The "
        "correction is proved in docs/papers/scarce.md.",
        correction=Correction(statement, listed, _unequal_welfares),
        decided=False,
    )


def _listed_mechanisms(n: int, capacities: tuple[int, ...]) -> Iterator[AxisMechanism]:
    """Those that Theorem 13 lists, up to the symmetries of the square."""
    m = len(capacities)
    lower_half = range(1, printed.median_rank(n) + 1)
    for rank, shared_rank in itertools.product(range(1, n), lower_half):
        for first_axis in itertools.product((rank, rank + 1), repeat=m):
            yield AxisMechanism(n, capacities, (first_axis, (shared_rank,) * m))


_FIVE_AGENTS = points(".7,.4 .5,.4 .7,0 .5,.5 1,.3")
_TWO_AT_THE_MEDIANS = PlaneGame(_FIVE_AGENTS, (2, 2), ((3, 3), (3, 3)))
_THREE_AT_THE_MEDIANS = PlaneGame(_FIVE_AGENTS + points(".4,.4 .8,.4"), (2, 2, 2), ((4, 4, 4),) * 2)


@claims.add(
    "theorem-13",
    place="Theorem 13, section 4.2",
    statement=f"{_PERCENTILE} With two facilities and fewer seats than agents in the unit square, "
    f"if {_LISTED}, the mechanism is Equilibrium Stable: all pure equilibria have one welfare, and "
    f"{_TRUTHFUL}.",
    hypotheses=lambda game: _is_listed(game) and len(game.capacities) == 2,
    cases=lambda: [_TWO_AT_THE_MEDIANS],
    reading="Definition 2 makes absolute truthfulness part of being Equilibrium Stable, and the "
    "abstract says that these mechanisms have both properties. The proof treats the welfare alone, "
    "and that part stands: see scarce/theorem-13-welfare.",
    script=True,
)
def theorem_13(cases: list[PlaneGame], mechanism: AxisRule = coordinatewise) -> Finding:
    """Looks for a lie that gains."""
    return _judge_truthfulness(cases, mechanism)


@claims.add(
    "truthful-in-the-plane",
    place="Abstract",
    statement=f"{_PERCENTILE} With two facilities and fewer seats than agents in the unit square, "
    f"if {_LISTED}, the mechanism is absolutely truthful: {_TRUTHFUL}.",
    hypotheses=lambda game: _is_listed(game) and len(game.capacities) == 2,
    cases=lambda: [_TWO_AT_THE_MEDIANS],
    follows_from="scarce/theorem-13",
)
def truthful_in_the_plane(cases: list[PlaneGame], mechanism: AxisRule = coordinatewise) -> Finding:
    """Looks for a lie that gains."""
    return _judge_truthfulness(cases, mechanism)


@claims.add(
    "more-facilities-in-the-plane",
    place="Section 4.3",
    statement=f"{_PERCENTILE} With three or more facilities and fewer seats than agents in the "
    f"unit square, if {_LISTED}, the mechanism is Equilibrium Stable: all pure equilibria have one "
    f"welfare, and {_TRUTHFUL}.",
    hypotheses=lambda game: _is_listed(game) and len(game.capacities) >= 3,
    cases=lambda: [_THREE_AT_THE_MEDIANS],
    reading=f"{_DEFINITION_2} For more facilities the section says that the results for two still "
    "hold, and we judge this half of Theorem 13. We have not judged the converse, that no other "
    "mechanism is Equilibrium Stable.",
    follows_from="scarce/theorem-13",
)
def more_facilities_in_the_plane(
    cases: list[PlaneGame], mechanism: AxisRule = coordinatewise
) -> Finding:
    """Looks for a lie that gains."""
    return _judge_truthfulness(cases, mechanism)


def _has_two_facilities_of_two_seats(case: AxisMechanism) -> bool:
    capacities = case.capacities
    return len(capacities) == 2 and min(capacities) >= 2 and sum(capacities) < case.n


def _judge_list(cases: list[AxisMechanism], lists: Callable[[AxisRanks], bool]) -> Finding:
    """A listed mechanism must show no unequal welfares, and each of the others must show some."""
    listed = [case for case in cases if lists(case.ranks)]
    others = [case for case in cases if not lists(case.ranks)]
    shown = sum(_instability(case) is not None for case in others)
    scope = (
        f"{_SEEDED_PROFILES} seeded profiles on quarters, for n ≤ {max(case.n for case in cases)}. "
        f"Two equilibria of unequal welfare were found for {shown} of {len(others)} mechanisms "
        f"outside the list, and sought for {len(listed)} inside it. That those have none is proved "
        "in docs/papers/scarce.md."
    )
    witness = search(listed, _unequal_welfares)
    return judge(witness=witness, evidence="numeric", scope=scope, decided=shown == len(others))


_ONE_WELFARE = f"all pure equilibria have one welfare on every profile if and only if {_LISTED}."
_TWO_SEATS = "We leave out facilities of one seat, which are an exception on the line too."


@claims.add(
    "theorem-13-welfare",
    place="Theorem 13, section 4.2",
    statement=f"{_PERCENTILE} With two facilities of two or more seats each, and fewer seats than "
    f"agents in the unit square, {_ONE_WELFARE}",
    hypotheses=lambda case: _has_two_facilities_of_two_seats(case) and len(case.ranks) == 2,
    cases=lambda: axis_mechanisms(5, (2, 2), 2),
    reading=f"{_TWO_SEATS} For truthfulness see scarce/theorem-13.",
)
def theorem_13_welfare(
    cases: list[AxisMechanism], lists: Callable[[AxisRanks], bool] = printed.theorem_13_lists
) -> Finding:
    """Searches seeded profiles for two equilibria of unequal welfare, under each mechanism."""
    return _judge_list(cases, lists)


def _mechanisms_in_the_cube() -> list[AxisMechanism]:
    """The listed ones at the median of the last axis, and an even sample of all."""
    every = axis_mechanisms(5, (2, 2), 3)
    at_median = [case for case in every if case.ranks[-1] == (3, 3)]
    listed = [case for case in at_median if printed.theorem_13_lists(case.ranks)]
    return listed + every[::_STEP_IN_THE_CUBE]


@claims.add(
    "higher-dimensions",
    place="Section 4.3",
    statement=f"{_PERCENTILE} With two facilities of two or more seats each, and fewer seats than "
    f"agents in the unit cube of three or more dimensions, {_ONE_WELFARE} So no other is "
    "Equilibrium Stable, which asks for one welfare and for absolute truthfulness.",
    hypotheses=lambda case: _has_two_facilities_of_two_seats(case) and len(case.ranks) >= 3,
    cases=_mechanisms_in_the_cube,
    reading=f"{_DEFINITION_2} For more dimensions the section claims only that no other mechanism "
    "is Equilibrium Stable, and argues from unequal welfares, which we check. It does not say that "
    f"the listed ones are, and nor do we. {_TWO_SEATS}",
)
def higher_dimensions(
    cases: list[AxisMechanism], lists: Callable[[AxisRanks], bool] = printed.theorem_13_lists
) -> Finding:
    """Searches seeded profiles for two equilibria of unequal welfare, under each mechanism."""
    return _judge_list(cases, lists)
