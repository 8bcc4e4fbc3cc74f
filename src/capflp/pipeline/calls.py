"""A job or an exhibit as the one parameter of its rule.

Snakemake's shared cache sees parameters and inputs but not imports or wildcards. So everything that
decides a result is in here, the code's fingerprint included, and the result is stamped with it.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from capflp.pipeline.fingerprint import fingerprint, notebook_imports
from capflp.pipeline.project import PROJECT
from capflp.pipeline.stamps import Call
from capflp.plan import Exhibit, Inputs, Job, Plan

CLAIM_FILES = ["tables/claims.csv", "tables/claims.md"]
CLAIMS_PAGE = "results/claims.html"


def _paths(inputs: Inputs) -> dict[str, list[str]]:
    return {name: [job.output for job in jobs] for name, jobs in inputs.items()}


def _call(
    modules: Iterable[str], reads: Sequence[str] = (), sources: Sequence[str] = (), **rest: Any
) -> Call:
    imported = sorted(modules)
    traced = {"modules": imported, "code": fingerprint(*imported), "reads": reads}
    # As JSON has it, with lists for tuples, so that it equals its copy in a stamp.
    return json.loads(json.dumps(rest | traced | {"sources": sources}))


def _result_inputs(step: Job | Exhibit) -> list[str]:
    return [path for paths in _paths(step.inputs).values() for path in paths]


def inputs_of(call: Call) -> list[str]:
    return [*call["reads"], *(str(PROJECT / file) for file in call["sources"])]


def job_call(job: Job, trials: int) -> Call:
    """`trials` is the config's number, which a job may cap for itself."""
    sampling = None
    if "seed" in job.arguments:
        is_capped = job.arguments["trials"] != trials
        sampling = {"seed": job.arguments["seed"], "trials": None if is_capped else trials}
        if "sampler" in job.arguments:
            sampling["sampler"] = job.arguments["sampler"]
    return _call(
        [job.function.partition(":")[0], "capflp.pipeline.compute"],
        reads=_result_inputs(job),
        sources=[f"tables/published/{file}" for file in job.published.values()],
        function=job.function,
        arguments=job.arguments,
        inputs=_paths(job.inputs),
        published=job.published,
        sampling=sampling,
    )


def notebook_of(exhibit: Exhibit) -> Path:
    return PROJECT / "notebooks" / exhibit.paper / f"{exhibit.notebook}.ipynb"


def exhibit_call(exhibit: Exhibit) -> Call:
    notebook = notebook_of(exhibit)
    return _call(
        [*notebook_imports(notebook), "capflp.pipeline.execute"],
        reads=_result_inputs(exhibit),
        sources=[notebook.relative_to(PROJECT).as_posix()],
        parameters={**exhibit.parameters, **_paths(exhibit.inputs), "output": exhibit.stem},
        writes=[*exhibit.files, *exhibit.extras],
        record=f"{exhibit.stem}.made.json",
    )


def step_call(
    function: str, arguments: Mapping[str, Any], imports: Sequence[str] = (), **traced: Any
) -> Call:
    """A step that spans the papers. `function` is `module:name`, inside `capflp.pipeline`.

    `imports` are modules that the step runs although its own module does not import them.
    """
    name = f"capflp.pipeline.{function}"
    module = name.partition(":")[0]
    return _call([module, *imports], function=name, arguments=arguments, **traced)


def claims_call(plans: Mapping[str, Plan]) -> Call:
    results = [job.output for plan in plans.values() for job in plan.claims]
    table, readable = CLAIM_FILES
    return step_call(
        "report.claims_page:gather",
        {"results": results, "table": table, "readable": readable, "html": CLAIMS_PAGE},
        reads=results,
        writes=[*CLAIM_FILES, CLAIMS_PAGE],
        record="tables/claims.made.json",
    )


def all_calls(plans: Mapping[str, Plan], trials: int) -> dict[str, Call]:
    """The call behind every number, by the file that holds its stamp."""
    jobs = {job.output: job_call(job, trials) for plan in plans.values() for job in plan.jobs}
    exhibits = [exhibit_call(exhibit) for plan in plans.values() for exhibit in plan.exhibits]
    return jobs | {call["record"]: call for call in [*exhibits, claims_call(plans)]}
