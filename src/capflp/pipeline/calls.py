"""A job or an exhibit as the one parameter of its rule.

Snakemake's rerun triggers and its shared cache see parameters and inputs but not imports or
wildcards. So everything that decides a result is in here, the code's fingerprint included.
"""

from __future__ import annotations

import json
from pathlib import Path

from capflp.pipeline.fingerprint import fingerprint, notebook_fingerprint
from capflp.pipeline.project import PROJECT
from capflp.plan import Exhibit, Inputs, Job


def _paths(inputs: Inputs) -> dict[str, list[str]]:
    return {name: [job.output for job in jobs] for name, jobs in inputs.items()}


def result_inputs(step: Job | Exhibit) -> list[str]:
    return [path for paths in _paths(step.inputs).values() for path in paths]


def job_inputs(job: Job) -> list[str]:
    published = [str(PROJECT / "tables" / "published" / file) for file in job.published.values()]
    return result_inputs(job) + published


def job_call(job: Job) -> str:
    call = {
        "function": job.function,
        "arguments": job.arguments,
        "inputs": _paths(job.inputs),
        "published": job.published,
        "code": fingerprint(job.function.partition(":")[0], "capflp.pipeline.compute"),
    }
    return json.dumps(call, sort_keys=True)


def notebook_of(exhibit: Exhibit) -> Path:
    return PROJECT / "notebooks" / exhibit.paper / f"{exhibit.notebook}.ipynb"


def exhibit_call(exhibit: Exhibit) -> str:
    parameters = {**exhibit.parameters, **_paths(exhibit.inputs), "output": exhibit.stem}
    return json.dumps(
        {"parameters": parameters, "code": notebook_fingerprint(notebook_of(exhibit))}
    )


def audit_call(function: str, **arguments: object) -> str:
    module = function.partition(":")[0]
    return json.dumps({"function": function, "arguments": arguments, "code": fingerprint(module)})
