"""Claims on the game on the line: its equilibria, truthfulness, and the bound on the optimum."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from capflp.claims import ClaimSet, Finding, Witness, first, judge, only, search
from capflp.game.equilibria import greedy_equilibrium, pure_equilibria
from capflp.game.rules import Point, play, utilities
from capflp.mechanisms.scarce_percentile import coordinatewise
from capflp.optimum.equilibrium import equilibrium_optimum
from capflp.optimum.scarce import forced_optimum
from capflp.papers.scarce import printed
from capflp.papers.scarce.claims.sizes import GameSize, LineMechanism, extent, is_scarce
from capflp.papers.scarce.examples import EXAMPLES, Example
from capflp.problem import Outcome, written
from capflp.proofs.game_search import find_manipulation
from capflp.simulation.monte_carlo import stream

claims = ClaimSet("scarce")
_THIRDS = [Fraction(third, 3) for third in range(4)]
_EXAMPLE_1 = EXAMPLES["example-1"]["as printed"]


class Game(NamedTuple):
    """Agents on the line, and facilities that are already open."""

    profile: tuple[Fraction, ...]
    facilities: tuple[Fraction, ...]
    capacities: tuple[int, ...]


class Crowd(NamedTuple):
    """Agents on the line, and facilities that are still to be placed."""

    profile: tuple[Fraction, ...]
    capacities: tuple[int, ...]


def _has_fewer_seats_than_agents(case: Game | Crowd) -> bool:
    return sum(case.capacities) < len(case.profile)


def _games_on_quarters() -> Iterator[Game]:
    rng = stream(0, "scarce/theorem-1")

    def draw(count: int) -> tuple[Fraction, ...]:
        return tuple(Fraction(quarter, 4) for quarter in rng.integers(5, size=count).tolist())

    for n, capacities in [(5, (2, 2)), (5, (1, 3)), (5, (2, 1)), (4, (1, 1, 1))]:
        for _ in range(50):
            yield Game(draw(n), draw(len(capacities)), capacities)


@claims.add(
    "theorem-1",
    place="Theorem 1, section 2.1",
    statement="Let each agent in [0, 1] pick a facility, and each facility serve the nearest who "
    "picked it, up to its capacity. A served agent gets 1 less the distance, and any other gets 0. "
    "With fewer seats than agents this first-come-first-served game has a pure equilibrium, "
    "wherever the facilities stand.",
    hypotheses=_has_fewer_seats_than_agents,
    cases=_games_on_quarters,
)
def theorem_1(cases: list[Game], construct: Callable[..., Outcome] = greedy_equilibrium) -> Finding:
    """Runs the construction of the proof, and tries every deviation from its result."""

    def not_an_equilibrium(game: Game) -> Witness | None:
        # As in the proof, the agents left over pick the first facility.
        picks = tuple(0 if j is None else j for j in construct(*game).assignment)
        if picks in pure_equilibria(*game):
            return None
        text = (
            f"With the agents at {written(game.profile)} and capacities {game.capacities} at "
            f"{written(game.facilities)}, the construction gives no equilibrium."
        )
        return Witness(game, text)

    scope = f"{len(cases)} seeded games on quarters, which have many ties, against every deviation."
    return judge(witness=search(cases, not_an_equilibrium), evidence="numeric", scope=scope)


@claims.add(
    "example-1",
    place="Example 1, section 2.1",
    statement="With agents at (0, 0.3, 0.4, 0.5, 0.9) and facilities of two seats at 0.3 and 0.5, "
    "the picks (1, 1, 2, 2, 2) and (1, 1, 1, 2, 2) are both equilibria. Their welfares are 3.6 and "
    "3.5, and the last agent gets 0 and 0.6.",
    hypotheses=only(_EXAMPLE_1),
    cases=lambda: [_EXAMPLE_1],
)
def example_1(
    cases: list[Example], stated: dict[tuple[int, ...], tuple[Fraction, ...]] = printed.EXAMPLE_1
) -> Finding:
    """Plays both sets of picks, and looks for them among all the pure equilibria."""

    def differs(case: Example, picks: tuple[int, ...]) -> Witness | None:
        game = (case.profile, case.facilities, case.capacities)
        gains = utilities(case.profile, case.facilities, play(*game, picks))
        shown = written(pick + 1 for pick in picks)
        if picks not in pure_equilibria(*game):
            return Witness(case, f"The picks {shown} are no equilibrium.")
        if (sum(gains), gains[-1]) != stated[picks]:
            return Witness(case, f"The picks {shown} give the utilities {written(gains)}.")
        return None

    witness = first(differs(case, picks) for case, picks in itertools.product(cases, stated))
    return judge(witness=witness, evidence="proof", scope="The example, in exact arithmetic.")


def _small_mechanisms() -> Iterator[LineMechanism]:
    for size in (GameSize(3, (1, 1)), GameSize(4, (2, 1))):
        for ranks in itertools.product(range(1, size.n + 1), repeat=2):
            yield size.at(ranks)


@claims.add(
    "theorem-2",
    place="Theorem 2, section 3",
    statement="On the line, with fewer seats than agents, a mechanism that opens each facility at "
    "the report of a fixed rank is absolutely truthful: no agent gains by a false report, "
    "whichever facilities the others pick.",
    hypotheses=is_scarce,
    cases=_small_mechanisms,
    reading="The game is played on the true positions, as in Definition 1.",
)
def theorem_2(
    cases: list[LineMechanism], mechanism: Callable[..., Sequence[Point]] = coordinatewise
) -> Finding:
    """Tries every lie on a grid against all picks of the other agents."""

    def manipulated(case: LineMechanism) -> Witness | None:
        locate = functools.partial(mechanism, ranks=[case.ranks])
        profiles = itertools.combinations_with_replacement(_THIRDS, case.n)
        lie = find_manipulation(locate, case.capacities, profiles, _THIRDS)
        return Witness(case, f"Take {case}. {lie}") if lie else None

    scope = f"{extent(cases)}: all sorted profiles and lies on thirds, and all picks of the others."
    return judge(witness=search(cases, manipulated), evidence="exhaustive", scope=scope)


def _crowds_on_fifths() -> Iterator[Crowd]:
    rng = stream(0, "scarce/equation-12")
    crowds = [(sorted(rng.integers(6, size=6).tolist()), (3, 2)) for _ in range(20)]
    # Here the bound is not reached.
    crowds.append(([0, 0, 2, 2, 3, 3, 5, 5], (4, 3)))
    for fifths, capacities in crowds:
        yield Crowd(tuple(Fraction(fifth, 5) for fifth in fifths), capacities)


@claims.add(
    "equation-12",
    place="Equation (12), section 5",
    statement="With fewer seats than agents, the highest welfare when agents can be sent to "
    "facilities is at least the highest welfare of an equilibrium, over all positions of the "
    "facilities.",
    hypotheses=_has_fewer_seats_than_agents,
    cases=_crowds_on_fifths,
)
def equation_12(cases: list[Crowd], forced: Callable[..., Outcome] = forced_optimum) -> Finding:
    """Computes both optima exactly on each profile."""
    too_low = []
    strict = []
    for case in cases:
        bound = forced(*case).welfare(case.profile)
        optimum = equilibrium_optimum(*case)
        text = (
            f"With the agents at {written(case.profile)} and capacities {case.capacities}, the "
            f"bound is {bound} and the best equilibrium has {optimum}."
        )
        if bound < optimum:
            too_low.append(Witness(case, text, {"printed": bound, "true": optimum}))
        elif bound > optimum:
            strict.append(text)
    scope = f"{len(cases)} profiles, in exact arithmetic."
    if strict:
        scope += f" The two can differ. {strict[-1]}"
    return judge(witness=first(too_low), evidence="numeric", scope=scope)
