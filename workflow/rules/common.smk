import re
import sys
from collections import defaultdict
from pathlib import Path

from capflp.pipeline import calls
from capflp.pipeline.config import plans, validated
from capflp.pipeline.project import PROJECT
from capflp.problem import InputError

try:
    SETTINGS = validated(config)
    PLANS = plans(SETTINGS)
except InputError as error:
    print(error, file=sys.stderr)
    sys.exit(2)

EXHIBITS = [exhibit for plan in PLANS.values() for exhibit in plan.exhibits]
ENVIRONMENT = str(PROJECT / "environment.yml")
PYTHON = sys.executable

# Each rule's jobs, by the name of their result file.
STEPS = defaultdict(dict)
for plan in PLANS.values():
    for job in plan.jobs:
        STEPS[job.paper, job.step][Path(job.output).stem] = job


def for_each(jobs, describe):
    return lambda wildcards: describe(jobs[wildcards.label])


def constant(value):
    """Keeps Snakemake from reading braces in a parameter as wildcards."""
    return lambda wildcards: value


def targets(paper):
    plan = PLANS[paper]
    return [file for exhibit in plan.exhibits for file in exhibit.files] + [
        job.output for job in plan.claims
    ]
