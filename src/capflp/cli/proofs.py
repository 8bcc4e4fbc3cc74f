"""The commands that range over all profiles: worst-case, check and exists."""

from __future__ import annotations

from typing import Annotated

from typer import Argument, Option

from capflp.cli import options as o
from capflp.cli.show import fields, listed, print_json, say

_AXIOMS = {
    "anonymous": "Anonymous",
    "pareto_optimal": "Pareto optimal",
    "strategyproof": "Strategyproof",
}
_ANSWERS = {True: "yes", False: "no", None: "undecided"}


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
    json: o.Json = False,
) -> None:
    """Prove or break a mechanism's three axioms."""
    from capflp.api.proofs import check

    seats = o.whole_numbers(capacities, "capacities")
    checked = check(
        mechanism, agents, seats, **o.mechanism_parameters(percentiles, ranks, parameters)
    )
    results = fields(checked, *_AXIOMS)
    if json:
        keys = ("holds", "evidence", "witness", "explanation")
        return print_json({axiom: fields(result, *keys) for axiom, result in results.items()})
    for axiom, result in results.items():
        say(f"{_AXIOMS[axiom]}: {_ANSWERS[result.holds]} ({result.evidence})")
        say(result.explanation, indent="  ")


def exists(
    agents: o.Agents,
    capacities: o.Capacities,
    axioms: Annotated[str, Option(help="The axioms to ask for.")] = ",".join(_AXIOMS),
    ratio_below: Annotated[str | None, Option(help="Also ask for a ratio below this.")] = None,
    objective: Annotated[str, Option(help="The distance in that ratio: total or max.")] = "total",
    json: o.Json = False,
) -> None:
    """Decide whether any mechanism has the axioms."""
    from capflp.proofs.existence import exists

    wanted = [name.strip().lower().replace("-", "_") for name in axioms.split(",")]
    seats = o.whole_numbers(capacities, "capacities")
    answer = exists(agents, seats, wanted, ratio_below=ratio_below, objective=objective)
    if json:
        return print_json(fields(answer))
    say(f"Such a mechanism exists: {_ANSWERS[answer.exists]} ({answer.evidence})")
    say(answer.explanation, indent="  ")


EXAMPLES = {
    worst_case: "worst-case --agents 9 --capacities 5,3 --ranks 2,9",
    check: "check my_rule.py:my_rule --agents 5 --capacities 3,3",
    exists: "exists --agents 6 --capacities 2,2,2",
}
