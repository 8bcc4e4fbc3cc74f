"""Exact worst-case ratios on the line, as witnesses and verdicts."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction

from capflp.claims import Correction, Finding, Witness, judge
from capflp.claims.witness import Case
from capflp.papers.scarce.claims.sizes import GameSize, LineMechanism, extent
from capflp.papers.scarce.worst_cases import solved
from capflp.problem import written


def ratio(case: LineMechanism, *, together: bool = False) -> Fraction:
    """The worst-case ratio against the paper's optimum (1), in which the agents choose.

    The solver works with the bound (12). The two agree if an equilibrium reaches that bound on the
    worst profile, and no verdict may rest on a case where none does.
    """
    worst = solved(*case, together=together)
    if not worst.attained:
        raise ArithmeticError(f"With {case}, no equilibrium was found that reaches the bound (12).")
    return worst.ratio


def ratio_differs(case: LineMechanism, stated: Fraction) -> Witness | None:
    """A witness if the stated ratio is not the exact one."""
    true = ratio(case)
    if true == stated:
        return None
    profile = written(solved(*case, together=False).witness)
    text = (
        f"With {case} the worst-case ratio is {true}, reached with the agents at {profile}. "
        f"The formula gives {stated}."
    )
    return Witness(case, text, {"printed": stated, "true": true})


def ratio_differs_at_median(size: GameSize, stated: Fraction) -> Witness | None:
    """The same with all facilities at the median, for a claim whose case is the size alone."""
    found = ratio_differs(size.at_median(), stated)
    if found is None:
        return None
    return Witness(size, found.text, found.values)


def beaten(size: GameSize, ranks: Sequence[int], rivals: Iterable[LineMechanism]) -> Witness | None:
    """A witness if one of the rivals has a lower ratio than the ranks that are called the best."""
    chosen = size.at(ranks)
    best = min([chosen, *rivals], key=ratio)
    if best == chosen:
        return None
    text = (
        f"With {size} the ranks {chosen.ranks} have the worst-case ratio {ratio(chosen)}, "
        f"and the ranks {best.ranks} have {ratio(best)}."
    )
    return Witness(size, text, {"printed": ratio(chosen), "true": ratio(best)})


def count_failures(cases: Iterable[Case], violation: Callable[[Case], Witness | None]) -> int:
    return len([case for case in cases if violation(case) is not None])


def judge_exactly(
    witness: Witness | None,
    cases: Sequence[GameSize | LineMechanism],
    correction: Correction | None = None,
    note: str = "",
) -> Finding:
    """The verdict of a check that compared exact worst cases. The `note` ends its scope."""
    scope = f"Exact worst cases over all real profiles, in {extent(cases)}. {note}"
    return judge(
        witness=witness,
        evidence="witness" if witness else "proof",
        scope=scope.strip(),
        correction=correction,
    )
