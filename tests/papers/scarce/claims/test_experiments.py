"""The claims of section 5.1, on a grid that is not the paper's."""

from capflp.papers.scarce.claims.experiments import claims
from capflp.papers.scarce.experiments import simulate


def test_claims_without_their_cells_are_undecided():
    sums = simulate("uniform", [10], [(0.2, 0.2)], 0, 50, (0, 1))
    verdicts = claims(sums=sums).set_index("id")["verdict"]
    for slug in ("extremes-worsen", "constant-in-n", "steadier-when-unbalanced"):
        assert verdicts[f"scarce/{slug}"] == "undecided"
        assert verdicts[f"scarce/average-{slug}"] == "undecided"
