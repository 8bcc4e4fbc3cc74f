"""The command that starts from a file of reports: place."""

from __future__ import annotations

import sys
from collections.abc import Callable
from contextlib import redirect_stdout
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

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
Percentiles = Annotated[
    str | None,
    options.text_option(
        "The mechanism's percentiles; a colon parts those for x and y.", "P1,P2,..."
    ),
]


@inputs.with_file_options
def place(
    file: ReportsFile,
    *,
    capacities: options.Capacities,
    mechanism: Annotated[str, Option(help="A name, file.py:function, or optimal.")] = "optimal",
    percentiles: Percentiles = None,
    ranks: options.Ranks = None,
    parameters: options.Parameters = None,
    objective: Annotated[
        str | None, Option(help="What optimal minimises: total (the default) or max.")
    ] = None,
    position: inputs.PositionColumn = None,
    coordinates: inputs.CoordinateColumns = None,
    metric: Annotated[
        str, Option(help="The distance in the plane: euclidean or manhattan.", metavar="NAME")
    ] = "euclidean",
    id: inputs.IdColumn = None,
    output: OutputFile = None,
    plot: Annotated[Path | None, Option(help="Draw to this png, pdf or svg file.")] = None,
    bounds: options.Range = None,
    file_options: inputs.FileOptions,
    json: options.Json = False,
) -> None:
    """Run a mechanism, or the optimum, on a file of reports, on the line or in the plane."""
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
    if plot is not None:
        _require_drawable(plot, file)
    seats = options.whole_numbers(capacities, "capacities")
    table = inputs.read_file(
        file, file_options, position, weight=False, id=id, coordinates=coordinates
    )
    in_plane = coordinates is not None
    if not in_plane and position is None:
        _note_an_unused_y(table)
    given = _parameters(percentiles, ranks, parameters, in_plane)
    rule, given = options.mechanism_for(place, mechanism, given)
    # A user's mechanism may print, which must not get into the table or the JSON.
    with redirect_stdout(sys.stderr if table_is_printed or json else sys.stdout):
        placement = place(
            table.positions,
            seats,
            rule,
            ids=table.ids,
            objective=objective,
            bounds=None if bounds is None else _by_axis(bounds, "range", options.numbers, in_plane),
            metric=metric,
            **given,
        )
    if output is not None:
        _write_table(output, table, placement)
    if plot is not None:
        _draw(plot, table, placement)
    if json:
        print_json(fields(placement) | inputs.what_was_read(table))
    else:
        with redirect_stdout(sys.stderr if table_is_printed else sys.stdout):
            _print_placement(placement, seats, table)


def _note_an_unused_y(table: Positions) -> None:
    """A column called x is taken for the positions, though one called y suggests the plane."""
    if table.reading is None or table.reading.position not in ("x", "X"):
        return
    if {"y", "Y"}.intersection(table.reading.unused_columns):
        note = "Note: The agents are placed on a line. For the plane, set --coordinates x,y."
        print(note, file=sys.stderr)


def _by_axis(text: str, option: str, read: Callable[[str, str], Any], in_plane: bool) -> Any:
    """An option's list, or its lists for x and for y if a colon parts them."""
    if ":" not in text:
        return read(text, option)
    if not in_plane:
        raise InputError(f"A colon in --{option} parts the two axes, so it needs --coordinates.")
    return [read(part, option) for part in text.split(":")]


def _parameters(
    percentiles: str | None, ranks: str | None, others: list[str] | None, in_plane: bool
) -> dict[str, Any]:
    given = options.mechanism_parameters(None, None, others)
    lists = [("percentiles", percentiles, options.numbers), ("ranks", ranks, options.whole_numbers)]
    for name, text, read in lists:
        if text is None:
            continue
        if name in given:
            raise InputError(f"The parameter {name} is given twice.")
        given[name] = _by_axis(text, name, read, in_plane)
    return given


def _require_drawable(plot: Path, file: str) -> None:
    from capflp.api.plot import picture_format

    inputs.require_other_file(plot, file)
    picture_format(plot)


def _draw(plot: Path, table: Positions, placement: Placement) -> None:
    from capflp.api.plot_placement import plot_placement

    labels = None
    if table.reading is not None and table.reading.header_row is not None:
        columns = table.reading.coordinates or [table.reading.position]
        # A column with no heading is known by its number, which is no label.
        usual = ["Position"] if table.reading.coordinates is None else ["x", "y"]
        labels = [
            column if isinstance(column, str) else label
            for column, label in zip(columns, usual, strict=True)
        ]
    plot_placement(placement, table.positions, plot, labels)


def _write_table(output: str, table: Positions, placement: Placement) -> None:
    from capflp.files.assignment import write_assignment, write_plane_assignment
    from capflp.plane.metrics import travelled

    positions = table.positions.tolist()
    ids = table.ids or [str(number) for number in range(1, len(positions) + 1)]
    sites, assignment = placement.facilities, placement.assignment
    if placement.metric is None:
        write_assignment(output, ids, positions, sites, assignment)
    else:
        distances = travelled(table.positions, sites, assignment, placement.metric)
        write_plane_assignment(output, ids, positions, sites, assignment, distances)


def _print_placement(placement: Placement, seats: list[int], table: Positions) -> None:
    from capflp.api.place import answers

    agents = len(placement.assignment)
    if placement.metric is None:
        headings = ["position"]
        sites_by_axis = [placement.facilities]
    else:
        headings = ["x", "y"]
        sites_by_axis = list(zip(*placement.facilities, strict=True))
    columns = []
    for sites, positions in zip(sites_by_axis, table.positions.reshape(agents, -1).T, strict=True):
        digits = position_format([*sites, float(positions.min()), float(positions.max())])
        columns.append([format(site, digits) for site in sites])
    rows = []
    for index, site in enumerate(zip(*columns, strict=True)):
        rows.append((index + 1, seats[index], *site, placement.assignment.count(index)))
    print_table(["facility", "capacity", *headings, "served"], rows)
    total = "Total" if placement.metric is None else f"Total {placement.metric.capitalize()}"
    say(f"{total} distance: {placement.total_distance:.7g}. Maximum: {placement.max_distance:.7g}.")
    if placement.welfare is not None:
        unserved = placement.assignment.count(None)
        say(f"Welfare: {placement.welfare:.7g}. Not served: {unserved} of {agents} agents.")
    for question, answer in answers(placement):
        say(f"{question.capitalize()}: {answer}")


EXAMPLES = {place: "place reports.csv --capacities 3,3 --mechanism inner-point -o out.csv"}
