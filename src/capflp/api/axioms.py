"""The axioms, for a mechanism given by name, by file or as a function."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from capflp.api.choice import chosen
from capflp.api.setting import checked_bounds
from capflp.axioms import ratios
from capflp.axioms.checker import Axioms, Checker
from capflp.problem import InputError, Share, checked_objective, exact, require_enough, whole_number


def checker_for(
    mechanism: str | Callable[..., object],
    agents: int,
    capacities: Iterable[int],
    parameters: dict[str, Any],
    *,
    bounds: Iterable[Share] | None = None,
    free_choice: bool = False,
    objective: str | None = None,
) -> Checker:
    """The arguments of `check` and `worst_ratio`, checked."""
    agents = whole_number(agents, "The number of agents")
    seats = require_enough(capacities, agents)
    if free_choice not in (True, False):
        raise InputError(f"free_choice must be True or False, not {free_choice!r}.")
    interval = None
    if bounds is not None:
        bounds = checked_bounds(bounds)
        interval = (exact(bounds[0]), exact(bounds[1]))
    function = chosen(mechanism, seats, agents, parameters, objective=objective, bounds=bounds)
    return Checker(function, agents, seats, free_choice=free_choice, bounds=interval)


def check(
    mechanism: str | Callable[..., object],
    agents: int,
    capacities: Iterable[int],
    *,
    bounds: Iterable[Share] | None = None,
    free_choice: bool = False,
    **parameters: object,
) -> Axioms:
    """Prove or break anonymity, Pareto optimality and strategyproofness for this many agents.

    A mechanism is *anonymous* if the order of the reports does not matter, *Pareto optimal* if no
    other outcome helps one agent and hurts none, and *strategyproof* if no agent gains by lying.
    The mechanism runs on symbolic reals, so a proof covers all real profiles of this size. If it
    cannot run on them, profiles of numbers are searched instead.

    Parameters
    ----------
    mechanism : str or callable
        A registered name, "file.py:function", or a function of the reports and the capacities. It
        must be deterministic, and may return the sites alone.
    agents : int
        The number of agents: up to 20 for two facilities, 8 for three and 6 for four. Above 10, the
        mechanism must use `on_sorted_reports`.
    capacities : list of int
        The seats of each facility. Together they must seat every agent.
    bounds : pair of numbers, optional
        A range (low, high) in which all reports lie, lies included. A mechanism with a parameter of
        this name gets it too. By default, reports may lie anywhere.
    free_choice : bool
        If true, nobody is assigned, and each agent uses the site nearest to their true position.
    **parameters
        The mechanism's own parameters, such as `percentiles`.

    Returns
    -------
    Axioms
        It has `anonymous`, `pareto_optimal` and `strategyproof`, each with `holds`, `evidence`,
        `witness` and `explanation`. An axiom that does not hold is false in an `if`.

    Examples
    --------
    >>> checked = capflp.check("inner-point", agents=4, capacities=[2, 2])
    >>> checked.strategyproof.holds, checked.strategyproof.evidence
    (True, 'proof')
    """
    checker = checker_for(
        mechanism, agents, capacities, parameters, bounds=bounds, free_choice=free_choice
    )
    return Axioms(
        anonymous=checker.check("anonymous"),
        pareto_optimal=checker.check("pareto_optimal"),
        strategyproof=checker.check("strategyproof"),
    )


def worst_ratio(
    mechanism: str | Callable[..., object],
    agents: int,
    capacities: Iterable[int],
    objective: str | None = None,
    *,
    bounds: Iterable[Share] | None = None,
    free_choice: bool = False,
    **parameters: object,
) -> ratios.Ratio:
    """Find a mechanism's exact worst-case ratio when everyone has a seat.

    The ratio is the supremum, over all profiles of this many agents, of the mechanism's cost over
    the optimum's. For scarce capacity, see `worst_case`.

    Parameters
    ----------
    mechanism : str or callable
        A registered name, "file.py:function", or a function of the reports and the capacities. It
        must be deterministic, and may return the sites alone.
    agents : int
        The number of agents: up to 20 for two facilities, 8 for three and 6 for four. Above 10, the
        mechanism must use `on_sorted_reports`.
    capacities : list of int
        The seats of each facility. Together they must seat every agent.
    objective : {"total", "max"}, optional
        Whether the cost is the total distance, which is the default, or the largest. A mechanism
        with a parameter of this name, such as "optimal", gets it too.
    bounds : pair of numbers, optional
        A range (low, high) in which all reports lie, lies included. A mechanism with a parameter of
        this name gets it too. By default, reports may lie anywhere.
    free_choice : bool
        If true, nobody is assigned, and each agent uses the site nearest to their true position.
    **parameters
        The mechanism's own parameters, such as `percentiles`.

    Returns
    -------
    Ratio
        It has `value` (a fraction, or None if the ratio is unbounded), a worst profile as
        `witness`, and `evidence`.

    Examples
    --------
    >>> capflp.worst_ratio("inner-point", agents=4, capacities=[2, 2], objective="max").value
    Fraction(2, 1)
    """
    goal = checked_objective("total" if objective is None else objective)
    checker = checker_for(
        mechanism,
        agents,
        capacities,
        parameters,
        bounds=bounds,
        free_choice=free_choice,
        objective=objective,
    )
    return ratios.worst_ratio(checker, goal)
