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
