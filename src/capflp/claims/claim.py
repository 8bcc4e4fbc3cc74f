"""A claim: a statement, its hypotheses as code, the cases to try, and the check that decides."""

from __future__ import annotations

import inspect
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import pandas as pd

from capflp.claims.places import Kind, kind_of
from capflp.claims.verdicts import Finding
from capflp.claims.witness import Case

COLUMNS = [
    "id",
    "verdict",
    "evidence",
    "statement",
    "scope",
    "witness",
    "correction",
    "kind",
    "place",
    "reading",
    "follows_from",
    "source",
    "script",
    "witness_data",
]
_Check = TypeVar("_Check", bound=Callable[..., Finding])


class OutsideHypothesesError(ValueError):
    """A witness that its claim does not speak of. It stops the build."""


def only(*instances: Case) -> Callable[[Case], bool]:
    """The hypotheses of a statement that is about these instances alone, as an example is."""
    return lambda case: case in instances


@dataclass(frozen=True)
class Claim:
    """One statement of a paper. `ClaimSet.add` explains the fields."""

    id: str
    place: str
    statement: str
    hypotheses: Callable[[Case], bool]
    cases: Callable[..., Iterable[Case] | pd.DataFrame]
    check: Callable[..., Finding]
    preferred: Case | None = None
    reading: str = ""
    follows_from: str = ""
    script: str = ""

    @property
    def kind(self) -> Kind:
        return kind_of(self.place)

    @property
    def source(self) -> str:
        return f"{self.check.__module__}:{self.check.__name__}"

    @property
    def file_and_line(self) -> tuple[Path, int]:
        """Where the check is defined. The statement stands just above it."""
        lines, start = inspect.getsourcelines(self.check)
        offset = next(k for k, line in enumerate(lines) if line.lstrip().startswith("def "))
        return Path(inspect.getfile(self.check)), start + offset

    @property
    def method(self) -> str:
        """How the check decides: its docstring, with each paragraph on one line."""
        paragraphs = (inspect.getdoc(self.check) or "").split("\n\n")
        return "\n".join(" ".join(paragraph.split()) for paragraph in paragraphs)

    @property
    def needs(self) -> list[str]:
        """The names of the job's arguments and inputs that the claim takes."""
        for_cases = _required(self.cases)
        # A check's first argument is the cases.
        for_check = _required(self.check)[1:]
        return for_cases + [name for name in for_check if name not in for_cases]

    def decide(
        self, cases: Iterable[Case] | pd.DataFrame | None = None, **arguments: Any
    ) -> Finding:
        """Run the check on the cases that meet the hypotheses, and hold its witness to them too.

        `arguments` are what the claim `needs`. A test may also pass other `cases`, and replace any
        of the check's defaults, such as the printed formula.
        """
        for_check = inspect.signature(self.check).parameters
        unused = arguments.keys() - for_check.keys() - set(self.needs)
        if unused:
            raise TypeError(f"{self.id} takes no {', '.join(sorted(unused))}.")
        if cases is None:
            cases = self.cases(**{name: arguments[name] for name in _required(self.cases)})
        admitted = self._admitted(cases)
        if isinstance(admitted, list) and not admitted:
            raise ValueError(f"No case meets the hypotheses of {self.id}.")
        given = {name: value for name, value in arguments.items() if name in for_check}
        finding = self.check(admitted, **given)
        if finding.witness is not None:
            self._require_inside(finding.witness.case)
        return finding

    def _admitted(self, cases: Iterable[Case] | pd.DataFrame) -> list[Case] | pd.DataFrame:
        if isinstance(cases, pd.DataFrame):
            inside = [bool(self.hypotheses(row)) for row in cases.itertuples(index=False)]
            return cases.loc[inside]
        admitted = [case for case in cases if self.hypotheses(case)]
        if self.preferred is None:
            return admitted
        self._require_inside(self.preferred)
        return [self.preferred, *(case for case in admitted if case != self.preferred)]

    def _require_inside(self, case: Case) -> None:
        if not self.hypotheses(case):
            raise OutsideHypothesesError(
                f"The witness of {self.id} is outside its hypotheses: {case}."
            )

    def row(self, **available: Any) -> dict[str, str]:
        """The claim's row of the table of claims."""
        finding = self.decide(**{name: available[name] for name in self.needs})
        witness = finding.witness
        return {
            "id": self.id,
            "verdict": finding.verdict,
            "evidence": finding.evidence,
            "statement": self.statement,
            "scope": finding.scope,
            "witness": witness.text if witness else "",
            "correction": finding.reported_correction,
            "kind": self.kind,
            "place": self.place,
            "reading": self.reading,
            "follows_from": self.follows_from,
            "source": self.source,
            "script": self.script,
            "witness_data": witness.as_json() if witness else "",
        }


def _required(function: Callable[..., Any]) -> list[str]:
    parameters = inspect.signature(function).parameters.values()
    return [each.name for each in parameters if each.default is each.empty]


class ClaimSet:
    """Claims that are checked in one job. Calling the set checks them all."""

    def __init__(self, paper: str) -> None:
        self.paper = paper
        self.claims: dict[str, Claim] = {}

    def add(
        self,
        slug: str,
        *,
        place: str,
        statement: str,
        hypotheses: Callable[[Case], bool],
        cases: Callable[..., Iterable[Case] | pd.DataFrame],
        preferred: Case | None = None,
        reading: str = "",
        follows_from: str = "",
        script: bool = False,
    ) -> Callable[[_Check], _Check]:
        """Declare the decorated function as the check of the claim `<paper>/<slug>`.

        The check is named after the slug, and its docstring says how it decides. Its first
        argument is the cases that meet the hypotheses. Other arguments without a default name the
        job's inputs.

        Parameters
        ----------
        place : Where the paper says it, such as "Theorem 4, section 3.2" or "Section 5.1".
        statement : What it says, with its formula and hypotheses, so that it stands alone.
        hypotheses : Whether the statement speaks of a case.
        cases : Gives the cases that the build tries, or a table with one in each row. Its
            arguments name the job's inputs.
        preferred : A case to try before the others, because it makes the best witness.
        reading : How we read the words, where they allow more than one reading.
        follows_from : The id of the claim whose error this one inherits.
        script : Whether `counterexamples/<paper>/<slug>.py` repeats the witness.
        """
        claim_id = f"{self.paper}/{slug}"
        check_name = re.sub(r"[^a-z0-9]", "_", slug)

        def keep(check: _Check) -> _Check:
            if claim_id in self.claims:
                raise ValueError(f"Two checks report on {claim_id}.")
            if check.__name__ != check_name or not check.__doc__:
                raise ValueError(f"{claim_id} needs a check named {check_name}, with a docstring.")
            path = f"counterexamples/{claim_id}.py" if script else ""
            self.claims[claim_id] = Claim(
                claim_id,
                place,
                statement,
                hypotheses,
                cases,
                check,
                preferred=preferred,
                reading=reading,
                follows_from=follows_from,
                script=path,
            )
            return check

        return keep

    def __call__(self, **available: Any) -> pd.DataFrame:
        rows = [claim.row(**available) for claim in self.claims.values()]
        return pd.DataFrame(rows, columns=COLUMNS)
