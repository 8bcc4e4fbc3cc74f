import pandas as pd
import pytest

from capflp.pipeline.results import read_results, write_result
from capflp.problem import InputError


def test_a_result_reads_back_exactly_or_not_at_all(tmp_path):
    frame = pd.DataFrame({"x": [0.1 + 0.2, None], "n": [1, 2], "ratio": ["7/5", "007"]})
    path = tmp_path / "result.json"
    write_result(path, frame)
    assert read_results([path]).equals(frame)
    whole = path.read_text()
    for damaged in (whole[:-9], whole.replace("7/5", "7/6"), ""):
        path.write_text(damaged)
        with pytest.raises(InputError, match="truncated or damaged"):
            read_results([path])


def test_a_result_of_a_later_format_asks_for_a_newer_capflp(tmp_path):
    path = tmp_path / "result.json"
    path.write_text('{"format": 3, "sha256": "", "columns": {}}')
    with pytest.raises(InputError, match="needs a newer capflp"):
        read_results([path])
