"""The worst ratio on one path of a mechanism, by linear programming.

Ours. On a path, the mechanism's cost is the largest of some forms in the profile x. The optimum is
the least, over the splits into groups, of the largest of some forms. So the ratio is the largest,
over each cost form and each split, of

    maximise the cost form, subject to: x is on the path, and each form of the split is ≤ 1.

That takes the ratio to be the same when x is scaled, which fails if a form has a constant. Then
write x = z/t and multiply each constant by t ≥ 0, so that all is homogeneous in (z, t). The case
t = 0 stands for profiles that grow without bound.
"""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from typing import Any

import z3

from capflp.axioms.profiles import Profile
from capflp.axioms.solving import OutOfReachError, new_solver, satisfiable, solve, values
from capflp.axioms.symbolic import Explorer, Region
from capflp.axioms.symbols import Form, term, variables

# How far to move from a maximum, which may lie on the path's border, towards a profile on the path.
_STEPS_INWARDS = (Fraction(0), *(Fraction(1, 10**digits) for digits in (4, 8, 12, 16, 20)))
_SCALE = z3.Real("scale")


@lru_cache(maxsize=1)
def _some_split_within_scale(optima: tuple[tuple[Form, ...], ...]) -> Any:
    """Cached, since all paths over sorted reports have the same splits."""
    return z3.Or([z3.And([term(form) <= _SCALE for form in split]) for split in optima])


def _some_cost_above(known: Fraction, costs: list[Any]) -> Any:
    limit = z3.RealVal(known) * _SCALE
    return z3.Or([cost > limit for cost in costs])


def ratio_exceeds(known: Fraction, costs: list[Form], optima: list[list[Form]]) -> list[Any]:
    """The solver's conditions that the ratio at x is above the known one."""
    is_worse = _some_cost_above(known, [term(cost) for cost in costs])
    return [_some_split_within_scale(tuple(map(tuple, optima))), is_worse]


class Programme:
    """The programmes of one path. `optima` has the forms of each split."""

    def __init__(
        self, explorer: Explorer, path: Region, costs: list[Form], optima: list[list[Form]]
    ) -> None:
        # The solver's variables stand for z, except where `_approach` looks for an x on the path.
        self._z = variables(len(explorer.x))
        self._path = path
        self._domain = explorer.domain
        self._costs = [term(cost) for cost in costs]
        # These forms are differences of reports, and so have no constant.
        self._optima = [[term(form) for form in split] for split in optima]
        signs = path.signs + explorer.limits
        forms = costs + [form for form, _ in signs]
        if any(form[-1] != 0 for form in forms):
            self._t = z3.Real("t")
            self._costs = [self._homogeneous(cost) for cost in costs]
            self._cone = [self._t >= 0]
            for form, negative in signs:
                scaled = self._homogeneous(form)
                self._cone.append(scaled <= 0 if negative else scaled >= 0)
        else:
            self._t = z3.RealVal(1)
            self._cone = [path.closure, *explorer.domain]

        # The scale is at least the optimum, since some split costs no more.
        self._solver = new_solver(*self._cone)
        self._solver.add(_some_split_within_scale(tuple(map(tuple, optima))))

    def _homogeneous(self, form: Form) -> Any:
        *coefficients, constant = form
        return term((*coefficients, 0)) + z3.RealVal(constant) * self._t

    def above(self, known: Fraction) -> tuple[Fraction | None, list[Profile]] | None:
        """A ratio above the known one, if the path has one, and profiles that approach it.

        The ratio is None if it is unbounded.
        """
        if not satisfiable(self._solver, _some_cost_above(known, self._costs)):
            return None
        # The solver's example shows which cost and which split are worth maximising.
        model = self._solver.model()
        cost = max(self._costs, key=lambda cost: values(model, [cost])[0])
        split = min(self._optima, key=lambda split: max(values(model, split)))
        ratio, point = self._largest(cost, split)
        if ratio is not None and ratio <= known:
            raise OutOfReachError("the solver found no worst profile")
        *z, t = point
        return ratio, self._approach(z, t)

    def _largest(self, cost: Any, split: list[Any]) -> tuple[Fraction | None, list[Fraction]]:
        """The largest cost for an optimum of at most 1, or None if unbounded, and its (z, t)."""
        unknowns = [*self._z, self._t]
        at_no_optimum = solve([*self._cone, cost > 0, *(part <= 0 for part in split)], unknowns)
        if at_no_optimum is not None:
            return None, at_no_optimum
        optimiser = z3.Optimize()
        optimiser.add(*self._cone, *(part <= 1 for part in split))
        optimiser.maximize(cost)
        if not satisfiable(optimiser):
            raise OutOfReachError("the solver found no worst profile")
        ratio, *point = values(optimiser.model(), [cost, *unknowns])
        return ratio, point

    def _approach(self, z: list[Fraction], t: Fraction) -> list[Profile]:
        """Profiles at and near z/t, on the way from (z, t) to (x, 1) for some x on the path."""
        inside = solve([self._path.condition, *self._domain], self._z)
        if inside is None:
            inside = z
        profiles = []
        for step in _STEPS_INWARDS:
            moved_z = [a + step * (b - a) for a, b in zip(z, inside, strict=True)]
            moved_t = t + step * (1 - t)
            if moved_t > 0:
                profiles.append([entry / moved_t for entry in moved_z])
        return profiles
