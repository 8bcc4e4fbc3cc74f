import pytest
from pydantic import ValidationError

from capflp.papers.ranking.plan import Grid
from capflp.pipeline.config import default_config, plans, validated


@pytest.mark.parametrize(
    ("shares", "message"),
    [([0.6, 0.3], "must sum to at least 1"), ([0.4, 0.8], "must give the larger share first")],
)
def test_the_grid_refuses_unfit_shares(shares, message):
    with pytest.raises(ValidationError, match=message):
        Grid(unbalanced_shares=[shares])


def test_the_exhibits_name_real_claims_and_show_every_simulated_one(reviewed_claims):
    named = set()
    for exhibit in plans(validated(default_config()))["ranking"].exhibits:
        named.update(f"ranking/{slug}" for slug in exhibit.claims)
    assert named <= reviewed_claims.keys()
    for name, row in reviewed_claims.items():
        if name.startswith("ranking/") and row["evidence"] == "simulation":
            assert name in named
