import json

import pytest

from capflp.pipeline.config import default_config
from capflp.pipeline.verify import expected


@pytest.fixture
def resampled_table(tmp_path, monkeypatch):
    """A built ratio that is one standard error from the reviewed one, which names no sampler."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(expected, "require_current", lambda config: None)
    monkeypatch.setattr(expected, "_rendering_differences", lambda folder: [])
    monkeypatch.setattr(expected, "expected_folder", lambda kind: tmp_path / kind / "expected")
    reviewed = tmp_path / "tables" / "expected"
    reviewed.mkdir(parents=True)
    sampling = {key: default_config()[key] for key in ("seed", "trials")}
    (reviewed / "sampling.json").write_text(json.dumps(sampling))
    (reviewed / "ratios.csv").write_text("ratio,se\n1.10,0.01\n")
    (reviewed.parent / "ratios.csv").write_text("ratio,se\n1.11,0.01\n")


def test_another_sampler_is_compared_within_the_sampling_error(resampled_table, capsys):
    expected.verify(default_config() | {"sampler": "quantile"})
    said = capsys.readouterr().out
    assert "of the quantile sampler" in said
    assert "within their sampling error" in said


def test_the_default_sampler_is_compared_exactly(resampled_table):
    with pytest.raises(SystemExit, match="1 differences"):
        expected.verify(default_config())
