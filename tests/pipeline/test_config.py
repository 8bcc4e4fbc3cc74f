import inspect
import pkgutil
from typing import get_args

import pytest

from capflp.pipeline.config import default_config, plans, validated
from capflp.plan import SamplerName
from capflp.problem import InputError
from capflp.simulation.samplers import SAMPLERS


@pytest.mark.parametrize(
    ("change", "key"),
    [({"trails": 5}, "trails"), ({"trials": 0}, "trials"), ({"scarce": {"x": 1}}, "scarce.x")],
)
def test_a_bad_config_names_the_key(change, key):
    with pytest.raises(InputError, match=f"Bad config: {key}"):
        validated(default_config() | change)


def test_overrides_arrive_as_text():
    assert validated(default_config() | {"trials": "1e5"}).trials == 100_000


@pytest.mark.parametrize(
    ("key", "value", "cause"),
    [
        ("trials", True, "whole number"),
        ("trials", "many", "whole number"),
        ("ranking", {"agents": []}, "not be empty"),
        ("ranking", {"agents": [10, 10]}, "not repeat"),
        ("ranking", {"unbalanced_shares": [[0.4, 0.8]]}, "larger share first"),
    ],
)
def test_a_bad_value_is_explained(key, value, cause):
    config = default_config()
    config[key] = config[key] | value if isinstance(value, dict) else value
    with pytest.raises(InputError, match=cause):
        validated(config)


def test_too_many_shards_are_refused():
    with pytest.raises(InputError, match="more than 10000 shards"):
        validated(default_config() | {"trials": 10**6, "trials_per_shard": 10})


def simulations(config):
    jobs = [job for plan in plans(validated(config)).values() for job in plan.jobs]
    return [job for job in jobs if "seed" in job.arguments]


def test_a_config_with_no_sampler_gives_the_default_jobs():
    config = default_config()
    del config["sampler"]
    assert simulations(config) == simulations(default_config())
    assert not any("sampler" in job.arguments for job in simulations(config))


def test_the_sampler_reaches_every_simulation():
    jobs = simulations(default_config() | {"sampler": "quantile"})
    assert {job.arguments.get("sampler") for job in jobs} == {"quantile"}
    for job in jobs:
        signature = inspect.signature(pkgutil.resolve_name(job.function))
        signature.bind(**job.arguments, **job.inputs)


def test_the_config_offers_the_samplers_that_exist():
    assert get_args(SamplerName) == SAMPLERS
    with pytest.raises(InputError, match="Bad config: sampler"):
        validated(default_config() | {"sampler": "fast"})
