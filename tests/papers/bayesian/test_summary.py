"""The summary of the paper."""

from pathlib import Path

from capflp.papers.bayesian.summary import summary


def test_the_summary_is_short():
    assert len(summary(Path(__file__).parents[3] / "tables/expected").split()) <= 130
