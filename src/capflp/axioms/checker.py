"""Anonymity, Pareto optimality and strategyproofness of one mechanism.

The mechanism's own function runs on symbolic reals, and each path is replayed on numbers, so a
proof covers all real profiles of the size given. Where it cannot run that way, profiles of numbers
are searched, and `evidence` says so.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property, partial
from itertools import chain, islice
from typing import Any, Literal

from capflp.axioms import provers
from capflp.axioms.replay import replayed_paths
from capflp.axioms.search import (
    SEARCHED,
    SEARCHED_AFTER_PROOF,
    first_violation,
    grid_probes,
    varied_probes,
)
from capflp.axioms.solving import OutOfReachError
from capflp.axioms.subject import Subject
from capflp.axioms.symbolic import piecewise
from capflp.axioms.symbols import term
from capflp.axioms.violations import AxiomWitness, Serve, Violation
from capflp.display import Row, Shown
from capflp.problem import unknown_name

AXIOMS = ("anonymous", "pareto_optimal", "strategyproof")
# How many probes on the grid may look for a plainer witness than the solver's.
_PROBES_FOR_PLAINER = 10_000


@dataclass(frozen=True, repr=False)
class Check(Shown):
    """Whether a mechanism has one axiom. In an `if` it is true only if `holds` is.

    Attributes
    ----------
    holds : bool
        False if a violation was found, and else True.
    evidence : str
        "proof" if it holds for all real profiles of this size, and "witness" if it fails.
        "exhaustive" means only that a finite search found no violation.
    witness : AxiomWitness or None
        The violation, if there is one.
    explanation : str
        The violation in words, or what was proved or searched.
    """

    holds: bool
    evidence: Literal["proof", "witness", "exhaustive"]
    witness: AxiomWitness | None
    explanation: str

    def __bool__(self) -> bool:
        return self.holds

    @property
    def answer(self) -> str:
        """The result and its evidence in a few words, such as "yes (proof)"."""
        if self.evidence == "exhaustive":
            return "no violation found (not proved)"
        return "yes (proof)" if self.holds else "no (witness)"

    def _rows(self) -> list[Row]:
        return [("holds", self.answer), ("explanation", self.explanation)]


@dataclass(frozen=True, repr=False)
class Axioms(Shown):
    """What `check` found for each axiom. In an `if` it is true only if all three hold.

    Attributes
    ----------
    anonymous : Check
        Whether each report is served at the same position, in whatever order the reports come.
    pareto_optimal : Check
        Whether no other solution that fits the capacities helps one agent and harms none.
    strategyproof : Check
        Whether no agent is ever served nearer by lying.
    """

    anonymous: Check
    pareto_optimal: Check
    strategyproof: Check

    def __bool__(self) -> bool:
        return self.anonymous.holds and self.pareto_optimal.holds and self.strategyproof.holds

    def _rows(self) -> list[Row]:
        rows = []
        for axiom in AXIOMS:
            check: Check = getattr(self, axiom)
            text = check.answer if check.holds else f"{check.answer}. {check.explanation}"
            rows.append((axiom, text))
        return rows


class Checker(Subject):
    """The axioms of one mechanism at one size."""

    @cached_property
    def ordered(self) -> bool:
        """Whether sorted reports stand for all reports."""
        return self.sorts_first or self._anonymity.holds

    def check(self, axiom: str) -> Check:
        """A proof or a witness if possible, and else the result of a search."""
        if axiom == "anonymous":
            return self._anonymity
        check = self._settle(axiom)
        if check.evidence == "proof" and self._anonymity.evidence == "exhaustive":
            note = "It is proved for sorted reports. Other orders rest on anonymity, which is not."
            return Check(True, "exhaustive", None, note)
        return check

    def violation(self, axiom: str) -> Violation | None:
        """None is a proof. Raises OutOfReachError where the symbolic run gives up."""
        if axiom == "anonymous":
            if not self.sorts_first:
                return provers.against_anonymity(self)
            # The order cannot matter. It remains to show that every profile has an outcome.
            self.require_replayed()
            return None
        if axiom == "pareto_optimal":
            return provers.against_pareto_optimality(self, self._served, ordered=self.ordered)
        if axiom == "strategyproof":
            served = self._served
            opened = self._opened if self.free_choice else None
            return provers.against_strategyproofness(self, served, opened, ordered=self.ordered)
        raise unknown_name("axiom", axiom, AXIOMS)

    def require_replayed(self) -> None:
        """Raise OutOfReachError unless every symbolic path gives the same outcome on numbers."""
        _ = self._served

    @cached_property
    def _served(self) -> list[Any]:
        """Where each agent is served, as one term over all the function's paths."""
        return self._as_terms(self.run)

    @cached_property
    def _opened(self) -> list[Any]:
        """Where the facilities open, likewise."""
        return self._as_terms(self.sites)

    def _as_terms(self, function: Serve) -> list[Any]:
        paths = []
        for region, forms in replayed_paths(self, function, ordered=self.ordered):
            paths.append((region, [term(form) for form in forms]))
        return piecewise(paths)

    @cached_property
    def _anonymity(self) -> Check:
        return self._settle("anonymous")

    def _settle(self, axiom: str) -> Check:
        return self.without_chance(partial(self._prove_or_search, axiom))

    def _prove_or_search(self, axiom: str) -> Check:
        # Anonymity is about the order, so it is never tried on sorted reports alone.
        ordered = axiom != "anonymous" and self.ordered
        try:
            return self._proved(axiom, ordered)
        except OutOfReachError as reason:
            return self._searched(axiom, ordered, str(reason).rstrip("."))

    def _proved(self, axiom: str, ordered: bool) -> Check:
        violation = self.violation(axiom)
        if violation is not None:
            # A witness from the grid is smaller, and does not depend on the solver's choices.
            probes = islice(grid_probes(self, axiom, ordered=ordered), _PROBES_FOR_PLAINER)
            plainer = first_violation(probes)
            return _broken_by(violation if plainer is None else plainer)
        if not self.built_in:
            # A last safeguard, in case a user's function differs on symbols where no replay looked.
            missed = first_violation(
                varied_probes(self, axiom, SEARCHED_AFTER_PROOF, ordered=ordered)
            )
            if missed is not None:
                return _broken_by(missed)
        where = "" if self.bounds is None else " in the range"
        note = f"It holds for all real profiles{where} with n = {self.agents}."
        return Check(True, "proof", None, note)

    def _searched(self, axiom: str, ordered: bool, why_no_proof: str) -> Check:
        on_grid = grid_probes(self, axiom, ordered=ordered)
        varied = varied_probes(self, axiom, SEARCHED, ordered=ordered)
        violation = first_violation(chain(on_grid, varied))
        if violation is not None:
            return _broken_by(violation)
        note = (
            f"No violation on a grid, nor on {SEARCHED} profiles with fractions and near-ties "
            f"at several scales. This is not a proof: the symbolic run stopped ({why_no_proof})."
        )
        return Check(True, "exhaustive", None, note)


def _broken_by(violation: Violation) -> Check:
    return Check(False, "witness", violation.witness, violation.explanation)
