"""This paper in a few sentences, and its outline."""

from capflp.claims.overview import Overview
from capflp.papers.ranking.summary import summary

# A line for each section, with its numbered results.
_SECTIONS = [
    ["Abstract", "Section 1.1", "Section 2"],
    ["Section 3", "Theorem 3.1", "Theorem 3.2", "Corollary 3.2.1"],
    ["Section 4", "Lemma 4.1", "Theorem 4.2", "Corollary 4.2.1"],
    ["Section 5", "Theorem 5.1", "Example 1"],
    ["Section 5.1", "Theorem 5.2"],
    ["Section 5.2", "Theorem 5.3"],
    ["Section 6"],
]

OVERVIEW = Overview(
    paper="ranking",
    question="Everyone has a seat, and we know how people are spread. Where should facilities go?",
    gist="The main results stand. The recipe for the best mechanism overlooks that facilities "
    "can share a site, and a rival that it takes as truthful is not.",
    summary=summary,
    rests_on={
        "confirmed": ["theorem-3.1", "theorem-3.2", "theorem-4.2"],
        "refuted": ["theorem-5.1", "theorem-5.3", "endpoint-truthful"],
    },
    outline=[entry for section in _SECTIONS for entry in section],
)
