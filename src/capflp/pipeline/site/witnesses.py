"""Draws the witness of each claim whose paper has a picture for it."""

from __future__ import annotations

import json
from pathlib import Path

import matplotlib as mpl

from capflp.files.atomic import write_whole
from capflp.papers.axioms.pictures import PICTURES as AXIOMS
from capflp.papers.bayesian.pictures import PICTURES as BAYESIAN
from capflp.papers.ranking.pictures import PICTURES as RANKING
from capflp.papers.scarce.pictures import PICTURES as SCARCE
from capflp.pipeline.report.claims_page import read_claims
from capflp.plots.style import render

_PICTURES = {"bayesian": BAYESIAN, "scarce": SCARCE, "ranking": RANKING, "axioms": AXIOMS}


def draw(table: str, output: str) -> None:
    """Write one JSON file, with the `svg` and the `caption` of each drawn claim under its id."""
    mpl.rcdefaults()
    drawings = {}
    for row in read_claims(Path(table)).to_dict("records"):
        paper, _, slug = row["id"].partition("/")
        if row["witness_data"] and slug in _PICTURES[paper]:
            witness = json.loads(row["witness_data"])
            drawing = _PICTURES[paper][slug](witness["case"], witness["values"])
            svg = render(drawing.figure, "svg").decode()
            drawings[row["id"]] = {"svg": svg, "caption": drawing.caption}
    write_whole(output, json.dumps(drawings))
