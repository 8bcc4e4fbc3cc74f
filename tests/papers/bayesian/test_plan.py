"""The paper's grid and exhibits."""

import pytest
from pydantic import ValidationError

from capflp.papers.bayesian.plan import Grid
from capflp.pipeline.config import default_config, plans, validated
from capflp.pipeline.lookup import claims_of


@pytest.mark.parametrize(
    ("key", "bad"), [("shares", [1.5]), ("pairs", [[0.6, 0.4]]), ("agents", [2])]
)
def test_a_bad_grid_names_its_key(key, bad):
    grid = default_config()["bayesian"] | {key: bad}
    with pytest.raises(ValidationError, match=f"{key}[.:]"):
        Grid(**grid)


def test_each_exhibit_says_how_it_differs_and_names_only_real_claims():
    declared = claims_of("bayesian")
    for exhibit in plans(validated(default_config()))["bayesian"].exhibits:
        assert exhibit.differs, exhibit.name
        assert [slug for slug in exhibit.claims if f"bayesian/{slug}" not in declared] == []
