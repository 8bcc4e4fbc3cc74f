"""How a paper describes its part of the workflow. Light to import: Snakemake reads it each run."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Annotated, Any, Literal, TypeAlias

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

# Far fewer than any simulation of the default grid does, to allow for slow nodes and larger grids.
_TRIALS_PER_MINUTE = 1000
_BASE_MINUTES = 10


def _from_text(value: Any) -> Any:
    """Overrides and YAML's 1e5 arrive as text."""
    if isinstance(value, bool):
        raise ValueError("must be a whole number")
    if isinstance(value, str) and not value.strip().isdigit():
        try:
            return float(value)
        except ValueError:
            raise ValueError("must be a whole number") from None
    return value


def _distinct(values: list[Any]) -> list[Any]:
    if not values:
        raise ValueError("must not be empty")
    if any(value in values[:index] for index, value in enumerate(values)):
        raise ValueError("must not repeat an entry")
    return values


Integer = Annotated[int, BeforeValidator(_from_text)]
Count = Annotated[Integer, Field(ge=1)]
OpenShare = Annotated[float, Field(gt=0, lt=1)]
# For a list that is one axis of a grid: `Annotated[list[Count], Axis]`.
Axis = AfterValidator(_distinct)
Inputs: TypeAlias = Mapping[str, Sequence["Job"]]
SamplerName: TypeAlias = Literal["direct", "quantile"]
DEFAULT_SAMPLER: SamplerName = "direct"


class Section(BaseModel):
    """A part of the config. Unknown keys are errors."""

    model_config = ConfigDict(extra="forbid", frozen=True)


@dataclass(frozen=True)
class Sampling:
    seed: int
    trials: int
    trials_per_shard: int
    sampler: SamplerName = DEFAULT_SAMPLER

    @property
    def arguments(self) -> dict[str, Any]:
        """What a job that simulates is called with. The default sampler goes without saying."""
        arguments: dict[str, Any] = {"seed": self.seed, "trials": self.trials}
        if self.sampler != DEFAULT_SAMPLER:
            arguments["sampler"] = self.sampler
        return arguments


def slug(text: str) -> str:
    """Text fit for a file name: `beta(6,2)` gives `beta-6-2`."""
    return re.sub(r"[^a-z0-9.]+", "-", text.lower()).strip("-")


@dataclass(frozen=True)
class Job:
    """A cached call of `function` (`module:name`), which returns one data frame.

    It is called with `arguments`, which must fit JSON, and with one data frame for each entry of
    `inputs` (the results of those jobs, concatenated) and of `published` (a file under
    `tables/published/`). Jobs that share a `step` become one rule. Those of the step `claims` are
    gathered into the table of claims.

    The function is named in text so that reading a plan imports no numerical package. A test
    resolves each name, and binds the job's arguments to it.
    """

    paper: str
    step: str
    label: str
    function: str
    arguments: Mapping[str, Any] = field(default_factory=dict)
    inputs: Inputs = field(default_factory=dict)
    published: Mapping[str, str] = field(default_factory=dict)

    @property
    def minutes(self) -> int:
        """The time to ask of a cluster, which grows with the trials in this job's shard."""
        _, shards = self.arguments.get("shard", (0, 1))
        trials = self.arguments.get("trials", 0) // shards
        return _BASE_MINUTES + trials // _TRIALS_PER_MINUTE

    @property
    def output(self) -> str:
        return f"results/{self.paper}/{self.step}/{slug(self.label)}.json"


