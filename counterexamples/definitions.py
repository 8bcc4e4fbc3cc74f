"""The definitions that several counterexamples share. Standard library only, in exact fractions."""

import sys
from fractions import Fraction
from itertools import combinations, product
from math import sqrt


def show(name, value):
    """Print one result on a line of its own."""
    if isinstance(value, (list, tuple)):
        value = "(" + ", ".join(str(item) for item in value) + ")"
    print(f"{name}: {value}")


def conclude(holds):
    """Exit with 0 only if the counterexample holds."""
    print("The counterexample holds." if holds else "The counterexample does NOT hold.")
    sys.exit(0 if holds else 1)


def assignments(agents, capacities):
    """Every way to send each agent to a facility so that none is over its capacity."""
    for choice in product(range(len(capacities)), repeat=agents):
        if all(choice.count(j) <= capacity for j, capacity in enumerate(capacities)):
            yield choice


# The paper `axioms`, Formal Background. The agents are at the positions x, and a mechanism maps the
# reports to the position at which each agent is served.


def is_feasible(served, capacities):
    """Whether the facilities, some perhaps at one position, can serve the agents there."""
    for choice in assignments(len(served), capacities):
        # No facility may have to stand at two positions.
        facility_and_site = set(zip(choice, served))
        if len(facility_and_site) == len(set(choice)):
            return True
    return False


def is_anonymous(mechanism, x):
    """Whether each report is served where it would be if the reports came sorted."""
    in_order = sorted(x)
    as_given = zip(x, mechanism(x))
    when_sorted = zip(in_order, mechanism(in_order))
    return sorted(as_given) == sorted(when_sorted)


def is_strategyproof(mechanism, x, lies):
    """Whether no agent is served nearer by reporting one of the lies."""
    honest = mechanism(x)
    for i, lie in product(range(len(x)), lies):
        lying = mechanism([*x[:i], lie, *x[i + 1 :]])
        if abs(x[i] - lying[i]) < abs(x[i] - honest[i]):
            return False
    return True


def is_pareto_optimal(mechanism, x, capacities):
    """Whether no solution, with sites anywhere on the line, helps one agent and harms none."""
    before = [abs(at - y) for at, y in zip(x, mechanism(x))]
    for choice in assignments(len(x), capacities):
        site = {}
        for j in set(choice):
            # A site harms nobody in its group exactly if it lies between low and high. If any
            # point there helps somebody, the midpoint does.
            group = [i for i in range(len(x)) if choice[i] == j]
            low = max(x[i] - before[i] for i in group)
            high = min(x[i] + before[i] for i in group)
            site[j] = Fraction(low + high) / 2
        after = [abs(at - site[j]) for at, j in zip(x, choice)]
        if after != before and all(new <= old for new, old in zip(after, before)):
            return False
    return True


# The paper `scarce`, Sections 2.1 and 4.1. Agent i is at x[i] and picks the facility picks[i], and
# each facility serves the nearest of those who picked it.


def utility(agent, site):
    """1 less the distance on the line, and the square's diagonal less the distance in the plane."""
    if isinstance(agent, tuple):
        return sqrt(2) - sqrt((agent[0] - site[0]) ** 2 + (agent[1] - site[1]) ** 2)
    return 1 - abs(agent - site)


def payoff(x, sites, capacities, picks, i, j):
    """What agent i gets by picking facility j. At equal distance the lower index goes first."""
    own = utility(x[i], sites[j])
    ahead = 0
    for rival, pick in enumerate(picks):
        if rival != i and pick == j:
            theirs = utility(x[rival], sites[j])
            if theirs > own or (theirs == own and rival < i):
                ahead += 1
    return own if ahead < capacities[j] else 0


def is_equilibrium(x, sites, capacities, picks):
    """Whether no agent gains by picking another facility."""
    for i, pick in enumerate(picks):
        options = [payoff(x, sites, capacities, picks, i, j) for j in range(len(sites))]
        if options[pick] < max(options):
            return False
    return True


def welfare_in_equilibrium(x, sites, capacities, picks):
    """The sum of the payoffs. Stops the script if the picks are no equilibrium."""
    if not is_equilibrium(x, sites, capacities, picks):
        conclude(False)
    return sum(payoff(x, sites, capacities, picks, i, pick) for i, pick in enumerate(picks))


def equilibrium_welfares(x, sites, capacities):
    """The welfares of all pure equilibria."""
    every = product(range(len(sites)), repeat=len(x))
    equilibria = [picks for picks in every if is_equilibrium(x, sites, capacities, picks)]
    return {welfare_in_equilibrium(x, sites, capacities, picks) for picks in equilibria}


def forced_optimum(x, capacities):
    """The bound (12) on the line: each facility gets a full group, and stands at one of them."""
    if not capacities:
        return 0
    best = 0
    for group in combinations(range(len(x)), capacities[0]):
        welfare_by_site = [sum(utility(x[i], x[member]) for i in group) for member in group]
        rest = [at for i, at in enumerate(x) if i not in group]
        best = max(best, max(welfare_by_site) + forced_optimum(rest, capacities[1:]))
    return best
