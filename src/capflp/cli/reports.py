"""The command that starts from a file of reports: place."""

from __future__ import annotations

import sys
from contextlib import redirect_stdout
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from capflp.cli import inputs, options
from capflp.cli.show import fields, position_format, print_json, print_table, say
from capflp.problem import InputError

if TYPE_CHECKING:
    from capflp.api.place import Placement
    from capflp.files.positions import Positions

ReportsFile = Annotated[
    str,
    Argument(help="A CSV, TSV or xlsx file with a row for each agent, or - for standard input."),
]
OutputFile = Annotated[
    str | None,
    options.text_option(
        "Write each agent's facility as CSV, TSV, JSON or xlsx; - is standard output.",
        "FILE",
        "--output",
        "-o",
    ),
]


@inputs.with_file_options
def place(
    file: ReportsFile,
    *,
    capacities: options.Capacities,
    mechanism: Annotated[str, Option(help="A name, file.py:function, or optimal.")] = "optimal",
    percentiles: options.Percentiles = None,
    ranks: options.Ranks = None,
    parameters: options.Parameters = None,
    objective: Annotated[
        str | None, Option(help="What optimal minimises: total (the default) or max.")
    ] = None,
    position: inputs.PositionColumn = None,
    id: inputs.IdColumn = None,
    output: OutputFile = None,
    bounds: options.Range = None,
    file_options: inputs.FileOptions,
    json: options.Json = False,
) -> None:
    """Run a mechanism, or the optimum, on a file of reports."""
    from capflp.api.place import place
    from capflp.files.assignment import output_format
    from capflp.files.atomic import is_standard_output

    table_is_printed = output is not None and is_standard_output(output)
    if table_is_printed and json:
        raise InputError(f"--json and --output {output} both need standard output. Drop one.")
    if output is not None:
        # A bad name is refused before the work, which may be long.
        inputs.require_other_file(output, file)
        output_format(output)
    seats = options.whole_numbers(capacities, "capacities")
    table = inputs.read_file(file, file_options, position, weight=False, id=id)
    given = options.mechanism_parameters(percentiles, ranks, parameters)
    rule, given = options.mechanism_for(place, mechanism, given)
    # A user's mechanism may print, which must not get into the table or the JSON.
    with redirect_stdout(sys.stderr if table_is_printed or json else sys.stdout):
        placement = place(
            table.positions,
            seats,
            rule,
            ids=table.ids,
            objective=objective,
            bounds=options.bounds(bounds),
            **given,
        )
    if output is not None:
        _write_table(output, table, placement)
    if json:
        print_json(fields(placement) | inputs.what_was_read(table))
    else:
        with redirect_stdout(sys.stderr if table_is_printed else sys.stdout):
            _print_placement(placement, seats, table)


def _write_table(output: str, table: Positions, placement: Placement) -> None:
    from capflp.files.assignment import write_assignment

    positions = table.positions.tolist()
    ids = table.ids or [str(number) for number in range(1, len(positions) + 1)]
    write_assignment(output, ids, positions, placement.facilities, placement.assignment)


def _print_placement(placement: Placement, seats: list[int], table: Positions) -> None:
    extremes = [float(table.positions.min()), float(table.positions.max())]
    digits = position_format([*placement.facilities, *extremes])
    rows = []
    for index, site in enumerate(placement.facilities):
        served = placement.assignment.count(index)
        rows.append((index + 1, seats[index], format(site, digits), served))
    print_table(["facility", "capacity", "position", "served"], rows)
    say(f"Total distance: {placement.total_distance:.7g}. Maximum: {placement.max_distance:.7g}.")
    if placement.welfare is not None:
        unserved, agents = placement.assignment.count(None), len(placement.assignment)
        say(f"Welfare: {placement.welfare:.7g}. Not served: {unserved} of {agents} agents.")


EXAMPLES = {place: "place reports.csv --capacities 3,3 --mechanism inner-point -o out.csv"}
