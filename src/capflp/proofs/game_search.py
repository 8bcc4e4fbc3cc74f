"""Searches of given profiles for a failure of stability or of absolute truthfulness.

They take any rule that maps reports to facilities, in any dimension. Finding nothing proves
nothing beyond those profiles.
"""

from __future__ import annotations

import itertools
import reprlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeAlias

from capflp.game.equilibria import equilibrium_assignments, require_listable
from capflp.game.rules import (
    Point,
    PointList,
    checked_capacities,
    coordinates,
    remoteness,
    remoteness_by_pick,
    require_unit_cube,
    utilities_of_each,
)
from capflp.problem import (
    InputError,
    Position,
    is_list,
    require_scarce,
    whole_capacities,
    written,
)
from capflp.proofs.stability import Instability
from capflp.user_code import described

# From the reports to where the facilities open.
Locate: TypeAlias = Callable[[list[Point]], PointList]
# Sums of square roots are compared as floats.
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Manipulation:
    """A lie that pays in the game for scarce seats. `str` gives it as a sentence.

    Attributes
    ----------
    profile : tuple
        The agents' true positions.
    agent : int
        The liar, counted from 0.
    report : number or tuple
        The position that the liar reports.
    strategies : tuple of int
        The facility that each other agent picks, counted from 0. The liar's own entry is 0 and
        means nothing, since the liar takes the best facility.
    """

    profile: tuple[Point, ...]
    agent: int
    report: float | Fraction | Sequence[float | Fraction]
    strategies: tuple[int, ...]

    def __str__(self) -> str:
        picks = [pick + 1 for i, pick in enumerate(self.strategies) if i != self.agent]
        return (
            f"With the agents at {written(self.profile)} and the others picking the facilities "
            f"{written(picks)}, agent {self.agent + 1} gains by reporting {written(self.report)}."
        )


def find_instability(
    locate: Locate, capacities: Sequence[int], profiles: Iterable[PointList]
) -> Instability | None:
    """Search the profiles for one at which a rule's equilibria differ in welfare.

    A rule with no such profile is *equilibrium stable* (`scarce`, Definition 2). For a percentile
    mechanism on the line, `instability` decides that for all profiles at once.

    Parameters
    ----------
    locate
        The rule: a function from a list of reports to the facilities' positions in the unit cube.
    capacities
        Each facility's number of seats. There must be fewer seats than agents.
    profiles
        The profiles to try, each a list of numbers in [0, 1] or of points in the unit cube. Give
        fractions if ties must be exact. With m facilities and n agents, mⁿ may be up to 65,536.

    Returns
    -------
    Instability or None
        The first such profile, with two of its equilibria. None proves nothing about others.

    Examples
    --------
    >>> from fractions import Fraction
    >>> def quartiles(reports):
    ...     return sorted(reports)[1], sorted(reports)[3]
    >>> profile = [Fraction(tenths, 10) for tenths in (0, 3, 4, 5, 9)]
    >>> capflp.find_instability(quartiles, [2, 2], [profile]).equilibria
    ((None, 0, 0, 1, 1), (0, 0, 1, 1, None))
    """
    _require_searchable(locate, profiles)
    capacities = whole_capacities(capacities)
    for profile in profiles:
        x = require_unit_cube(profile)
        require_scarce(capacities, len(x))
        facilities = _located(locate, profile, capacities)
        y = require_unit_cube(facilities)
        first, *others = equilibrium_assignments(x, y, capacities)
        if not others:
            continue
        welfares = (sum(sorted(each)) for each in utilities_of_each(x, y, [first, *others]))
        first_welfare = next(welfares)
        for other, other_welfare in zip(others, welfares, strict=True):
            if _differ(other_welfare, first_welfare):
                return Instability(tuple(profile), facilities, (first, other))
    return None


def _differ(one: Position, other: Position) -> bool:
    difference = abs(one - other)
    if isinstance(difference, float):
        return difference > _ROUNDING
    return difference > 0


