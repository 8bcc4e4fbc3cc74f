"""A design in words, and the commands that run it."""

from __future__ import annotations

import shlex
from collections.abc import Mapping
from typing import TYPE_CHECKING

from capflp.cli.show import listed, position_format, print_table, say

if TYPE_CHECKING:
    from capflp.api.design import Design


def commands_that_run(best: Design, source: str, given: Mapping[str, object]) -> dict[str, str]:
    """The `simulate` and `place` commands for a design of ranks. `given` are its own options."""
    mechanism = ["--mechanism", best.mechanism, "--ranks", _with_commas(best.ranks)]
    simulate = ["capflp", "simulate", source]
    for name, value in given.items():
        if value is not None:
            simulate += [f"--{name}", str(value)]
    simulate += ["--agents", str(best.agents), *mechanism]
    place = ["capflp", "place", "FILE", "--capacities", _with_commas(best.capacities), *mechanism]
    return {"simulate_command": shlex.join(simulate), "place_command": shlex.join(place)}


def _with_commas(numbers: tuple[int, ...] | None) -> str:
    return ",".join(map(str, numbers or ()))


def print_design(best: Design, commands: Mapping[str, str]) -> None:
    other_sites = [site for site in best.other_positions if site is not None]
    # The ends of the population set the scale on which positions must be told apart.
    ends = best.bounds or best.population.quantile([0.01, 0.99]).tolist()
    digits = position_format([*best.positions, *other_sites, *ends])
    size = "" if best.agents is None else f" for {best.agents} agents"
    if best.is_scarce:
        low, high = (format(end, digits) for end in ends)
        say(f"Capacity is scarce. The best stable percentile mechanism{size} on {low} to {high}:")
    else:
        say(f"There is capacity for all. The best Extended Ranking Mechanism{size}:")
    if best.agents is None:
        _print_limit(best, digits)
    else:
        _print_ranks(best, digits)
    saved = "distance" if best.objective == "total" else "cost"
    say(f"Gain over the median: {best.gain:.1%} less {saved} than its {best.median_cost:.6g}.")
    if commands:
        say(f"To simulate it, and to run it on a file of {best.agents} reports:")
    for command in commands.values():
        print(f"  {command}")


def _print_limit(best: Design, digits: str) -> None:
    rows = []
    for index, site in enumerate(best.positions):
        rows.append((index + 1, best.shares[index], best.percentiles[index], format(site, digits)))
    print_table(["facility", "share", "percentile", "position"], rows)
    for number, other in enumerate(best.other_positions, 1):
        if other is not None:
            say(
                f"Facility {number} opens at {other:{digits}} half of the time: its percentile is "
                "at the very edge of a gap between the agents. The cost allows for that."
            )
    measure = "optimal over achieved welfare" if best.is_scarce else "achieved over optimal cost"
    unit = " per agent" if best.objective == "total" else ""
    if best.objective != "total":
        say(f"Objective: {best.objective}. The cost is {best.cost_meaning}.")
    say(f"Limit cost: {best.cost:.6g}{unit} (the optimum: {best.optimal_cost:.6g}).")
    say(f"Limit ratio: {best.ratio:.6f} ({measure}).")


def _print_ranks(best: Design, digits: str) -> None:
    facilities = range(1, len(best.shares) + 1)
    sites = [format(site, digits) for site in best.positions]
    rows = zip(facilities, best.shares, best.capacities or (), best.ranks or (), sites, strict=True)
    print_table(["facility", "share", "capacity", "rank", "typical position"], rows)
    say(f"Searched: {best.searched}.")
    say(f"Expected cost: {best.cost:.6g} per agent.")
    if best.ranks == best.limit_ranks:
        say("The design for the limit selects the same ranks, so nothing is saved over it.")
    else:
        say(
            f"Saving over the limit's design: {100 * (best.saving or 0):.3g}%. Its ranks "
            f"{listed(best.limit_ranks or ())} cost {best.limit_ranks_cost:.6g}."
        )
