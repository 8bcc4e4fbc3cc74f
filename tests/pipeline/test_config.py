import pytest

from capflp.pipeline.config import default_config, validated
from capflp.problem import InputError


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
