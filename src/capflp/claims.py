"""What a claim is, and how its verdict follows from what a check found."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

Verdict: TypeAlias = Literal["confirmed", "misprint", "refuted", "undecided"]
Evidence: TypeAlias = Literal["proof", "witness", "exhaustive", "numeric", "simulation"]

COLUMNS = ["id", "verdict", "evidence", "statement", "scope", "witness", "correction"]
# Wide, because one claim is tested on up to thousands of cells.
CLEAR_MISS = 5.0


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    evidence: Evidence
    scope: str
    witness: str = ""
    correction: str = ""


@dataclass(frozen=True)
class Correction:
    """A mended statement, whether it passed its own check, and whether it mends a mere slip."""

    statement: str
    holds: bool
    slip: bool = False


def first(witnesses: Iterable[str | None]) -> str | None:
    """The first witness that a search finds, if any."""
    return next(filter(None, witnesses), None)


def judge(
    *,
    witness: str | None,
    evidence: Evidence,
    scope: str,
    correction: Correction | None = None,
    decided: bool = True,
) -> Finding:
    """The verdict on a statement as printed.

    `witness` describes a violation that the check found, or is None. With none, the claim is
    confirmed, or undecided if the check could not settle it. A correction is reported only if it
    holds.
    """
    if not witness:
        return Finding("confirmed" if decided else "undecided", evidence, scope)
    if correction is None or not correction.holds:
        return Finding("refuted", evidence, scope, witness)
    verdict: Verdict = "misprint" if correction.slip else "refuted"
    return Finding(verdict, evidence, scope, witness, correction.statement)


def judge_simulated(
    excess: ArrayLike,
    se: ArrayLike,
    *,
    describe: Callable[[int], str],
    scope: str,
    correction: Correction | None = None,
) -> Finding:
    """The verdict on "excess ≤ 0 in every cell", where each excess is an estimate.

    Refuted if a cell misses by more than `CLEAR_MISS` standard errors, confirmed if none misses,
    and else undecided. `describe` puts the cell at a given position into words.
    """
    miss, error = np.asarray(excess, dtype=float), np.asarray(se, dtype=float)
    if not miss.size or np.isnan(miss).any() or np.isnan(error).any():
        return Finding("undecided", "simulation", f"{scope} The grid lacks the cells to decide.")
    worst = int(np.argmax(miss / np.maximum(error, 1e-12)))
    if miss[worst] > CLEAR_MISS * error[worst] + 1e-12:
        return judge(
            witness=describe(worst), evidence="simulation", scope=scope, correction=correction
        )
    if miss[worst] > 1e-12:
        note = f"{scope} Missed within the sampling error: {describe(worst)}"
        return Finding("undecided", "simulation", note)
    return Finding("confirmed", "simulation", scope)


@dataclass(frozen=True)
class Claim:
    id: str
    statement: str
    check: Callable[..., Finding]

    @property
    def needs(self) -> list[str]:
        """The names of the job's arguments and inputs that the check takes."""
        return list(inspect.signature(self.check).parameters)

    def row(self, **available: Any) -> dict[str, str]:
        finding = self.check(**{name: available[name] for name in self.needs})
        return {"id": self.id, "statement": self.statement, **asdict(finding)}


class ClaimSet:
    """Claims that are checked in one job. Calling the set checks them all."""

    def __init__(self, paper: str) -> None:
        self.paper = paper
        self.claims: dict[str, Claim] = {}

    def add(
        self, slug: str, statement: str
    ) -> Callable[[Callable[..., Finding]], Callable[..., Finding]]:
        def keep(check: Callable[..., Finding]) -> Callable[..., Finding]:
            claim = Claim(f"{self.paper}/{slug}", statement, check)
            self.claims[claim.id] = claim
            return check

        return keep

    def __call__(self, **available: Any) -> pd.DataFrame:
        rows = [claim.row(**available) for claim in self.claims.values()]
        return pd.DataFrame(rows, columns=COLUMNS)
