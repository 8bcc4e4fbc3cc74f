"""A paper in a few sentences, and the order in which it says things."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from capflp.claims.verdicts import Verdict


@dataclass(frozen=True)
class Overview:
    """What the README, the findings and the site say of a paper.

    Attributes
    ----------
    question : What the paper asks, in plain words.
    gist : What we found, in plain words and with no numbers.
    summary : Gives a paragraph on what stands and what the errors cost, from a folder of tables.
    rests_on : The verdicts that the gist and the summary put into words, each with its claims.
    outline : The paper's sections and numbered results, in its order.
    """

    paper: str
    question: str
    gist: str
    summary: Callable[[Path], str]
    rests_on: Mapping[Verdict, Sequence[str]]
    outline: Sequence[str]

    def gist_of(self, tables: Path) -> str:
        return self._why_outdated(tables) or self.gist

    def summary_of(self, tables: Path) -> str:
        return self._why_outdated(tables) or self.summary(tables)

    def _why_outdated(self, tables: Path) -> str:
        """Prose must not outlive a verdict, so this is shown in its place if one has changed."""
        verdicts = pd.read_csv(tables / "claims.csv", index_col="id")["verdict"]
        changed = [
            f"{self.paper}/{slug}"
            for verdict, slugs in self.rests_on.items()
            for slug in slugs
            if verdicts[f"{self.paper}/{slug}"] != verdict
        ]
        if not changed:
            return ""
        return (
            f"Our summary is left out: it was written for other verdicts on {', '.join(changed)}."
        )

    def position(self, place: str) -> tuple[int, int]:
        """A key that sorts a claim's `place` into the paper's order. An unknown one comes last."""
        beside = re.search(r"(after|before|proof of) (\w+ [\d.]*\d)", place)
        if beside and beside[2] in self.outline:
            return self.outline.index(beside[2]), -1 if beside[1] == "before" else 1
        return self._index_of_start(place), 0

    def _index_of_start(self, place: str) -> int:
        for index, entry in enumerate(self.outline):
            if place == entry or place.startswith(f"{entry},"):
                return index
        return len(self.outline)
