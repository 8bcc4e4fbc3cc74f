"""Whether any mechanism has a set of axioms."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement
from typing import Any

import z3

from capflp.mechanisms.registry import mechanism
from capflp.problem import InputError, unknown_name
from capflp.proofs.axioms import AXIOMS, check_axioms, require_small
from capflp.proofs.pareto import dominated, partitions
from capflp.proofs.symbolic import solver


@dataclass(frozen=True)
class Existence:
    exists: bool | None
    evidence: str
    explanation: str
    mechanism: str | None = None
    profiles: tuple[tuple[int, ...], ...] = ()


def _unservable(agents: int, seats: tuple[int, ...]) -> tuple[tuple[int, ...], ...]:
    """Profiles that no mechanism with all three axioms can serve, or none.

    Anonymity and strategyproofness make agents at one position travel equally far.
    """
    search, values = solver(), (0, 1, 3)
    profiles = list(combinations_with_replacement(values, agents))
    on = {p: z3.Bool(f"on{p}") for p in profiles}
    d = {(p, v): z3.Real(f"d{p}{v}") for p in profiles for v in values}
    for p in profiles:
        here = sorted(set(p))
        sites = z3.RealVector(f"y{p}", len(seats))
        splits = {
            tuple(sorted(tuple(sorted({here.index(p[i]) for i in g})) for g in split))
            for split in partitions(agents, seats)
        }
        to = [z3.Int(f"a{p}{i}") for i in range(agents)]
        rules: list[Any] = [
            z3.Not(dominated(here, [d[p, v] for v in here], sorted(splits), z3.And, z3.Or))
        ]
        rules += [z3.AtMost(*(a == j for a in to), c) for j, c in enumerate(seats)]
        for i, v in enumerate(p):
            rules.append(
                z3.Or([z3.And(to[i] == j, d[p, v] == z3.Abs(v - y)) for j, y in enumerate(sites)])
            )
            for w in values:
                # An agent at w who reports v travels at most |w − v| further than one at v.
                q = tuple(sorted((*p[:i], w, *p[i + 1 :])))
                rules.append(z3.Implies(on[q], d[q, w] <= d[p, v] + abs(w - v)))
        search.add(z3.Implies(on[p], z3.And(rules)))
    if search.check(*on.values()) != z3.unsat:
        return ()
    for p in list(profiles):
        if search.check(*(on[q] for q in profiles if q != p)) == z3.unsat:
            profiles.remove(p)
    return tuple(profiles)


def exists(agents: int, capacities: Sequence[int], axioms: Sequence[str] = AXIOMS) -> Existence:
    """A mechanism proved to have the axioms, profiles that none can serve, or undecided."""
    seats = require_small(agents, capacities)
    for axiom in axioms:
        if axiom not in AXIOMS:
            raise unknown_name("axiom", axiom, AXIOMS)
    if set(axioms) == set(AXIOMS) and (profiles := _unservable(agents, seats)):
        text = f"No mechanism serves {', '.join(map(str, profiles))}. "
        text += "The proof uses that agents at one position travel equally far."
        return Existence(False, "proof", text, profiles=profiles)
    for name in ("inner-gap", "median", "cap-sd"):
        try:
            checked = check_axioms(mechanism(name), agents, seats)
        except InputError:
            continue
        if all(getattr(checked, axiom).evidence == "proof" for axiom in axioms):
            return Existence(
                True, "proof", f"The mechanism {name} has them on all real profiles.", name
            )
    return Existence(None, "exhaustive", "Neither a mechanism nor an impossibility was proved.")
