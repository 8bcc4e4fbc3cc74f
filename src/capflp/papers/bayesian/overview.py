"""This paper in a few sentences, and its outline."""

from capflp.claims.overview import Overview
from capflp.papers.bayesian.summary import summary

# A line for each section, with its numbered results.
_SECTIONS = [
    ["Abstract", "Section 1"],
    ["Section 2", "Equation (1)"],
    ["Section 3.1", "Theorem 1", "Theorem 2", "Theorem 3", "Theorem 4", "Example 1", "Theorem 5"],
    ["Section 3.2", "Lemma 1", "Theorem 6", "Theorem 7", "Theorem 8"],
    ["Section 3.3", "Theorem 9"],
    ["Section 4", "Example 2", "Theorem 10", "Corollary 1", "Corollary 2", "Theorem 11"],
    ["Section 4.1", "Theorem 12"],
    ["Section 4.2", "Theorem 13", "Algorithm 1", "Theorem 14"],
    ["Section 5.1", "Table 1"],
    ["Section 5.2", "Equation (10)"],
    ["Section 5.3", "Section 6"],
    ["Appendix B", "Example 3"],
    ["Appendix C", "Table 2", "Table 3"],
]

OVERVIEW = Overview(
    paper="bayesian",
    question="Seats are scarce, and we know how people are spread. Where should facilities go?",
    gist="The main result, for one facility, stands. A wrong derivative and a one-sided search "
    "shift its tables of best positions, at little cost in welfare.",
    summary=summary,
    rests_on={
        "confirmed": ["theorem-4"],
        "refuted": [
            "theorem-5",
            "theorem-14",
            "algorithm-1",
            "inequality-1",
            "table-2",
            "table-3",
            "convergence-two-facilities",
        ],
    },
    outline=[entry for section in _SECTIONS for entry in section],
)
