"""A mechanism against the optimum at a finite number of agents."""

from __future__ import annotations

import logging
import math
import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction

import pandas as pd

from capflp.api.choice import chosen, has_free_parameter, is_users_own
from capflp.api.evaluation import against_optimum, of_design, of_registered, one_by_one
from capflp.api.limit_costs import best_percentiles
from capflp.api.setting import Setting, central_spread, setting
from capflp.display import Row, Shown
from capflp.mechanisms.registry import Mechanism
from capflp.norms import norm_named
from capflp.populations import PopulationLike
from capflp.problem import InputError, Share, rank_of, whole_number
from capflp.simulation.monte_carlo import Z95, estimates, sample_sums
from capflp.simulation.norm_kernels import require_solvable
from capflp.simulation.samplers import Sampler

MAX_SIMULATED_AGENTS = 10**7
MAX_DRAWS = 10**11
MAX_THREADS = 1024
# Standard errors need the squares of distances, which must neither overflow nor vanish.
_LEAST_SPREAD, _MOST_SPREAD = 1e-100, 1e100


@dataclass(frozen=True, repr=False)
class Simulation(Shown):
    """A mechanism beside the optimum for finitely many agents, as `simulate` estimates it.

    Attributes
    ----------
    regime : str
        "scarce" if the shares sum to less than 1, and else "enough".
    capacities : tuple of int
        The seats that the shares give for this number of agents.
    percentiles : tuple of Fraction, or None
        Those of the best design, if that is what was simulated.
    trials : int
        The number of samples.
    ratio : float
        A ratio of means: `optimal` over `achieved` if capacity is scarce, and else `achieved` over
        `optimal`. It is at least 1, and infinite if only the optimum cost nothing in every trial.
    se : float
        The ratio's standard error, by the delta method. It is infinite if the ratio is.
    interval : tuple of two floats
        The ratio's 95% confidence interval.
    achieved, optimal : float
        The mechanism's and the optimum's mean per agent: of welfare if capacity is scarce, and
        else of distance. Under another objective they are means of what `cost_meaning` says.
    objective : str
        What the costs measure: "total", "max", or an l_p cost such as "l2".
    sampler : str
        How the samples were drawn: "direct" or "quantile".
    """

    regime: str
    capacities: tuple[int, ...]
    percentiles: tuple[Fraction, ...] | None
    trials: int
    ratio: float
    se: float
    interval: tuple[float, float]
    achieved: float
    optimal: float
    objective: str = "total"
    sampler: str = "direct"

    @property
    def cost_meaning(self) -> str:
        """What `achieved` and `optimal` are the means of, in words."""
        if self.regime == "scarce":
            return "the welfare per agent, which is a gain and not a cost"
        return norm_named(self.objective).meaning

    def _rows(self) -> list[Row]:
        names = ["regime"]
        if self.objective != "total":
            names += ["objective", "cost_meaning"]
        names += ["capacities", "percentiles", "trials"]
        if self.sampler != "direct":
            names.append("sampler")
        names += ["ratio", "se", "interval", "achieved", "optimal"]
        return [(name, getattr(self, name)) for name in names if getattr(self, name) is not None]


