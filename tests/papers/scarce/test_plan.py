"""The paper's grid, and what its exhibits say of themselves."""

from pathlib import Path

import pytest
import yaml
from pydantic import ValidationError

from capflp.papers.scarce.plan import Grid, plan
from capflp.pipeline.lookup import claims_of
from capflp.plan import Sampling

SMALL = yaml.safe_load((Path(__file__).parents[2] / "workflow/small/scarce.yaml").read_text())


@pytest.mark.parametrize(
    ("key", "value"),
    [
        ("balanced", [0.5]),
        ("unbalanced", [[0.2, 0.4]]),
        ("mixed_shares", [0.01]),
        ("mixed_weights", [[0.5, 0.5, 0.5]]),
        ("more_max_agents", 6),
    ],
)
def test_a_bad_grid_names_its_key(key, value):
    with pytest.raises(ValidationError, match=f"Value error, {key}"):
        Grid(**SMALL["scarce"] | {key: value})


def test_each_exhibit_says_how_it_differs_and_names_real_claims():
    slugs = {name.removeprefix("scarce/") for name in claims_of("scarce")}
    for exhibit in plan(Grid(**SMALL["scarce"]), Sampling(0, 10, 10)).exhibits:
        assert exhibit.differs, exhibit.name
        assert set(exhibit.claims) <= slugs, exhibit.name