@dataclass(frozen=True)
class Exhibit:
    """A figure or a table, made by `notebooks/<paper>/<notebook>.ipynb`.

    The notebook gets `parameters`, and also `output` (the path without a suffix) and, for each
    entry of `inputs`, the list of result files. `title` begins with the paper's own number if it
    has one. `extras` are further files that the notebook writes, or folders if they end in a slash.

    `differs` says how the exhibit differs from the paper's, or that the paper has none like it.
    `claims` names the claims that rest on its numbers, each by its id without the paper's key.
    These and the caption are plain text, with any TeX between `$`.
    """

    paper: str
    kind: Literal["figure", "table"]
    name: str
    title: str
    caption: str
    notebook: str
    inputs: Inputs = field(default_factory=dict)
    parameters: Mapping[str, Any] = field(default_factory=dict)
    extras: Sequence[str] = ()
    differs: str = ""
    claims: Sequence[str] = ()

    @property
    def stem(self) -> str:
        return f"{self.kind}s/{self.paper}/{self.name}"

    @property
    def files(self) -> list[str]:
        suffixes = ("png", "pdf", "csv") if self.kind == "figure" else ("csv", "md")
        return [f"{self.stem}.{suffix}" for suffix in suffixes]


@dataclass(frozen=True)
class Plan:
    """A paper's exhibits and its claim jobs. Other jobs are found through their inputs."""

    exhibits: Sequence[Exhibit]
    claims: Sequence[Job]

    @property
    def jobs(self) -> list[Job]:
        found: dict[str, Job] = {}

        def visit(job: Job) -> None:
            if job.output not in found:
                for needed in job.inputs.values():
                    for earlier in needed:
                        visit(earlier)
                found[job.output] = job
            elif found[job.output] is not job and found[job.output] != job:
                raise ValueError(f"Two different jobs write {job.output}.")

        for exhibit in self.exhibits:
            for needed in exhibit.inputs.values():
                for job in needed:
                    visit(job)
        for job in self.claims:
            visit(job)
        return list(found.values())


@dataclass(frozen=True)
class Paper:
    """Makes a paper's jobs and exhibits. Its code is in `package`, or `capflp.papers.<key>`."""

    key: str
    package: str = ""

    def job(
        self,
        step: str,
        label: str,
        function: str,
        arguments: Mapping[str, Any] | None = None,
        published: Mapping[str, str] | None = None,
        **inputs: Sequence[Job],
    ) -> Job:
        package = self.package or f"capflp.papers.{self.key}"
        name = f"{package}.{function}"
        return Job(self.key, step, label, name, arguments or {}, inputs, published or {})

    def simulations(
        self,
        step: str,
        label: str,
        arguments: Mapping[str, Any],
        sampling: Sampling,
        **inputs: Sequence[Job],
    ) -> list[Job]:
        """One call of the paper's `experiments.simulate` for each shard of the trials."""
        count = math.ceil(sampling.trials / sampling.trials_per_shard)
        common = {**arguments, **sampling.arguments}
        return [
            self.job(
                step,
                f"{label}-shard-{index + 1}" if count > 1 else label,
                "experiments:simulate",
                common | {"shard": [index, count]},
                None,
                **inputs,
            )
            for index in range(count)
        ]

    def claims(self, part: str, **inputs: Sequence[Job]) -> Job:
        """The job that checks the claims of the paper's module `claims/<part>.py`."""
        return self.job("claims", part, f"claims.{part}:claims", None, None, **inputs)

    def figure(
        self,
        name: str,
        title: str,
        caption: str,
        notebook: str,
        inputs: Inputs | None = None,
        *,
        differs: str = "",
        claims: Sequence[str] = (),
        **parameters: Any,
    ) -> Exhibit:
        return Exhibit(
            self.key,
            "figure",
            name,
            title,
            caption,
            notebook,
            inputs or {},
            parameters,
            differs=differs,
            claims=claims,
        )

    def table(
        self,
        name: str,
        title: str,
        caption: str,
        notebook: str,
        inputs: Inputs,
        *extras: str,
        differs: str = "",
        claims: Sequence[str] = (),
    ) -> Exhibit:
        return Exhibit(
            self.key,
            "table",
            name,
            title,
            caption,
            notebook,
            inputs,
            extras=extras,
            differs=differs,
            claims=claims,
        )
