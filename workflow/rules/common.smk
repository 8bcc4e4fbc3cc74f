import os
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
# Jobs run in this interpreter even if its environment is not activated. As a parameter, its path
# would keep two checkouts from sharing a cache.
os.environ.update(CAPFLP_PYTHON=sys.executable)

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


def audit(function, **arguments):
    return constant(calls.audit_call(f"capflp.pipeline.audit.{function}", **arguments))


def in_report(file, exhibit, form):
    return report(
        file,
        caption=f"../report/{'notebook' if form == 'notebook' else 'exhibit'}.rst",
        category=exhibit.paper,
        subcategory=f"{exhibit.kind.capitalize()}s",
        labels={"shows": exhibit.title.replace("{", "(").replace("}", ")"), "form": form},
    )


def reported_files(exhibit):
    forms = {"png": "picture", "csv": "numbers"}
    return [
        in_report(file, exhibit, forms[file[-3:]]) if file[-3:] in forms else file
        for file in exhibit.files
    ]


def targets(paper):
    plan = PLANS[paper]
    return [file for exhibit in plan.exhibits for file in exhibit.files] + [
        job.output for job in plan.claims
    ]
