"""The paragraph that sums the paper up."""

import shutil
from pathlib import Path

from capflp.papers.scarce.summary import summary

EXPECTED = Path(__file__).parents[3] / "tables/expected"


def test_the_summary_is_short():
    assert len(summary(EXPECTED).split()) <= 130


def test_the_peaks_are_left_out_if_the_grid_had_no_mixed_cells(tmp_path):
    (tmp_path / "scarce").mkdir()
    shutil.copy(EXPECTED / "scarce/worst_case.csv", tmp_path / "scarce")
    (tmp_path / "claims.csv").write_text("id,scope\nscarce/mixed-peak-1.01,No cells.\n")
    assert "mixed populations peak" in summary(EXPECTED)
    assert summary(tmp_path).endswith("findings hold.")
