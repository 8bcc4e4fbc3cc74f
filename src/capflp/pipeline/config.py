"""The validated config, and the plans that follow from it."""

from __future__ import annotations

import importlib
from collections.abc import Mapping
from typing import Annotated, Any

import yaml
from pydantic import Field, ValidationError, create_model

from capflp.papers import TITLES
from capflp.pipeline.project import PROJECT
from capflp.plan import DEFAULT_SAMPLER, Count, Integer, Plan, SamplerName, Sampling, Section
from capflp.problem import InputError

DEFAULT_CONFIG = PROJECT / "config" / "config.yaml"
_PLAN_MODULES = {key: importlib.import_module(f"capflp.papers.{key}.plan") for key in TITLES}
# Our own results have a plan as the papers do, but no claims.
BEYOND = "beyond"
_PLAN_MODULES[BEYOND] = importlib.import_module("capflp.beyond.plan")
_FIELDS: dict[str, Any] = {
    "seed": Annotated[Integer, Field(ge=0)],
    "trials": Annotated[Integer, Field(ge=2, le=10**9)],
    "trials_per_shard": Count,
    "sampler": (SamplerName, DEFAULT_SAMPLER),
    **{key: module.Grid for key, module in _PLAN_MODULES.items()},
}
Config = create_model("Config", __base__=Section, **_FIELDS)
_MAX_SHARDS = 10_000


def default_config() -> dict[str, Any]:
    return yaml.safe_load(DEFAULT_CONFIG.read_text(encoding="utf-8"))


def validated(config: Mapping[str, Any]) -> Any:
    """The config as a model, or an error that names each bad key."""
    if BEYOND not in config:
        # A whole config of release 0.1 has no such part.
        config = {**config, BEYOND: default_config()[BEYOND]}
    try:
        model: Any = Config.model_validate(config)
    except ValidationError as error:
        raise InputError("\n".join(map(_explain, error.errors()))) from None
    if model.trials > _MAX_SHARDS * model.trials_per_shard:
        raise InputError(f"Bad config: trials_per_shard: gives more than {_MAX_SHARDS} shards")
    return model


def _explain(problem: Any) -> str:
    key = ".".join(map(str, problem["loc"]))
    if problem["type"] == "extra_forbidden":
        return f"Bad config: {key}: unknown key"
    given = "" if isinstance(problem["input"], dict) else f" (got {problem['input']!r})"
    return f"Bad config: {key}: {problem['msg'].removeprefix('Value error, ')}{given}"


def sampling_in(config: Any) -> Sampling:
    return Sampling(config.seed, config.trials, config.trials_per_shard, config.sampler)


def plans(config: Any) -> dict[str, Plan]:
    sampling = sampling_in(config)
    return {
        key: module.plan(getattr(config, key), sampling) for key, module in _PLAN_MODULES.items()
    }
