import functools
import itertools
from fractions import Fraction

import numpy as np
import pytest

from capflp import find_manipulation
from capflp.beyond.plane.lies import lies, paying_lies
from capflp.mechanisms.scarce_percentile import coordinatewise
from capflp.plane.guarantees import Guarantee


def test_lies_pay_under_every_euclidean_mechanism_and_no_manhattan_one():
    paying = lies().groupby("metric")["paying"]
    assert paying.min()["euclidean"] > 0
    assert paying.max()["manhattan"] == 0


@pytest.mark.parametrize(("holds", "metric"), [(True, "euclidean"), (False, "manhattan")])
def test_a_wrong_answer_fails_the_build(holds, metric):
    with pytest.raises(AssertionError, match=metric):
        lies(lambda *_: Guarantee(holds, ""))


def test_the_search_agrees_with_that_of_the_scarce_paper():
    def in_the_square(points):
        return [(Fraction(x, 5), Fraction(y, 5)) for x, y in points.tolist()]

    profiles = np.random.default_rng(0).integers(5, size=(12, 4, 2))
    reports = np.array(list(itertools.product((0, 2, 4), repeat=2)))
    pays = paying_lies(profiles, reports, (2, 1), ((1, 2), (3, 4)), "euclidean").any(axis=(1, 2))
    locate = functools.partial(coordinatewise, ranks=((1, 3), (2, 4)))
    found = [
        find_manipulation(locate, (2, 1), [in_the_square(profile)], in_the_square(reports))
        for profile in profiles
    ]
    assert pays.tolist() == [lie is not None for lie in found]
    assert 0 < pays.sum() < len(pays)
