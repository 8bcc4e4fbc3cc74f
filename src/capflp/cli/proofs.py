"""The commands that range over all profiles: worst-case, check and exists."""

from __future__ import annotations

from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from capflp.cli import options
from capflp.cli.show import fields, listed, print_json, say
from capflp.problem import written

if TYPE_CHECKING:
    from capflp.axioms.checker import Check
    from capflp.axioms.ratios import Ratio

# Each axiom's name in the library and in JSON, and its title in print.
_AXIOMS = {
    "anonymous": "Anonymous",
    "pareto_optimal": "Pareto optimal",
    "strategyproof": "Strategyproof",
}


def worst_case(
    agents: options.Agents,
    capacities: options.Capacities,
    ranks: Annotated[str, Option(help="Each facility's rank, from 1.", metavar="I1,I2,...")],
    json: options.Json = False,
) -> None:
    """The exact worst-case ratio of a stable percentile mechanism."""
    from capflp.proofs.worst_case import worst_case

    each_capacity = options.whole_numbers(capacities, "capacities")
    each_rank = options.whole_numbers(ranks, "ranks")
    worst = worst_case(agents, each_capacity, each_rank)
    sites = [worst.witness[rank - 1] for rank in each_rank]
    explanation = (
        f"With the agents at {listed(worst.witness)}, the facilities open at "
        f"{listed(sites)} and the welfare is {worst.welfare}, "
        f"where {worst.optimum} is possible. No profile in [0, 1] is worse."
    )
    if json:
        witness = [str(position) for position in worst.witness]
        print_json({"ratio": str(worst.ratio), "witness": witness, "explanation": explanation})
    else:
        say(f"Worst-case ratio: {worst.ratio} = {float(worst.ratio):.6g}\n{explanation}")


def check(
    mechanism: Annotated[str, Argument(help="A name, or file.py:function.")],
    agents: options.Agents,
    capacities: options.Capacities,
    percentiles: options.Percentiles = None,
    ranks: options.Ranks = None,
    parameters: options.Parameters = None,
    ratios: Annotated[bool, Option("--ratios", help="Also find both worst-case ratios.")] = False,
    bounds: Annotated[
        str | None, Option("--range", help="All reports lie in it, lies too.", metavar="LOW,HIGH")
    ] = None,
    free_choice: Annotated[
        bool, Option("--free-choice", help="Agents use the site nearest their true position.")
    ] = False,
    json: options.Json = False,
) -> None:
    """Prove or break a mechanism's three axioms.

    It takes up to 20 agents for two facilities, or 10 if the mechanism sees the order of the
    reports. It takes 8 for three facilities and 6 for four.
    """
    from capflp.api.axioms import checker_for
    from capflp.axioms.ratios import worst_ratio

    checker = checker_for(
        mechanism,
        agents,
        options.whole_numbers(capacities, "capacities"),
        options.mechanism_parameters(percentiles, ranks, parameters),
        bounds=options.bounds(bounds),
        free_choice=free_choice,
    )
    checks = {axiom: checker.check(axiom) for axiom in _AXIOMS}
    worst = {}
    if ratios:
        worst = {"total": worst_ratio(checker, "total"), "max": worst_ratio(checker, "max")}
    if json:
        _print_checks_as_json(checks, worst)
    else:
        _print_checks(checks, worst)


def _print_checks_as_json(checks: dict[str, Check], ratios: dict[str, Ratio]) -> None:
    content = {axiom: fields(found) for axiom, found in checks.items()}
    for objective, ratio in ratios.items():
        content[f"{objective}_ratio"] = {
            "ratio": "unbounded" if ratio.value is None else str(ratio.value),
            "evidence": ratio.evidence,
            "witness": [str(position) for position in ratio.witness],
        }
    print_json(content)


def _print_checks(checks: dict[str, Check], ratios: dict[str, Ratio]) -> None:
    for axiom, found in checks.items():
        say(f"{_AXIOMS[axiom]}: {found.answer}")
        say(found.explanation, indent="  ")
    for objective, ratio in ratios.items():
        say(f"Worst-case ratio of the {objective} distance: {ratio.answer}")
        profile = "A worst profile" if ratio.evidence == "proof" else "The worst profile found"
        say(f"{profile} is at or near {written(ratio.witness)}.", indent="  ")


def exists(
    agents: options.Agents,
    capacities: options.Capacities,
    axioms: Annotated[str, Option(help="The axioms to ask for.")] = ",".join(_AXIOMS),
    ratio_below: Annotated[str | None, Option(help="Also ask for a ratio below this.")] = None,
    objective: Annotated[str, Option(help="The distance in that ratio: total or max.")] = "total",
    json: options.Json = False,
) -> None:
    """Decide whether any mechanism has the axioms.

    The solver decides small settings. Written proofs cover any number of agents, for two facilities
    and for equal ones with no spare seat.
    """
    from capflp.axioms.existence import exists

    wanted = [name.strip().lower().replace("-", "_") for name in axioms.split(",")]
    each_capacity = options.whole_numbers(capacities, "capacities")
    found = exists(agents, each_capacity, wanted, ratio_below=ratio_below, objective=objective)
    if json:
        print_json(fields(found))
    else:
        say(f"Such a mechanism exists: {found.answer}")
        say(found.explanation, indent="  ")


EXAMPLES = {
    worst_case: "worst-case --agents 9 --capacities 5,3 --ranks 2,9",
    check: "check my_rule.py:my_rule --agents 5 --capacities 3,3",
    exists: "exists --agents 6 --capacities 2,2,2",
}
