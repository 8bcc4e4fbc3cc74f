"""A paper's errors, each once, worded so that its authors could print the list."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from capflp.pipeline.verify.compare import CsvRow

_SENTENCE_END = re.compile(r"(?<=[^.]\.) (?=[A-Z])")


@dataclass(frozen=True)
class Erratum:
    """`setting` is the sentences with which both the statement and its correction begin."""

    claim: CsvRow
    setting: str
    printed: str
    corrected: str
    heirs: Sequence[CsvRow]


def fails(claim: Mapping[str, str]) -> bool:
    return claim["verdict"] in ("misprint", "refuted")


def errata(claims: Sequence[CsvRow]) -> list[Erratum]:
    """An entry for each of these claims that fails, unless it inherits the error of another."""
    failing = {claim["id"]: claim for claim in claims if fails(claim)}

    def origin(claim: CsvRow) -> CsvRow:
        source = failing.get(claim["follows_from"])
        return claim if source is None else origin(source)

    entries = []
    for claim in failing.values():
        if origin(claim) is claim:
            heirs = [
                each for each in failing.values() if each is not claim and origin(each) is claim
            ]
            entries.append(Erratum(claim, *_parted(claim["statement"], claim["correction"]), heirs))
    return entries


def _parted(statement: str, correction: str) -> tuple[str, str, str]:
    printed, corrected = _SENTENCE_END.split(statement), _SENTENCE_END.split(correction)
    shared = 0
    while shared < min(len(printed), len(corrected)) - 1 and printed[shared] == corrected[shared]:
        shared += 1
    return " ".join(printed[:shared]), " ".join(printed[shared:]), " ".join(corrected[shared:])
