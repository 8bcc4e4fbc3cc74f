"""A plot's label in a script that the usual font lacks, whatever fonts this machine has."""

from pathlib import Path

import matplotlib
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import font_manager

from capflp import design, plot_design

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def installed(monkeypatch):
    """The paths of the system's fonts: at first none, so that only Matplotlib's own are there."""
    manager = font_manager.fontManager
    own = Path(matplotlib.get_data_path())
    bundled = [entry for entry in manager.ttflist if Path(entry.fname).is_relative_to(own)]
    paths = []
    monkeypatch.setattr(manager, "ttflist", bundled)
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: paths)
    return paths


def font_with(characters, path):
    """A font that draws each of these characters as a triangle."""
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((400, 700))
    pen.lineTo((800, 0))
    pen.closePath()
    builder = FontBuilder(1000)
    builder.setupGlyphOrder([".notdef", "triangle"])
    builder.setupCharacterMap({ord(character): "triangle" for character in characters})
    builder.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "triangle": pen.glyph()})
    builder.setupHorizontalMetrics({".notdef": (900, 0), "triangle": (900, 0)})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": "Triangles", "styleName": "Regular", "psName": path.stem})
    builder.setupOS2()
    builder.setupPost()
    builder.save(path)
    return str(path)


def drawn_label(label, path):
    return plot_design(design("uniform", [1]), path, label).axes[0].get_xlabel()


@pytest.mark.parametrize("name", ["design.png", "design.pdf"])
def test_installed_fonts_fill_in_the_missing_glyphs(name, installed, tmp_path, caplog):
    (tmp_path / "damaged.ttf").write_text("not a font")
    installed.append(str(tmp_path / "damaged.ttf"))
    installed.append(font_with("距", tmp_path / "first.ttf"))
    installed.append(font_with("離", tmp_path / "second.ttf"))
    # Matplotlib warns of each glyph that it does not find, which would fail the test.
    assert drawn_label("距離 (km)", tmp_path / name) == "距離 (km)"
    assert caplog.messages == []


def test_with_no_such_font_there_is_one_plain_note(installed, tmp_path, caplog):
    assert drawn_label("距離 (km)", tmp_path / "design.png") == "Position"
    assert caplog.messages == [
        "Note: no installed font has '距離', so the axis is labelled Position."
    ]


def test_tabs_and_dollar_signs_are_plain_text(installed, tmp_path):
    assert drawn_label("$\\km$\tnorth", tmp_path / "design.svg") == "$\\km$ north"
