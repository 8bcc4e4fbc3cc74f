"""A picture of each witness. Each function takes the witness's `case` and `values`.

Where the witness is a proof about all profiles, the picture shows one of them, and says so.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

from matplotlib.figure import Figure

from capflp.papers.axioms import printed
from capflp.papers.axioms.cases import Capacitated, Peaks, ProblemSize, Ranked, Uncapacitated
from capflp.papers.axioms.claims.extended_endpoint import straggler_profile
from capflp.papers.axioms.claims.uncapacitated import mended_theorem_1_agents
from capflp.papers.axioms.examine import checker
from capflp.papers.axioms.guarantees import best_known
from capflp.papers.axioms.rules import (
    AT_THE_EXTREMES,
    CAP_SD,
    DICTATOR,
    ENDPOINT,
    EXTENDED_ENDPOINT,
    INNER_GAP,
    INNER_POINT,
    REFLECT,
    SINGLE_SEAT,
    Rule,
    named,
    peaks_rule,
    percentile_rule,
)
from capflp.papers.axioms.scenes import (
    as_fractions,
    at_nearest,
    cost_of,
    outcome_of_rule,
    read_capacitated,
    scene,
    scene_with_cost,
    serving_at,
    truth_and_lie,
)
from capflp.plots.witnesses import Draw, Drawing, on_line
from capflp.problem import Objective, Position, rank_of, written


def _lone_agent(case: Mapping[str, Any], values: Mapping[str, Any]) -> Drawing:
    percentiles = as_fractions([case["p1"], case["p2"]])
    as_printed = printed.theorem_1_agents(*percentiles)
    as_mended = mended_theorem_1_agents(*percentiles)
    scenes = []
    for version, agents in (("As printed", as_printed), ("As mended", as_mended)):
        positions = [0] + [1] * (agents - 1)
        ranks = [rank_of(percentile, agents) for percentile in percentiles]
        outcome = at_nearest([positions[rank - 1] for rank in ranks], positions)
        title = f"{version}, {agents} agents and the ranks {written(ranks)}"
        scenes.append(scene_with_cost(title, positions, outcome, "max"))
    caption = (
        f"The percentiles are {written(percentiles)}, and the proof needs both facilities at "
        f"{values['printed']}. With its {as_printed} agents the first opens at {values['true']}, "
        f"so nobody travels. With {as_mended} agents the proof goes through."
    )
    return Drawing(on_line(*scenes), caption)


def _two_mechanisms(
    stated: Rule, rival: Rule, size: ProblemSize, positions: Sequence[Fraction]
) -> tuple[Figure, str]:
    """The figure of both mechanisms on one profile, and a sentence on where they open."""
    first = outcome_of_rule(stated, size, positions)
    second = outcome_of_rule(rival, size, positions)
    figure = on_line(scene(stated.title, positions, first), scene(rival.title, positions, second))
    sentence = (
        f"With {size}, at {written(positions)}, {stated.title} opens at "
        f"{written(sorted(first.facilities))} and {rival.title} at "
        f"{written(sorted(second.facilities))}."
    )
    return figure, sentence


def _dictator(case: Mapping[str, Any], values: Mapping[str, Any]) -> Drawing:
    size = Uncapacitated(case["n"], case["m"])
    figure, sites = _two_mechanisms(ENDPOINT, DICTATOR, size, as_fractions(values["profile"]))
    moral = (
        "Dictator always opens at the first agent's report, so it is not anonymous. It too is "
        "strategyproof with a bounded ratio."
    )
    return Drawing(figure, f"{sites} {moral}")


def _reflect(case: Mapping[str, Any], values: Mapping[str, Any]) -> Drawing:
    size = read_capacitated(case)
    figure, sites = _two_mechanisms(INNER_POINT, REFLECT, size, as_fractions(values["profile"]))
    return Drawing(figure, f"{sites} So they differ, though both have all three axioms.")


def _above_the_optimum(
    rule: Rule, size: ProblemSize, positions: Sequence[Fraction], objective: Objective
) -> tuple[Figure, Position, Position]:
    """The figure of the mechanism and an optimum on one profile, and the cost of each."""
    outcome = outcome_of_rule(rule, size, positions)
    best = outcome_of_rule(named("optimal", objective=objective), size, positions)
    figure = on_line(
        scene_with_cost(rule.title, positions, outcome, objective),
        scene_with_cost("An optimum", positions, best, objective),
    )
    return figure, cost_of(outcome, positions, objective), cost_of(best, positions, objective)


def _endpoint_with_three_facilities(case: Mapping[str, Any], values: Mapping[str, Any]) -> Drawing:
    size = Uncapacitated(case["n"], case["m"])
    positions = as_fractions(values["profile"])
    figure, cost, least = _above_the_optimum(AT_THE_EXTREMES, size, positions, "max")
    caption = (
        f"With {size}, EndPoint opens only at the extreme reports, and an agent between them "
        f"travels {cost}. The least maximum distance is {least}, so the ratio is {values['true']}."
    )
    return Drawing(figure, caption)


def _one_agent_apart(agents: int) -> list[Fraction]:
    """0, 6, 8, 10 and so on. The second agent is nearer to the next two than to the first."""
    return as_fractions([0, *range(6, 2 * agents + 4, 2)])


def _read_ranked(case: Mapping[str, Any]) -> tuple[Rule, Capacitated]:
    size = read_capacitated(case["size"])
    return percentile_rule(Ranked(size, tuple(case["ranks"]))), size


def _equal_ranks(case: Mapping[str, Any], values: Mapping[str, Any]) -> Drawing:
    rule, size = _read_ranked(case)
    figure, sites = _two_mechanisms(INNER_POINT, rule, size, _one_agent_apart(size.n))
    moral = (
        "With both facilities at one rank, the assignment does not matter, and no lie draws them "
        "nearer. So that mechanism is strategyproof too."
    )
    return Drawing(figure, f"{sites} {moral}")


def _first_lie_that_pays(
    rule: Rule, size: Capacitated, positions: list[Fraction]
) -> tuple[int, Fraction]:
    """The liar and their report. The positions are even, so odd reports avoid ties."""
    reports = as_fractions(range(1, int(max(positions)), 2))
    for liar, report in product(range(size.n), reports):
        if checker(rule, size).lie_pays(positions, liar, report):
            return liar, report
    raise ValueError(f"No lie that we tried pays under {rule.title} at {written(positions)}.")


def _pareto_optimal_but_manipulable(case: Mapping[str, Any], values: Mapping[str, Any]) -> Drawing:
    rule, size = _read_ranked(case)
    positions = _one_agent_apart(size.n)
    liar, report = _first_lie_that_pays(rule, size, positions)
    caption = (
        f"With {size}, {rule.title} is Pareto optimal on every profile, such as the upper one, "
        f"where no agent can gain unless another loses. But the agent at {positions[liar]} gains "
        f"by reporting {report}, so the word “strategyproof” excludes this mechanism."
    )
    return Drawing(on_line(*truth_and_lie(rule, size, positions, liar, report)), caption)


def _pareto_improvement(rule: Rule, size: Capacitated, values: Mapping[str, Any]) -> Drawing:
    positions = as_fractions(values["profile"])
    outcome = outcome_of_rule(rule, size, positions)
    better = serving_at(as_fractions(values["better"]), size.capacities)
    figure = on_line(
        scene_with_cost(rule.title, positions, outcome, "total"),
        scene_with_cost("A Pareto improvement", positions, better, "total"),
    )
    caption = (
        f"With {size}, the agents at {written(positions)} travel "
        f"{written(outcome.distances(positions))} under {rule.title}. In the lower solution, which "
        f"also fits the capacities, they travel {written(better.distances(positions))}."
    )
    return Drawing(figure, caption)


def _peaks(case: Mapping[str, Any], values: Mapping[str, Any]) -> Drawing:
    size = read_capacitated(case["size"])
    return _pareto_improvement(peaks_rule(Peaks(size, case["left"])), size, values)


def _cap_sd(case: Mapping[str, Any], values: Mapping[str, Any]) -> Drawing:
    return _pareto_improvement(CAP_SD, read_capacitated(case), values)


def _a_facility_each(case: Mapping[str, Any], values: Mapping[str, Any]) -> Drawing:
    size = read_capacitated(case)
    positions = as_fractions(range(size.n))
    outcome = outcome_of_rule(INNER_POINT, size, positions)
    caption = (
        f"With {size}, InnerPoint gives each agent a facility, here as on every profile. Nobody "
        f"travels, so its ratio is {values['true']}, where at least {values['printed']} is stated."
    )
    return Drawing(on_line(scene_with_cost(INNER_POINT.title, positions, outcome, "max")), caption)


def _inner_gap_has_the_axioms(case: Mapping[str, Any], values: Mapping[str, Any]) -> Drawing:
    """On the two profiles in the proofs of Theorems 8 and 10."""
    size = read_capacitated(case)
    larger = max(size.capacities)
    before = as_fractions([0] * larger + [1] * (size.n - larger))
    after = [*before[1:], Fraction(1)]

    # The proofs fix the first agent, and apply InnerPoint to the others.
    others = Capacitated(size.n - 1, (larger - 1, larger - 1))
    deduced = outcome_of_rule(INNER_POINT, others, after[1:])
    first = outcome_of_rule(INNER_GAP, size, before)
    second = outcome_of_rule(INNER_GAP, size, after)
    figure = on_line(
        scene("InnerGap, at the proof's first profile", before, first),
        scene("InnerGap, once an agent has moved", after, second),
        scene("What the proof deduces for the agents that it does not fix", after[1:], deduced),
    )
    caption = (
        f"With {size}, the printed proof fixes one agent at 0 and moves another to 1. It deduces "
        f"that the facilities must then open at {written(deduced.facilities)}, which is not Pareto "
        "optimal. InnerGap serves every agent at their own position in both profiles, and has all "
        "three axioms on every profile."
    )
    return Drawing(figure, caption)


def _inner_gap_beats_the_bound(case: Mapping[str, Any], values: Mapping[str, Any]) -> Drawing:
    """On the profile in the proof of Theorem 9: k agents at −n², one at n², and the rest at 0."""
    size = read_capacitated(case)
    k = size.n - max(size.capacities)
    far = size.n**2
    positions = as_fractions([-far] * k + [0] * (size.n - k - 1) + [far])
    figure, cost, least = _above_the_optimum(INNER_GAP, size, positions, "total")
    caption = (
        f"The proof of Theorem 9 takes this profile for k = {k}. Its argument, which is written "
        f"out for k = 1, rules out serving the agent at {far} from 0 as too costly. With {size}, "
        f"InnerGap does so at a cost of {cost}, and the least possible is {least}. Over all "
        f"profiles its ratio is {values['true']}, where at least {values['printed']} is stated."
    )
    return Drawing(figure, caption)


def _single_seat(case: Mapping[str, Any], values: Mapping[str, Any]) -> Drawing:
    size = read_capacitated(case)
    positions = as_fractions(values["profile"])
    # The mechanism refuses this profile. Its sites depend only on the first report and the last
    # two, so we get them from a profile with all the other agents at the second last.
    gathered = [positions[0], *[positions[-2]] * (size.n - 2), positions[-1]]
    outcome = at_nearest(outcome_of_rule(SINGLE_SEAT, size, gathered).facilities, positions)
    small = size.capacities.index(1)
    crowd = outcome.assignment.count(small)
    site = outcome.facilities[small]
    caption = (
        f"With {size}, at {written(positions)}, the rule puts the single seat at {site}. It sends "
        f"each agent to the nearer site, and so sends {crowd} agents there."
    )
    title = f"{crowd} agents are nearest to the single seat at {site}"
    return Drawing(on_line(scene(title, positions, outcome)), caption)


def _extended_endpoint_lie(case: Mapping[str, Any], values: Mapping[str, Any]) -> Drawing:
    size = read_capacitated(case)
    positions = as_fractions(values["profile"])
    report = Fraction(values["report"])
    scenes = truth_and_lie(EXTENDED_ENDPOINT, size, positions, size.n - 1, report)
    caption = (
        f"With {size}, the last agent reports {report} in place of {positions[-1]}. That moves the "
        "middle of the range past another agent, so the facilities switch sides, and the liar "
        f"travels {values['true']} in place of {values['printed']}."
    )
    return Drawing(on_line(*scenes), caption)


def _extended_endpoint_straggler(case: Mapping[str, Any], values: Mapping[str, Any]) -> Drawing:
    """On the family's smallest member."""
    size = read_capacitated(case["members"][0])
    positions = straggler_profile(size)
    figure, cost, least = _above_the_optimum(EXTENDED_ENDPOINT, size, positions, "total")
    ratio = cost / least
    rival = best_known(size)
    caption = (
        f"With {size}, one agent draws the large facility away from a crowd, at {ratio} times the "
        f"least cost. With {case['members'][-1]['n']} agents and the capacities "
        f"{case['capacities']} it is {values['ratio at least'][-1]} times, while the strategyproof "
        f"{rival.rule.title} never exceeds {values['rival at most'][-1]}."
    )
    return Drawing(figure, caption)


PICTURES: dict[str, Draw] = {
    "extended-endpoint-strategyproof": _extended_endpoint_lie,
    "theorem-1-witness": _lone_agent,
    "beyond-percentiles": _dictator,
    "only-strategyproof-percentile": _equal_ranks,
    "two-peaks-pareto": _peaks,
    "theorem-4": _reflect,
    "only-pareto-percentile": _pareto_optimal_but_manipulable,
    "no-pareto-percentile": _pareto_optimal_but_manipulable,
    "three-peaks-pareto": _peaks,
    "theorem-7": _a_facility_each,
    "theorem-8": _inner_gap_has_the_axioms,
    "extended-endpoint-asymptotically-optimal": _extended_endpoint_straggler,
    "theorem-9": _inner_gap_beats_the_bound,
    "theorem-10": _inner_gap_has_the_axioms,
    "single-seat": _single_seat,
    "cap-sd-unequal": _cap_sd,
    "theorem-11": _inner_gap_beats_the_bound,
    "conclusion-three-facilities": _endpoint_with_three_facilities,
}
