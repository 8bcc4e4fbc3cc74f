"""The paper's worked examples, as printed and mended, with their computed equilibria."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import pandas as pd

from capflp.game.equilibria import pure_equilibria
from capflp.game.rules import Assignment, Point, play, utilities, welfare
from capflp.mechanisms.scarce_percentile import coordinatewise
from capflp.problem import Position, rank_of

# Welfares in the plane are floats, and count as equal if they agree to so many decimals.
_DECIMALS = 12


@dataclass(frozen=True)
class Example:
    """Agents and a percentile mechanism. `percentiles[axis][j]` is that of facility j."""

    profile: tuple[Point, ...]
    capacities: tuple[int, ...]
    percentiles: Sequence[Sequence[str]]

    @property
    def facilities(self) -> tuple[Point, ...]:
        n = len(self.profile)
        ranks = [[rank_of(percentile, n) for percentile in axis] for axis in self.percentiles]
        return coordinatewise(self.profile, ranks)

    def equilibria(self) -> dict[Position, Assignment]:
        """One equilibrium for each welfare, the highest first."""
        game = (self.profile, self.facilities, self.capacities)
        found: dict[Position, Assignment] = {}
        for strategies in pure_equilibria(*game):
            assignment = play(*game, strategies)
            total = welfare(self.profile, self.facilities, assignment)
            found.setdefault(round(total, _DECIMALS), assignment)
        return dict(sorted(found.items(), reverse=True))


def points(text: str) -> tuple[Point, ...]:
    """`"0,0 1/2,1"` as exact points."""
    return tuple(tuple(map(Fraction, point.split(","))) for point in text.split())


def _example_2(fourth_and_fifth: str) -> Example:
    profile = points("0,0") * 3 + points(fourth_and_fifth) + points(".5,.5") + points(".8,.8") * 4
    return Example(profile, (2, 2), [(".4", ".5")] * 2)


def _example_3(percentile: str) -> Example:
    profile = points("0,0 .2,0 .2,1 .4,0") + points(".7,0") * 6
    return Example(profile, (2, 2), [("0", percentile), ("0", "0")])


_MEDIANS = [(".5", ".5")] * 2
EXAMPLES = {
    "example-1": {
        "as printed": Example(
            tuple(Fraction(x, 10) for x in (0, 3, 4, 5, 9)), (2, 2), [(".25", ".75")]
        )
    },
    "example-2": {"as printed": _example_2(".4,.4 .4,.5"), "mended": _example_2(".4,.5 .5,.4")},
    "example-3": {"as printed": _example_3(".3"), "mended": _example_3("1/3")},
    "theorem-14": {
        "the four regions": Example(points(".1,.2 .25,.85 .45,.55 .8,.3 .9,.75"), (2, 2), _MEDIANS),
        "the proof's worst case": Example(points("0,0 0,0 0,1 1,1 1,1"), (2, 2), _MEDIANS),
        "a worse case for even n": Example(points("0,1 0,1 0,1 1,0 1,0 1,0"), (2, 2), _MEDIANS),
    },
}


def equilibria_table(example: str) -> pd.DataFrame:
    """A row for each agent and facility in each panel. `facility` is 0 for an unserved agent."""
    rows = []
    for version, case in EXAMPLES[example].items():
        for number, (total, assignment) in enumerate(case.equilibria().items(), 1):
            panel = {"version": version, "equilibrium": number, "welfare": float(total)}
            rows += [panel | mark for mark in _marks(case, assignment)]
    return pd.DataFrame(rows)


def _marks(case: Example, assignment: Assignment) -> list[dict[str, object]]:
    gains = utilities(case.profile, case.facilities, assignment)
    marks = []
    for agent, position in enumerate(case.profile):
        marks.append(_mark("agent", agent, position, assignment[agent], gains[agent]))
    for facility, site in enumerate(case.facilities):
        marks.append(_mark("facility", facility, site, facility, 0))
    return marks


def _mark(
    kind: str, index: int, position: Point, facility: int | None, utility: Position
) -> dict[str, object]:
    """One row of the table, which counts agents and facilities from 1."""
    x, y = position if isinstance(position, tuple) else (position, 0)
    return {
        "kind": kind,
        "index": index + 1,
        "x": float(x),
        "y": float(y),
        "facility": 0 if facility is None else facility + 1,
        "utility": float(utility),
    }
