"""The words that tell what a column holds."""

from __future__ import annotations

import re
import unicodedata

POSITION_NAMES = ("position", "positions", "x", "location", "report", "reports")
WEIGHT_NAMES = ("weight", "weights")
ID_NAMES = ("id", "agent", "name")
ABOUT_DEGREES = (
    "The coordinates look like latitude and longitude, but distances are measured on a flat plane. "
    "Project them first, for example to UTM."
)

_DISTANCE = re.compile(
    r"km|kilomet\w+|mi|miles?|mileage|mile(?:post|point)|met(?:re|er)s|distan\w+|dist|chainage"
    r"|pk|kp|position|pos|lat|latitude|lon|lng|longitude|easting|northing|entfernung"
)
_DEGREES = re.compile(
    r"(?:decimal|gps|intpt)?(?:lat|lon|long|lng)|\w*(?:lat|long)itud(?:e|ine)?|deg|degrees"
    r"|(?:breiten|längen|laengen|breedte|lengte)graa?d|широта|долгота|[緯纬経经經]度"
)
_COUNT = re.compile(
    r"people|persons|population|pop|inhabitants|residents|households|count|einwohner|habitant\w+"
)
_SERIAL = re.compile(
    r"no|nr|num|number|id|fid|objectid|index|row|seq|sequence|code|zip|postcode|line|year|#"
)
_PLACE = re.compile(
    r"names?|agent|label|town|city|village|municipality|commune|district|county|region|state"
    r"|province|country|area|place|site|station|stop|location|ort|gemeinde|stadt|ville|nom|nombre"
)
_TITLE = re.compile(r"data|table|list|sheet|reports|positions|cities|counties|countries|title")
# A heading is judged by its beginning, however long the cell is.
_LONGEST_HEADING = 200


def key(name: str) -> str:
    """The form in which headings are compared: case, spacing and underscores do not matter."""
    folded = unicodedata.normalize("NFKC", name).casefold()
    return " ".join(re.sub(r"[_\u200b\ufeff]", " ", folded).split())


def _words(heading: str) -> list[str]:
    return re.findall(r"[^\W\d]+|#", key(heading[:_LONGEST_HEADING]))


def names_distance(heading: str) -> bool:
    return any(_DISTANCE.fullmatch(word) for word in _words(heading))


def names_degrees(heading: str) -> bool:
    """Whether the column seems to hold a latitude or a longitude."""
    # As in pickupLat, a capital may start a word.
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:_LONGEST_HEADING])
    return "(°)" in spaced or any(_DEGREES.fullmatch(word) for word in _words(spaced))


def names_count(heading: str) -> bool:
    """Whether the column counts people, and so holds whole numbers."""
    return any(_COUNT.fullmatch(word) for word in _words(heading))


def names_serial(heading: str) -> bool:
    """Whether the column's numbers are mere labels, as under `stop_no`."""
    return any(_SERIAL.fullmatch(word) for word in _words(heading)) and not names_distance(heading)


def names_labels(heading: str) -> bool:
    """Whether this is a heading such as `town` or `Country Code`, and not a name such as Stop 1."""
    words = key(heading[:_LONGEST_HEADING]).split()
    return bool(words) and all(_PLACE.fullmatch(word) or _SERIAL.fullmatch(word) for word in words)


def names_places(word: str) -> bool:
    """Whether this is a plural such as `towns`."""
    return word.casefold().endswith("s") and _PLACE.fullmatch(word.casefold()[:-1]) is not None


def sounds_like_title(cell: str) -> bool:
    return any(names_places(word) or _TITLE.fullmatch(word) for word in _words(cell))


def is_unnamed(heading: str) -> bool:
    """Whether the heading is empty, or is what pandas or R's readr put for an empty one."""
    return re.fullmatch(r"(unnamed: \d+(\.\d+)?|\.\.\.\d+)?", key(heading)) is not None
