import random
import secrets
from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest

import capflp


def check(rule, **options):
    return capflp.check(rule, 3, [3], **options)


GENERATOR = np.random.default_rng(0)
CALLS = count()
SETTINGS = SimpleNamespace(draw=np.random.default_rng(1))


@pytest.mark.parametrize(
    "seldom",
    [
        lambda x: random.random() < 1e-9,
        lambda x: np.random.rand() < 1e-9,  # noqa: NPY002
        lambda x: GENERATOR.random() < 1e-9,
        lambda x: SETTINGS.draw.uniform() < 1e-9,
        lambda x: x[1] - x[0] == x[2] - x[1] and random.choice([True, False]),
    ],
)
def test_a_random_function_is_refused(seldom):
    rule = capflp.on_sorted_reports(lambda x, c: sum(x) / 3 + 1 if seldom(x) else x[1])
    with pytest.raises(capflp.InputError, match="deterministic"):
        check(rule)


@pytest.mark.slow
@pytest.mark.parametrize(
    "seldom", [lambda: secrets.randbelow(10**15) == 0, lambda: next(CALLS) % 97 == 96]
)
def test_chance_that_leaves_no_trace_is_never_proved(seldom):
    rule = capflp.on_sorted_reports(lambda x, c: max(x) + 1 if seldom() else x[1])
    try:
        evidence = check(rule).anonymous.evidence
    except capflp.InputError:
        evidence = "refused"
    assert evidence != "proof"
