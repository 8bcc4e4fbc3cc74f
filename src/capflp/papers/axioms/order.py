"""Where a claim stands in the paper, whose sections have titles and no numbers."""

from __future__ import annotations

# A section is listed where the first of its sentences that we judge stands. In the later sections
# that is after their first theorem.
_LANDMARKS = [
    "Abstract",
    "Section “Introduction”",
    "Section “Formal Background”",
    "Section “Uncapacitated Facilities”",
    "Section “Strategy Proofness and Anonymity”",
    "Section “Pareto Optimality”",
    "Section “Total Distance”",
    "Section “Maximum Distance”",
    "Theorem 1",
    "Theorem 2",
    "Proposition 1",
    "Theorem 3",
    "Section “Two Capacitated Facilities”",
    "Theorem 4",
    "Example 1",
    "Theorem 5",
    "Section “Three Capacitated Facilities”",
    "Theorem 6",
    "Section “Welfare Bounds”",
    "Theorem 7",
    "Theorem 8",
    "Section “Spare Capacity”",
    "Theorem 9",
    "Theorem 10",
    "Section “Unequal Capacity”",
    "Theorem 11",
    "Section “Conclusions”",
]
# How far from a numbered result a sentence stands. The result itself is at 0.
_OFFSETS = {"before": -1, "proof of": 1, "after": 2}


def in_paper_order(place: str) -> tuple[int, ...]:
    """A key that sorts the places of claims as they stand in the paper.

    A place begins with a section or a numbered result. After a comma it may narrow that down, as
    in "Section “Maximum Distance”, before Proposition 1", or add further places with "and". The
    first place then counts. Any other place is a ValueError.
    """
    landmark, _, detail = place.partition(", ")
    if landmark in _LANDMARKS:
        if not detail or detail.startswith("and "):
            return _LANDMARKS.index(landmark), 0
        for relation, offset in _OFFSETS.items():
            result = detail.removeprefix(f"{relation} ")
            if detail.startswith(relation) and result in _LANDMARKS:
                return _LANDMARKS.index(result), offset
    raise ValueError(f"The paper axioms has no place {place!r}.")
