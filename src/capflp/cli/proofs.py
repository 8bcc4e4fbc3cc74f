"""The commands that range over all profiles: worst-case, check and exists."""

from __future__ import annotations

from typing import Annotated

from typer import Argument, Option

from capflp.cli import options as o
from capflp.cli.show import fields, listed, print_json, say
from capflp.problem import written

_AXIOMS = {
    "anonymous": "Anonymous",
    "pareto_optimal": "Pareto optimal",
    "strategyproof": "Strategyproof",
}


def worst_case(
    agents: o.Agents,
    capacities: o.Capacities,
    ranks: Annotated[str, Option(help="Each facility's rank, from 1.", metavar="I1,I2,...")],
    json: o.Json = False,
) -> None:
    """The exact worst-case ratio of a stable percentile mechanism."""
    from capflp.proofs.worst_case import worst_case

    seats, at = o.whole_numbers(capacities, "capacities"), o.whole_numbers(ranks, "ranks")
    worst = worst_case(agents, seats, at)
    explanation = (
        f"With the agents at {listed(worst.witness)}, the facilities open at "
        f"{listed(worst.witness[rank - 1] for rank in at)} and the welfare is {worst.welfare}, "
        f"where {worst.optimum} is possible. No profile in [0, 1] is worse."
    )
    if json:
        witness = [str(position) for position in worst.witness]
        return print_json(
            {"ratio": str(worst.ratio), "witness": witness, "explanation": explanation}
        )
    say(f"Worst-case ratio: {worst.ratio} = {float(worst.ratio):.6g}\n{explanation}")


def check(
    mechanism: Annotated[str, Argument(help="A name, or file.py:function.")],
    agents: o.Agents,
    capacities: o.Capacities,
    percentiles: o.Percentiles = None,
    ranks: o.Ranks = None,
    parameters: o.Parameters = None,
    ratios: Annotated[bool, Option("--ratios", help="Also find both worst-case ratios.")] = False,
    bounds: Annotated[
        str | None, Option("--range", help="All reports lie in it, lies too.", metavar="LOW,HIGH")
    ] = None,
    free_choice: Annotated[
        bool, Option("--free-choice", help="Agents use the site nearest their true position.")
    ] = False,
    json: o.Json = False,
) -> None:
    """Prove or break a mechanism's three axioms."""
    from capflp.api.axioms import checker_for
    from capflp.axioms.ratios import worst_ratio

    seats = o.whole_numbers(capacities, "capacities")
    given = o.mechanism_parameters(percentiles, ranks, parameters)
    checker = checker_for(
        mechanism, agents, seats, given, bounds=o.bounds(bounds), free_choice=free_choice
    )
    checks = {axiom: checker.check(axiom) for axiom in _AXIOMS}
    worst = {name: worst_ratio(checker, name) for name in ("total", "max") if ratios}
    if json:
        found = {axiom: fields(check) for axiom, check in checks.items()}
        for name, ratio in worst.items():
            found[f"{name}_ratio"] = {
                "ratio": "unbounded" if ratio.value is None else str(ratio.value),
                "evidence": ratio.evidence,
                "witness": [str(position) for position in ratio.witness],
            }
        return print_json(found)
    for axiom, check in checks.items():
        say(f"{_AXIOMS[axiom]}: {check.answer}")
        say(check.explanation, indent="  ")
    for name, ratio in worst.items():
        say(f"Worst-case ratio of the {name} distance: {ratio.answer}")
        found_by = "A worst profile" if ratio.evidence == "proof" else "The worst profile found"
        say(f"{found_by} is at or near {written(ratio.witness)}.", indent="  ")


def exists(
    agents: o.Agents,
    capacities: o.Capacities,
    axioms: Annotated[str, Option(help="The axioms to ask for.")] = ",".join(_AXIOMS),
    ratio_below: Annotated[str | None, Option(help="Also ask for a ratio below this.")] = None,
    objective: Annotated[str, Option(help="The distance in that ratio: total or max.")] = "total",
    json: o.Json = False,
) -> None:
    """Decide whether any mechanism has the axioms."""
    from capflp.axioms.existence import exists

    wanted = [name.strip().lower().replace("-", "_") for name in axioms.split(",")]
    seats = o.whole_numbers(capacities, "capacities")
    answer = exists(agents, seats, wanted, ratio_below=ratio_below, objective=objective)
    if json:
        return print_json(fields(answer))
    say(f"Such a mechanism exists: {answer.answer}")
    say(answer.explanation, indent="  ")


EXAMPLES = {
    worst_case: "worst-case --agents 9 --capacities 5,3 --ranks 2,9",
    check: "check my_rule.py:my_rule --agents 5 --capacities 3,3",
    exists: "exists --agents 6 --capacities 2,2,2",
}
