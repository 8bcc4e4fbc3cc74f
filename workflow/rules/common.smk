import json
import os
import re
import time
from collections import defaultdict

from capflp.pipeline import calls, stamps
from capflp.pipeline.report.indexes import index
from capflp.pipeline.config import plans, validated
from capflp.pipeline.progress import hide_cache_hints
from capflp.pipeline.site.folder import require_ours
from capflp.problem import InputError


def stop(error):
    print(error, file=sys.stderr)
    sys.exit(2)


# Taken before any fingerprint. A job fails if its code was edited after this.
STARTED_AT = time.time_ns()
try:
    SETTINGS = validated(config)
    PLANS = plans(SETTINGS)
except InputError as error:
    stop(error)

hide_cache_hints(logger)
EXHIBITS = [exhibit for plan in PLANS.values() for exhibit in plan.exhibits]
RUN = '"$CAPFLP_PYTHON" -m capflp.pipeline.warm capflp.pipeline.%s 2>&1 | tee {log:q}'
RUN_STEP = RUN % "step {params.call:q}"
RUN_JOB = RUN % "compute {params.call:q} {output:q}"
RUN_NOTEBOOK = (
    RUN % "execute {params.call:q} {input.notebook:q} {output.executed:q} {output.beside:q}"
)
# Long jobs go first, so that the short notebooks fill the end of a build.
EARLY = 1
CALLS = calls.all_calls(PLANS, SETTINGS.trials)
# Jobs run in this interpreter even if its environment is not activated. As a parameter, its path
# would keep two checkouts from sharing a cache.
os.environ.update({"CAPFLP_PYTHON": sys.executable, stamps.STARTED: str(STARTED_AT)})
if cache_folder := os.getenv("SNAKEMAKE_OUTPUT_CACHE"):
    os.makedirs(cache_folder, exist_ok=True)

# A blank file that is newer than every built one. It is an input of each rule, and its age is
# ignored unless the rule's files are stale. That reruns a job with or without Snakemake's metadata.
NOW = Path(".snakemake", "now.blank")
if workflow.is_main_process:
    NOW.parent.mkdir(exist_ok=True)
    NOW.touch()
    # Up to a megabyte, Snakemake disregards the age of a file whose content it has seen.
    os.truncate(NOW, 2**21)
    # A link to a deleted entry of the shared cache would stop Snakemake with a puzzling message.
    for result in map(Path, CALLS):
        if result.is_symlink() and not result.exists():
            result.unlink()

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


def trigger(is_stale, outputs):
    """The input that reruns a job if it is stale."""
    if not is_stale or not workflow.is_main_process:
        return ancient(str(NOW))
    for file in outputs:
        # A file that was restored with a date in the future would never look old.
        if os.path.lexists(file) and os.lstat(file).st_mtime >= NOW.stat().st_mtime:
            os.utime(file, (0, 0), follow_symlinks=False)
    return str(NOW)


def traced_inputs(record, call=None):
    """The inputs of the call whose stamp is in `record`."""
    call = call or CALLS[record]
    # A damaged result is not made again in silence: the job that reads it stops and names it.
    is_stale = stamps.why_stale(call, record) and ("record" in call or not stamps.is_cut(record))
    return [*calls.inputs_of(call), trigger(is_stale, [record])]


def inputs_for(call):
    return lambda wildcards: traced_inputs(call["record"], call)


def site_inputs(call):
    def unless_the_folder_is_foreign(wildcards):
        try:
            require_ours()
        except InputError as error:
            stop(error)
        return traced_inputs(call["record"], call)

    return unless_the_folder_is_foreign


def index_inputs(wildcards):
    file = Path(f"{wildcards.kind}s/index.md")
    is_stale = not file.is_file() or file.read_text("utf-8") != index(EXHIBITS, wildcards.kind)
    return trigger(is_stale, [file])


def as_parameter(call):
    return constant(json.dumps(call))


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
