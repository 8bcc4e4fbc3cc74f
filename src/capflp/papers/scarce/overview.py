"""This paper in a few sentences, and its outline."""

from capflp.claims.overview import Overview
from capflp.papers.scarce.summary import summary

# A line for each section, with its numbered results.
_SECTIONS = [
    ["Abstract", "Section 1"],
    ["Section 2.1", "Theorem 1", "Example 1"],
    ["Section 3", "Theorem 2"],
    ["Section 3.1.1", "Theorem 3", "Theorem 4", "Theorem 5"],
    ["Section 3.1.2", "Theorem 6", "Theorem 7"],
    ["Section 3.2", "Theorem 8"],
    ["Section 3.3", "Theorem 9", "Theorem 10"],
    ["Section 3.4.1", "Mechanism 1", "Theorem 11"],
    ["Section 3.4.2", "Theorem 12", "Remark 1"],
    ["Section 4.2", "Example 2", "Theorem 13", "Example 3", "Theorem 14"],
    ["Section 4.3"],
    ["Section 5", "Equation (12)"],
    ["Section 5.1", "Section 5.2", "Section 6"],
]

OVERVIEW = Overview(
    paper="scarce",
    question="Seats are scarce, and people could be anywhere. How badly can a rule do?",
    gist="On a line the core stands, though several worst-case formulas need mending. In the "
    "plane even the median can be manipulated, against the paper's claim.",
    summary=summary,
    rests_on={
        "confirmed": ["theorem-2", "theorem-8", "theorem-10-bound"],
        "misprint": ["theorem-3"],
        "refuted": [
            "theorem-4",
            "theorem-5",
            "theorem-9",
            "theorem-10",
            "theorem-12",
            "theorem-13",
            "theorem-14",
            "four-thirds-is-lowest",
            "distinct-sites",
        ],
    },
    outline=[entry for section in _SECTIONS for entry in section],
)
