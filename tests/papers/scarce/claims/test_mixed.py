"""The claims of section 5.2, on a grid that is not the paper's."""

from capflp.papers.scarce.claims.mixed import claims
from capflp.papers.scarce.experiments import sweep


def test_claims_on_mixtures_outside_the_paper_are_undecided():
    swept = sweep(["beta(2,2)"], [10], [0.2], 0, 10)
    assert swept["weights"].nunique() == 66
    assert set(claims(swept=swept)["verdict"]) == {"undecided"}
