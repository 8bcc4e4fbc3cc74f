"""The tables of mechanisms and of existence."""

from __future__ import annotations

import pandas as pd

from capflp.mechanisms.registry import mechanism
from capflp.proofs.axioms import AXIOMS, check_axioms
from capflp.proofs.existence import exists

_CASES = {
    (4, (2, 2)): ["inner-point", "reflect", "endpoint", "median", "cap-sd", "extended-endpoint"],
    (4, (3, 1)): ["extended-endpoint"],
    (5, (3, 3)): ["inner-gap"],
    (5, (3, 2)): ["inner-gap"],
}


def mechanisms() -> pd.DataFrame:
    rows = []
    for (n, seats), names in _CASES.items():
        for name in names:
            checked = check_axioms(mechanism(name), n, seats)
            results = [getattr(checked, axiom) for axiom in AXIOMS]
            evidence = "exhaustive" if any(r.evidence == "exhaustive" for r in results) else "proof"
            rows.append([name, n, ",".join(map(str, seats)), *(r.holds for r in results), evidence])
    return pd.DataFrame(rows, columns=["mechanism", "n", "capacities", *AXIOMS, "evidence"])


def existence(max_agents: int) -> pd.DataFrame:
    settings: list[tuple[int, tuple[int, ...]]] = [
        (n, (a, b))
        for n in range(3, max_agents + 1)
        for a in range(1, n)
        for b in range(n - a, a + 1)
    ]
    rows = []
    for n, seats in [*settings, (6, (2, 2, 2))]:
        found = exists(n, seats)
        answer = "undecided" if found.exists is None else str(found.exists)
        rows.append([n, ",".join(map(str, seats)), answer, found.evidence, found.explanation])
    return pd.DataFrame(rows, columns=["n", "capacities", "exists", "evidence", "explanation"])
