import subprocess
import sys

import pytest

SNAKEFILE = """
from capflp.pipeline.startup import drop_default_rate_limit

onstart:
    drop_default_rate_limit(workflow.scheduler)

onsuccess:
    print("Limited:", workflow.scheduler.job_rate_limiter is not None)

rule one:
    output: touch("done")
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "is_kept"), [([], False), (["--max-jobs-per-timespan", "5/2s"], True)]
)
def test_only_the_default_rate_limit_is_dropped(tmp_path, arguments, is_kept):
    (tmp_path / "Snakefile").write_text(SNAKEFILE)
    command = [sys.executable, "-m", "snakemake", "--cores", "1", *arguments]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    assert f"Limited: {is_kept}" in done.stdout
