import pytest
from snakemake.cli import parse_args
from snakemake.settings.types import SchedulingSettings

from capflp.pipeline.startup import drop_default_rate_limit


@pytest.mark.parametrize(
    ("arguments", "is_kept"), [([], False), (["--max-jobs-per-timespan", "5/1m"], True)]
)
def test_only_the_default_rate_limit_is_dropped(arguments, is_kept):
    _, options = parse_args(arguments)
    scheduling = SchedulingSettings(max_jobs_per_timespan=options.max_jobs_per_timespan)
    drop_default_rate_limit(scheduling)
    assert (scheduling.max_jobs_per_timespan is not None) == is_kept
