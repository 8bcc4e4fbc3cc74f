"""The commands that start from a population: design and simulate."""

from __future__ import annotations

import math
import re
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from typer import Argument, Option

from capflp.cli import inputs, options
from capflp.cli.designs import commands_that_run, print_design
from capflp.cli.show import fields, listed, print_json, say
from capflp.norms import norm_named
from capflp.problem import InputError

if TYPE_CHECKING:
    from capflp.api.design import Design
    from capflp.api.simulate import Simulation
    from capflp.files.positions import Positions
    from capflp.populations import Population

Source = Annotated[
    str,
    Argument(
        metavar="POPULATION",
        help="A distribution such as 'beta(2,6)', a file, or - for standard input.",
    ),
]
Objective = Annotated[
    str | None,
    options.text_option("The cost: total (the default), max, or l2, l3, l1.5 and so on.", "NAME"),
]
_SECONDS_BEFORE_PROGRESS = 1.0
# The system refuses even to look for a file with a longer name.
_LONGEST_FILE_NAME = 250


def _is_file(source: str) -> bool:
    looks_like_a_path = "(" not in source and re.search(r"[./\\]", source) is not None
    if source == "-" or looks_like_a_path:
        return True
    return len(source) < _LONGEST_FILE_NAME and Path(source).is_file()


def _population(
    source: str, file_options: inputs.FileOptions, position: str | None, weight: str | None
) -> tuple[Population | str, Positions | None]:
    """The population, and the file's columns if it comes from a file.

    A name is left as it is, since a distribution with no mean can only be made with its range.
    """
    from capflp.populations import Empirical

    if _is_file(source):
        table = inputs.read_file(source, file_options, position, weight)
        return Empirical(table.positions, table.weights), table
    for name, value in {"position": position, "weight": weight, **asdict(file_options)}.items():
        if value is not None:
            raise InputError(f"--{name} is for a file, and there is no file {source}.")
    return source, None


@inputs.with_file_options
def design(
    source: Source,
    *,
    shares: options.Shares,
    agents: Annotated[
        int | None, Option(help="Design for exactly N agents, not for the limit.", metavar="N")
    ] = None,
    objective: Objective = None,
    position: inputs.PositionColumn = None,
    weight: inputs.WeightColumn = None,
    bounds: options.Range = None,
    plot: Annotated[Path | None, Option(help="Draw to this png, pdf or svg file.")] = None,
    file_options: inputs.FileOptions,
    json: options.Json = False,
) -> None:
    """Find the best truthful mechanism for a population."""
    from capflp.api.design import design

    if plot:
        inputs.require_other_file(plot, source)
    population, table = _population(source, file_options, position, weight)
    best = design(
        population,
        options.numbers(shares, "shares"),
        bounds=options.bounds(bounds),
        agents=agents,
        objective=objective,
    )
    if plot:
        from capflp.api.plot import plot_design

        plot_design(best, plot, _axis_label(table))
    commands = {}
    if agents is not None:
        given = {"shares": shares, "range": bounds, "position": position, "weight": weight}
        commands = commands_that_run(best, source, given | asdict(file_options))
    if json:
        content = _json_fields(best, objective) | {"population": source}
        print_json(content | commands | inputs.what_was_read(table))
    else:
        print_design(best, commands)


def _json_fields(
    result: Design | Simulation, objective: str | None, sampler: str | None = None
) -> dict[str, Any]:
    """The result's fields. The objective and the sampler are named if their option was given."""
    content = fields(result)
    if sampler is None:
        content.pop("sampler", None)
    if objective is None:
        del content["objective"]
    else:
        content["cost_meaning"] = result.cost_meaning
    return content


def _axis_label(table: Positions | None) -> str:
    """The heading of the positions, if they have one."""
    if table is None or table.reading is None or isinstance(table.reading.position, int):
        return "Position"
    return table.reading.position


