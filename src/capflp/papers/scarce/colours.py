"""What each colour means. It means the same in all of this paper's figures.

Mechanisms and capacities are drawn as lines, and share out the house palette. Populations have a
panel each and so need no colour. The worked examples are in black and grey.
"""

from __future__ import annotations

from dataclasses import dataclass

from capflp.plots.style import COLOURS


@dataclass(frozen=True)
class MechanismStyle:
    """`index` picks the colour and the marker from the house palette."""

    label: str
    index: int
    linestyle: str
    hollow: bool = False


# Theorem 5 often agrees with its correction, whose marker then shows inside the hollow one.
MECHANISMS = {
    "printed-best": MechanismStyle("Theorem 5 as printed", 0, "-", hollow=True),
    "best": MechanismStyle("Theorem 5 corrected", 1, "--"),
    "extremes": MechanismStyle("Extreme agents", 2, ":"),
}
# The entries of the palette for lines that differ in their capacities: all that are left.
CAPACITY_INDICES = range(len(MECHANISMS), len(COLOURS))

# The worst-case map fills cells: by the one class that is best, in greys where several tie, and by
# the share of printed ratios that are wrong.
CLASS_FILLS = {"all-in-one": "#B5DDD8", "side-by-side": "#F7EE8A", "wide-gap": "#CDB891"}
TIE_FILLS = ("#EBEBEB", "#CFCFCF", "#B3B3B3", "#999999")
WRONG_SHADES = ("#F7F5FB", "#8F7FC7")
