"""Each paper's printed formulas, claims and experiments. Not part of the public interface."""

TITLES = {
    "bayesian": "Designing Optimal Mechanisms to Locate Facilities with Insufficient Capacity "
    "for Bayesian Agents",
    "scarce": "Mechanism Design for Locating Facilities with Capacities with Insufficient "
    "Resources",
    "ranking": "Extended Ranking Mechanisms for the m-Capacitated Facility Location Problem in "
    "Bayesian Mechanism Design",
    "axioms": "Strategy Proof Mechanisms for Facility Location with Capacity Limits",
}
AUTHORS = {
    "bayesian": ["Gennaro Auricchio", "Jie Zhang"],
    "scarce": ["Gennaro Auricchio", "Harry J. Clough", "Jie Zhang"],
    "ranking": ["Gennaro Auricchio", "Jie Zhang", "Mengxiao Zhang"],
    "axioms": ["Toby Walsh"],
}
REFERENCES = {
    "bayesian": "https://arxiv.org/abs/2412.00563",
    "scarce": "https://arxiv.org/abs/2407.18547",
    "ranking": "https://arxiv.org/abs/2312.16034",
}
# The version that the verdicts refer to, in Markdown.
VERSIONS = {
    "bayesian": f"[arXiv 2412.00563]({REFERENCES['bayesian']})",
    "scarce": f"[arXiv 2407.18547]({REFERENCES['scarce']})",
    "ranking": "AAMAS 2024. The full version, which we did not read, is "
    f"[arXiv 2312.16034]({REFERENCES['ranking']})",
    "axioms": "A preprint",
}
# What an author should know before reading our errata, besides what holds for every paper.
ERRATA_NOTES = {
    "axioms": "We read a preprint, and not the version in the IJCAI 2022 proceedings. Later work "
    "credits that version with a mechanism called InnerGap, which the preprint lacks. Our "
    "counterexamples to Theorems 8 to 11 use our reconstruction of it, so those theorems may have "
    "been mended in print.",
}


def citation(paper: str) -> str:
    """The paper's authors, title and version, in Markdown."""
    *others, last = AUTHORS[paper]
    names = f"{', '.join(others)} and {last}" if others else last
    return f"{names}, *{TITLES[paper]}*. {VERSIONS[paper]}."
