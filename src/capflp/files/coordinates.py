"""What the two columns of a position in the plane must have in common."""

from __future__ import annotations

from capflp.files.headings import ABOUT_DEGREES, names_degrees
from capflp.files.messages import Remark
from capflp.files.numbers import CHAINAGE
from capflp.files.table import Table
from capflp.files.values import NumberColumn, units_in
from capflp.problem import InputError


def require_one_unit(table: Table, x: NumberColumn, y: NumberColumn) -> list[Remark]:
    """Refuse two units. The remarks are on a unit that is only assumed, and on degrees."""
    x_unit, y_unit = _unit(table, x), _unit(table, y)
    if x_unit and y_unit and x_unit != y_unit:
        raise InputError(
            f"The coordinates need one unit, but {table.listing([x.index])} is in {x_unit} and "
            f"{table.listing([y.index])} in {y_unit}. Convert one of them."
        )
    remarks = []
    for column, unit, other in ((x, x_unit, y), (y, y_unit, x)):
        if other.unit and not unit:
            name = table.listing([column.index])
            fact = f"Column {name} has no unit, and was taken to be in {x_unit or y_unit} too."
            remarks.append(Remark(fact))
    if "°" in (x_unit, y_unit) or any(names_degrees(table.heading(c.index)) for c in (x, y)):
        remarks.append(Remark(ABOUT_DEGREES))
    return remarks


def _unit(table: Table, column: NumberColumn) -> str:
    """The unit of the cells, or else the one in a heading such as `east (km)`, or else nothing."""
    if column.unit:
        return "km" if column.unit == CHAINAGE else column.unit
    heading_units = units_in(table.heading(column.index))
    return heading_units.pop() if len(heading_units) == 1 else ""