def find_manipulation(
    locate: Locate,
    capacities: Sequence[int],
    profiles: Iterable[PointList],
    reports: PointList,
) -> Manipulation | None:
    """Search the profiles for an agent who gains by a lie, against some picks of the others.

    A rule that allows no such gain is *absolutely truthful* (`scarce`, Definition 1). The lie only
    moves the facilities. The game is played on the true positions, and the agent picks their best
    facility both with the lie and without it.

    Parameters
    ----------
    locate
        The rule: a function from a list of reports to the facilities' positions in the unit cube.
    capacities
        Each facility's number of seats. There must be fewer seats than agents.
    profiles
        The profiles to try, each a list of numbers in [0, 1] or of points in the unit cube. Give
        fractions, since with floats a rounding error can count as a gain. With m facilities and n
        agents, mⁿ may be up to 65,536.
    reports
        The lies that each agent tries, in the unit cube too.

    Returns
    -------
    Manipulation or None
        The first strict gain. None proves nothing about other profiles or lies.

    Examples
    --------
    >>> from fractions import Fraction
    >>> def mean(reports):
    ...     return [Fraction(sum(reports), len(reports))]
    >>> lie = capflp.find_manipulation(mean, [2], [[0, Fraction(3, 4), 1]], reports=[0, 1])
    >>> lie.agent, lie.report
    (1, 1)
    """
    _require_searchable(locate, profiles)
    capacities = whole_capacities(capacities)
    dimensions = require_unit_cube(reports).shape[1]
    for profile in profiles:
        agents, agents_dimensions = require_unit_cube(profile).shape
        require_scarce(capacities, agents)
        require_listable(agents, len(capacities))
        if agents_dimensions != dimensions:
            raise InputError(f"Agents have {agents_dimensions} coordinates and lies {dimensions}.")
        found = _manipulation_at(tuple(profile), locate, capacities, list(reports), dimensions)
        if found is not None:
            return found
    return None


def _manipulation_at(
    profile: tuple[Point, ...],
    locate: Locate,
    capacities: Sequence[int],
    lies: Sequence[Point],
    dimensions: int,
) -> Manipulation | None:
    x = coordinates(profile)
    facilities = require_unit_cube(_located(locate, profile, capacities))
    honest = remoteness(x, facilities).tolist()
    for agent, report in itertools.product(range(len(profile)), lies):
        told = [*profile[:agent], report, *profile[agent + 1 :]]
        moved = _located(locate, told, capacities)
        lying = remoteness(x, moved).tolist()
        if lying == honest:
            continue
        require_unit_cube(moved)
        for others in itertools.product(range(len(capacities)), repeat=len(profile) - 1):
            strategies = (*others[:agent], 0, *others[agent:])
            by_lying = min(remoteness_by_pick(lying, capacities, strategies, agent, dimensions))
            by_truth = min(remoteness_by_pick(honest, capacities, strategies, agent, dimensions))
            if by_lying < by_truth:
                return Manipulation(profile, agent, report, strategies)
    return None


def _require_searchable(locate: object, profiles: object) -> None:
    if not callable(locate):
        raise InputError(f"The rule must be a function of the reports, not {reprlib.repr(locate)}.")
    if not is_list(profiles):
        raise InputError(f"The profiles must be a list of profiles, not {reprlib.repr(profiles)}.")


def _located(locate: Locate, reports: PointList, capacities: Sequence[int]) -> tuple[Point, ...]:
    """Where a rule, which may be a user's, opens the facilities."""
    try:
        returned = locate(list(reports))
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"The rule failed: {described(error)}") from None
    if not is_list(returned):
        raise InputError(
            "The rule must return a list of the facilities' positions, "
            f"not {reprlib.repr(returned)}."
        )
    facilities = tuple(returned)
    checked_capacities(capacities, len(facilities))
    return facilities
