"""The theorems on where the three axioms are compatible."""

from __future__ import annotations

from capflp.claims import ClaimSet, Finding, judge
from capflp.mechanisms.registry import mechanism
from capflp.proofs.axioms import AXIOMS, check_axioms
from capflp.proofs.existence import exists

claims = ClaimSet("axioms")


def _impossible(agents: int, seats: tuple[int, ...]) -> Finding:
    found = exists(agents, seats)
    scope = f"{agents} agents and capacities {seats}."
    witness = f"{scope} {found.explanation}" if found.exists else None
    return judge(witness=witness, evidence="proof", scope=scope, decided=found.exists is not None)


@claims.add("theorem-4", "For 2k agents and capacities k,k, only InnerPoint has the three axioms.")
def theorem_4() -> Finding:
    x, seats = (0, 2, 3, 5), (2, 2)
    checked = check_axioms(mechanism("reflect"), 4, seats)
    ours, theirs = (mechanism(name)(x, seats).facilities for name in ("reflect", "inner-point"))
    rival = ours != theirs and all(getattr(checked, a).evidence == "proof" for a in AXIOMS)
    witness = f"reflect has them too. At {x} it opens {ours}, and InnerPoint {theirs}."
    return judge(
        witness=witness if rival else None, evidence="proof", scope="k = 2.", decided=False
    )


@claims.add(
    "theorem-5", "No mechanism has the three axioms for three or more full, equal facilities."
)
def theorem_5() -> Finding:
    return _impossible(6, (2, 2, 2))


@claims.add(
    "theorem-8", "No mechanism has the three axioms for equal capacities with few spare seats."
)
def theorem_8() -> Finding:
    return _impossible(5, (3, 3))


@claims.add("theorem-10", "No mechanism has the three axioms for unequal capacities from 2.")
def theorem_10() -> Finding:
    return _impossible(5, (3, 2))