@inputs.with_file_options
def simulate(
    source: Source,
    *,
    shares: options.Shares,
    agents: options.Agents,
    trials: Annotated[str, Option(help="The number of samples.", metavar="T")] = "10000",
    seed: Annotated[int, Option(help="The seed of the samples.", metavar="S")] = 0,
    sampler: Annotated[
        str | None,
        options.text_option("direct (the default), or quantile: faster for large runs.", "NAME"),
    ] = None,
    objective: Objective = None,
    mechanism: Annotated[
        str | None, Option(help="A name or file.py:function; by default the best design.")
    ] = None,
    percentiles: options.Percentiles = None,
    ranks: options.Ranks = None,
    parameters: options.Parameters = None,
    threads: Annotated[int, Option(help="Threads to use; 0 for all cores.", metavar="N")] = 1,
    position: inputs.PositionColumn = None,
    weight: inputs.WeightColumn = None,
    bounds: options.Range = None,
    file_options: inputs.FileOptions,
    json: options.Json = False,
) -> None:
    """Estimate a mechanism's ratio for a finite number of agents."""
    from capflp.api.simulate import simulate

    counts = options.whole_numbers(trials, "trials")
    if len(counts) > 1:
        raise InputError(f"--trials takes one number, with no commas, not {trials}.")
    given = options.mechanism_parameters(percentiles, ranks, parameters)
    rule, given = _mechanism(mechanism, given, objective)
    population, table = _population(source, file_options, position, weight)
    # A user's mechanism may print, which must not get into the JSON.
    with redirect_stdout(sys.stderr if json else sys.stdout), _progress_bar(counts[0]) as advance:
        simulation = simulate(
            population,
            options.numbers(shares, "shares"),
            agents,
            trials=counts[0],
            seed=seed,
            sampler="direct" if sampler is None else sampler,
            objective=objective,
            mechanism=rule,
            bounds=options.bounds(bounds),
            threads=threads,
            progress=advance,
            **given,
        )
    if json:
        print_json(_json_fields(simulation, objective, sampler) | inputs.what_was_read(table))
    else:
        _print_simulation(simulation, agents)


def _mechanism(
    choice: str | None, parameters: dict[str, Any], objective: str | None
) -> tuple[Any, dict[str, Any]]:
    """The mechanism and the parameters to call `simulate` with."""
    from capflp.api.simulate import simulate
    from capflp.mechanisms.registry import mechanism

    offered = None if objective is None else norm_named(objective).name
    if choice is not None and choice.strip().lower() == "optimal":
        # --set objective= says what it minimises, and --objective what it is judged by.
        if offered == "max":
            parameters = {"objective": offered} | parameters
        if "objective" in parameters:
            return mechanism(choice, **parameters), {}
    return options.mechanism_for(simulate, choice, parameters, objective=offered)


@contextmanager
def _progress_bar(trials: int) -> Iterator[Callable[[int], None]]:
    """A function to call with each batch's trials. A terminal shows a bar if the run is long."""
    from rich.console import Console
    from rich.progress import Progress

    bar = Progress(console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())
    task = bar.add_task("Simulating", total=trials, visible=False)
    started = time.monotonic()

    def advance(done: int) -> None:
        is_long_run = time.monotonic() - started > _SECONDS_BEFORE_PROGRESS
        bar.update(task, advance=done, visible=is_long_run)

    with bar:
        yield advance


def _print_simulation(result: Simulation, agents: int) -> None:
    measure = "Welfare" if result.regime == "scarce" else "Distance"
    say(f"{agents} agents, capacities {listed(result.capacities)}, {result.trials:,} trials.")
    means = f"{result.achieved:.6g} (the optimum: {result.optimal:.6g})"
    if result.objective == "total":
        say(f"{measure} per agent: {means}.")
    else:
        say(f"Objective: {result.objective}. The cost is {result.cost_meaning}.")
        say(f"Expected cost: {means}.")
    if math.isinf(result.ratio):
        say("Ratio: infinite, since the optimum cost nothing in every trial.")
        return
    low, high = result.interval
    say(f"Ratio: {result.ratio:.5f}, 95% interval {low:.5f} to {high:.5f} (se {result.se:.2g}).")


EXAMPLES = {
    design: "design 'beta(2,6)' --shares 0.3,0.2 --plot design.png",
    simulate: "simulate 'gamma(3)' --shares 0.8,0.6 --agents 50",
}
