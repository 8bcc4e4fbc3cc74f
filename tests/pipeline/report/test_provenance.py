import json

import pytest

from capflp.pipeline.report.provenance import in_words, sampling_of

DIRECT = {"seed": 1, "trials": 50}
QUANTILE = DIRECT | {"sampler": "quantile"}


@pytest.mark.parametrize(
    ("used", "ending"),
    [
        ([DIRECT], "were made with seed 1 and 50 trials."),
        ([QUANTILE], "were made with seed 1 and 50 trials, by the quantile sampler."),
        (
            [DIRECT, QUANTILE],
            "are mixed: they come from runs with seed 1, and 50 trials, "
            "by the direct and the quantile sampler.",
        ),
    ],
)
def test_the_sampler_is_named_unless_it_is_the_default(used, ending, tmp_path):
    record = tmp_path / "made.json"
    record.write_text(json.dumps({"made_by": {"sampling": used}}))
    assert in_words(sampling_of([record])) == f"The results {ending}"
