from pathlib import Path

from capflp.papers.ranking.summary import summary


def test_the_summary_is_short_and_quotes_the_witness():
    text = summary(Path(__file__).parents[3] / "tables/expected")
    assert len(text.split()) <= 130
    assert "31% more" in text
    assert "the 33% error" in text