def simulate(
    population: PopulationLike,
    shares: Iterable[Share],
    agents: int,
    *,
    trials: int = 10_000,
    seed: int = 0,
    sampler: str = "direct",
    objective: str | None = None,
    mechanism: str | Mechanism | None = None,
    bounds: Iterable[float] | None = None,
    threads: int = 1,
    progress: Callable[[int], object] | None = None,
    **parameters: object,
) -> Simulation:
    """Estimate how a mechanism does beside the optimum, for a finite number of agents.

    Each trial draws the agents from the population, and runs the mechanism and the optimum on their
    true positions. The estimate is the Bayesian ratio, a ratio of the two means.

    Parameters
    ----------
    population : str, SciPy distribution, array_like, Positions or Population
        Where the agents are: a name such as "beta(2,6)", or anything else that `capflp.population`
        takes.
    shares : list of numbers
        The fraction of the agents that each facility can serve, for up to six facilities. Capacity
        is scarce if they sum to less than 1.
    agents : int
        The number n of agents. A share q gives ⌊qn⌋ seats if capacity is scarce, and else
        ⌊q(n − 1)⌋ + 1.
    trials : int
        The number of samples, at least 2.
    seed : int
        The same seed gives the same result.
    sampler : str
        "direct" draws the agents and sorts them. "quantile" draws them in order, through a table of
        the quantile function, and is faster for many trials. The two have the same distribution,
        and give different samples for one seed.
    objective : str, optional
        The cost of a trial, for the mechanism and for its optimum: "total", the default; "max", the
        longest distance; or an l_p cost such as "l2", which is (mean of distanceᵖ)^(1/p). Any but
        the total needs enough capacity, and a population that `design` takes for it. If the
        mechanism has a parameter `objective` of its own, this argument sets that and the cost stays
        the total. To choose both, bind the mechanism's first, as `capflp.mechanism` does.
    mechanism : str or callable, optional
        A registered name, "file.py:function", or a function of the reports and the capacities,
        which gets reports in the population's units. By default it is the mechanism that `design`
        finds for the objective, or one of that kind with the `percentiles` or `ranks` given.
    bounds : pair of numbers, optional
        A range (low, high), by default the population's support. A distribution is truncated to
        it, and data must lie in it. With scarce capacity, a served agent's utility is
        1 − distance / (high − low).
    threads : int
        How many threads to use, or 0 for all cores. It does not change the result.
    progress : callable, optional
        Called now and then with the number of trials finished since the last call.
    **parameters
        The mechanism's own parameters, such as `percentiles`.

    Returns
    -------
    Simulation
        The ratio with its standard error and interval, and the two means.

    Examples
    --------
    >>> run = capflp.simulate("uniform", [0.5], agents=20, trials=1000, seed=1)
    >>> run.capacities
    (10,)
    >>> round(run.ratio, 2)
    1.03
    >>> fair = capflp.simulate("uniform", [0.7, 0.7], agents=200, trials=1000, objective="max")
    >>> round(fair.achieved, 1), round(fair.ratio, 1)
    (0.3, 1.3)
    """
    agents = whole_number(agents, "The number of agents")
    trials = whole_number(trials, "The number of trials")
    seed = whole_number(seed, "The seed")
    chosen_sampler = Sampler(sampler)
    threads = _thread_count(threads)
    if progress is not None and not callable(progress):
        raise InputError(f"progress must be a function, not {progress!r}.")
    _require_within_limits(agents, trials)
    if _sets_the_mechanisms_own(objective, mechanism):
        parameters["objective"] = objective
        objective = None
    problem = setting(population, shares, bounds, objective)
    norm = problem.norm
    seats = problem.capacities(agents)
    require_solvable(agents, len(seats), norm)
    _require_squarable(problem)

    sampled = problem.scaled
    percentiles = None
    if mechanism is None and not parameters:
        percentiles, _ = best_percentiles(problem)
        evaluate = of_design(seats, agents, [rank_of(p, agents) for p in percentiles], norm)
    else:
        if mechanism is None:
            mechanism = "percentile" if problem.is_scarce else "extended-ranking"
        rule = chosen(mechanism, seats, agents, parameters)
        if is_users_own(mechanism):
            # The same draws, in the units that the function was written for.
            sampled = problem.population.named(sampled.name)
            measure = one_by_one(rule, seats, seed, problem.to_scale, problem.length, norm)
            evaluate = against_optimum(measure, seats, problem.to_scale, norm)
        else:
            evaluate = of_registered(str(mechanism), parameters, rule, seats, agents, seed, norm)

    sums = sample_sums(
        sampled,
        agents,
        evaluate,
        trials=trials,
        seed=seed,
        sampler=chosen_sampler,
        threads=threads,
        progress=progress,
    )
    return _result(problem, agents, percentiles, sampler, estimates(sums).iloc[0])


def _sets_the_mechanisms_own(objective: str | None, choice: str | Mechanism | None) -> bool:
    """Whether `objective` is a parameter of the mechanism, as it was for every call in 0.1."""
    if objective is None or choice is None:
        return False
    if is_users_own(choice):
        is_own = has_free_parameter(choice, "objective")
    else:
        is_own = str(choice).strip().lower() == "optimal" and objective == "max"
    if is_own and objective != "total":
        logging.getLogger("capflp").warning(
            "Note: objective=%r sets the mechanism's own parameter, and the cost is the total "
            "distance. To choose the cost too, give a mechanism with its objective bound.",
            objective,
        )
    return is_own


def _thread_count(threads: int) -> int:
    threads = whole_number(threads, "The number of threads")
    if not 0 <= threads <= MAX_THREADS:
        raise InputError(f"Threads must be from 0 (all cores) to {MAX_THREADS}, not {threads}.")
    if threads > 0:
        return threads
    cores = os.cpu_count()
    return 1 if cores is None else cores


def _require_within_limits(agents: int, trials: int) -> None:
    if not 1 <= agents <= MAX_SIMULATED_AGENTS or agents * trials > MAX_DRAWS:
        raise InputError(
            f"The limits are 1 to {MAX_SIMULATED_AGENTS:,} agents and {MAX_DRAWS:,} agents times "
            f"trials, not {agents:,} agents and {trials:,} trials."
        )


def _require_squarable(problem: Setting) -> None:
    if problem.is_scarce:  # The positions are scaled to [0, 1].
        return
    spread = central_spread(problem.scaled)
    if 0 < spread < _LEAST_SPREAD or spread > _MOST_SPREAD:
        raise InputError(f"A spread of {spread:g} cannot be squared in floats. Use other units.")


def _result(
    problem: Setting,
    agents: int,
    percentiles: tuple[Fraction, ...] | None,
    sampler: str,
    estimate: pd.Series,
) -> Simulation:
    ratio = float(estimate["ratio"])
    if math.isinf(ratio):
        se = math.inf
        interval = (1.0, math.inf)
    else:
        se = float(estimate["se"])
        interval = (ratio - Z95 * se, ratio + Z95 * se)
    # Only the total grows with the number of agents.
    divisor = agents if problem.norm.is_total else 1
    larger = float(estimate["numerator"]) / divisor
    smaller = float(estimate["denominator"]) / divisor
    return Simulation(
        regime=problem.regime,
        capacities=problem.capacities(agents),
        percentiles=percentiles,
        trials=int(estimate["trials"]),
        ratio=ratio,
        se=se,
        interval=interval,
        achieved=smaller if problem.is_scarce else larger,
        optimal=larger if problem.is_scarce else smaller,
        objective=problem.norm.name,
        sampler=sampler,
    )
