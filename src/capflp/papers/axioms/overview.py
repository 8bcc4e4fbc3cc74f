"""This paper in a few sentences, and its outline."""

from capflp.claims.overview import Overview
from capflp.papers.axioms.summary import summary

# A line for each section, with its numbered results.
_SECTIONS = [
    ["Abstract"],
    ["Section “Introduction”", "Section “Formal Background”"],
    [
        "Section “Uncapacitated Facilities”",
        "Section “Pareto Optimality”",
        "Section “Total Distance”",
    ],
    ["Section “Maximum Distance”", "Theorem 1", "Theorem 2", "Proposition 1", "Theorem 3"],
    ["Section “Two Capacitated Facilities”", "Theorem 4", "Example 1"],
    ["Section “Three Capacitated Facilities”", "Theorem 5"],
    ["Section “Welfare Bounds”", "Theorem 6", "Theorem 7"],
    ["Section “Spare Capacity”", "Theorem 8", "Theorem 9"],
    ["Section “Unequal Capacity”", "Theorem 10", "Theorem 11"],
    ["Section “Conclusions”"],
]

OVERVIEW = Overview(
    paper="axioms",
    question="Everyone has a seat. Can a rule be fair, efficient and proof against lies at once?",
    gist="In this preprint the results without capacities stand, as does the impossibility for "
    "three facilities. For two, some rules that it rules out do exist.",
    summary=summary,
    rests_on={
        "confirmed": ["theorem-1", "theorem-2", "theorem-3", "theorem-5"],
        "undecided": ["theorem-6"],
        "refuted": [
            "theorem-4",
            "theorem-8",
            "theorem-9",
            "theorem-10",
            "theorem-11",
            "extended-endpoint-strategyproof",
        ],
    },
    outline=[entry for section in _SECTIONS for entry in section],
)
