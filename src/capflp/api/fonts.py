"""Fonts for a user's text, which may be in a script that the figures' own font lacks."""

from __future__ import annotations

import logging
import re

from matplotlib import font_manager, rcParams
from matplotlib.axis import Axis
from matplotlib.ft2font import FT2Font


def set_label(axis: Axis, label: str, usual: str) -> None:
    """Label the axis with a user's text, or with the usual label if no font can draw it."""
    # No font has a glyph for a tab or a carriage return.
    label = re.sub(r"[^\S\n]", " ", label)
    families, missing = families_for(label)
    if missing:
        logging.getLogger("capflp").warning(
            "Note: no installed font has %r, so the axis is labelled %s.", missing, usual
        )
        axis.set_label_text(usual)
    else:
        axis.set_label_text(label, fontfamily=families, parse_math=False)


def families_for(text: str) -> tuple[list[str], str]:
    """The font families to draw the text with, and those of its characters that no font has."""
    families = list(rcParams["font.family"])
    usual = font_manager.get_font(font_manager.findfont(font_manager.FontProperties()))
    characters = set(text) - {"\n"}
    missing = characters - _covered(usual, characters)
    while missing:
        path, covered = _best_font(missing)
        if not covered:
            break
        families.append(_registered(path))
        missing -= covered
    return families, "".join(sorted(missing, key=text.index))


def _covered(font: FT2Font, characters: set[str]) -> set[str]:
    return {character for character in characters if font.get_char_index(ord(character))}


def _best_font(characters: set[str]) -> tuple[str, set[str]]:
    """The font file that has the most of these characters, and those. A regular style wins ties."""
    # Matplotlib's own list is cached, and misses the fonts installed since.
    paths = {str(entry.fname) for entry in font_manager.fontManager.ttflist}
    paths.update(font_manager.findSystemFonts())
    best: tuple[str, set[str]] = ("", set())
    best_score = (0, False)
    for path in sorted(paths):
        try:
            font = FT2Font(path)
        except (OSError, RuntimeError):  # It is gone or damaged, or has only bitmaps.
            continue
        # This font has a placeholder for every character.
        is_placeholder = "LastResort" in font.family_name.replace(" ", "")
        if is_placeholder or not font.scalable:
            continue
        covered = _covered(font, characters)
        score = (len(covered), font.style_name in ("Regular", "Book"))
        if score > best_score:
            best = (path, covered)
            best_score = score
    return best


def _registered(path: str) -> str:
    """A family name that stands for just this file. Its own may pick another weight or style."""
    entry = font_manager.FontEntry(fname=path, name=f"capflp {path}", weight=400, size="scalable")
    if entry not in font_manager.fontManager.ttflist:
        font_manager.fontManager.ttflist.append(entry)
    return entry.name
