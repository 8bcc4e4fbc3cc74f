"""`check` and `worst_ratio` on functions as people write them. A proof must be a proof."""

import math
import numbers
import statistics
from fractions import Fraction
from statistics import fmean

import numpy as np
import pytest
from scipy import stats

import capflp
from capflp.axioms.checker import Checker
from capflp.axioms.solving import OutOfReachError
from capflp.mechanisms.registry import registered
from capflp.problem import exact


def check(rule, **options):
    return capflp.check(rule, 3, [3], **options)


def median(x):
    return sorted(x)[len(x) // 2]


def assert_the_lie_pays(rule, found):
    """On plain floats, with nothing of capflp's in between."""
    x = [float(Fraction(at)) for at in found.witness["profile"]]
    liar, told = found.witness["agent"] - 1, list(x)
    told[liar] = float(Fraction(found.witness["report"]))
    assert abs(x[liar] - rule(told, [3])) < abs(x[liar] - rule(x, [3])) - 1e-13


def scalar_on_the_left(x, capacities):
    x = np.array(x)
    return x.mean() if np.sum(np.median(x) == x) > 1 else np.median(x)


def falls_back(x, capacities):
    try:
        return math.fsum(math.ldexp(at, 0) for at in x) / 3
    except Exception:
        return median(x)


def swallows_everything(x, capacities):
    try:
        return sum(round(at, 9) for at in x) / 3
    except:  # noqa: E722
        return median(x)


def asks_if_real(x, capacities):
    return sum(x) / 3 if isinstance(x[0], numbers.Real) else median(x)


def asks_if_float(x, capacities):
    return sum(x) / 3 if isinstance(x[0], float) else median(x)


def asks_the_class(x, capacities):
    return sum(x) / 3 if x[0].__class__ in (float, Fraction) else median(x)


def numpy_refuses_objects(x, capacities):
    try:
        return np.linalg.lstsq(np.ones((3, 1)), x, rcond=None)[0][0]
    except TypeError:
        return median(x)


def mean_when_close(x, capacities):
    x = np.array(x, dtype=float)
    return x.mean() if np.ptp(x) < 0.5 else np.median(x)


def mean_when_close_and_out_of_reach(x, capacities):
    return sum(x) / 3 if math.hypot(max(x) - min(x)) < 0.001 else median(x)


def mean_when_negative(x, capacities):
    return sum(x) / 3 if math.floor(max(x)) < 0 else median(x)


@pytest.mark.slow
@pytest.mark.parametrize(
    "rule",
    [
        scalar_on_the_left,
        falls_back,
        swallows_everything,
        asks_if_real,
        asks_if_float,
        asks_the_class,
        numpy_refuses_objects,
        mean_when_close,
        mean_when_close_and_out_of_reach,
        mean_when_negative,
    ],
)
def test_a_mean_in_disguise_is_caught(rule):
    found = check(capflp.on_sorted_reports(rule)).strategyproof
    assert not found
    assert_the_lie_pays(rule, found)


@pytest.mark.slow
def test_a_rare_branch_behind_a_type_test_is_never_proved():
    def rule(x, capacities):
        rare = type(x[0]) is float and 1234.5 < max(x) - min(x) < 1234.5001
        return max(x) + 1 if rare else median(x)

    assert "proof" not in {each.evidence for each in vars(check(rule)).values()}


class TellsFloats:
    def __call__(self, x, capacities):
        return sum(x) / 3 if isinstance(x[0], float) and 23 < max(x) - min(x) < 24 else median(x)


class Inherits(TellsFloats):
    pass


def catches_a_librarys_error(x, capacities):
    try:
        spread = stats.iqr(x)
    except (ValueError, TypeError):
        spread = 0
    return sum(x) / 3 if 12.345 < spread < 12.346 else median(x)


@pytest.mark.parametrize("rule", [Inherits(), catches_a_librarys_error])
def test_a_rare_branch_that_symbols_cannot_see_stops_the_symbolic_run(rule):
    with pytest.raises(OutOfReachError, match=r"tells floats|caught a"):
        Checker(rule, 3, [3]).violation("anonymous")


@pytest.mark.slow
@pytest.mark.parametrize(
    "site",
    [
        lambda x: np.median(np.array(x, dtype=float)),
        lambda x: float(np.percentile(np.asarray(x, dtype=np.float64), 50)),
        lambda x: np.sort(np.array(x).astype(float))[1].item(),
        lambda x: statistics.median(map(float, x)),
        lambda x: statistics.mean(sorted(x)[1:-1]),
        lambda x: fmean(at for at in sorted(x)[1:-1]),
        lambda x: math.fsum(x) - max(x) - min(x),
        lambda x: np.clip(x[0], min(x[1:]), max(x[1:])),
    ],
)
def test_everyday_numpy_and_statistics_are_proved(site):
    checked = check(lambda x, capacities: [site(x)])
    assert {(each.holds, each.evidence) for each in vars(checked).values()} == {(True, "proof")}
    assert np.array.__module__ == "numpy" and "float" not in globals()


@pytest.mark.slow
def test_rounding_is_caught_between_the_whole_numbers():
    def rounded(x, capacities):
        return round(median(x))

    assert check(rounded).pareto_optimal.evidence == "witness"
    assert capflp.worst_ratio(rounded, 3, [3]).value is None


@pytest.mark.slow
@pytest.mark.parametrize(
    "site",
    [
        lambda x: sorted([*x, 0.1, 2.7])[2] + 0 * len(set(x)),
        lambda x: math.cbrt(median(x)) ** 3,
    ],
)
def test_the_rounding_of_floats_makes_no_witness(site):
    checked = check(capflp.on_sorted_reports(lambda x, capacities: site(x)))
    assert checked
    assert "not proved" in repr(checked.pareto_optimal)


def blend(x, capacities, alpha=0):
    return (1 - alpha) * median(x) + alpha * sum(x) / len(x)


def test_parameters_reach_a_users_function_everywhere():
    assert check(blend).strategyproof and not check(blend, alpha=0.5).strategyproof
    assert capflp.worst_ratio(blend, 3, [3], alpha=1).value == Fraction(4, 3)
    assert capflp.place([0, 0, 3], [3], blend, alpha=1).facilities == (1,)
    assert capflp.simulate("uniform", [1], 3, trials=50, mechanism=blend, alpha=1).ratio > 1.01
    with pytest.raises(capflp.InputError, match=r"takes no beta\. It takes alpha"):
        check(blend, beta=1)
    with pytest.raises(capflp.InputError, match="needs its alpha"):
        check(lambda x, capacities, alpha: alpha)


@pytest.mark.slow
def test_a_range_holds_the_reports_and_the_lies():
    def phantoms(x, capacities):
        return median([*x, 0, 0.5, 0.5, 1])

    assert not check(phantoms).pareto_optimal
    assert check(phantoms, bounds=(0, 1)).pareto_optimal.evidence == "proof"
    assert capflp.worst_ratio(phantoms, 3, [3], bounds=(0, 1)).value == 2

    def at_the_ends(x, capacities, bounds=(0, 1)):
        return median([*x, *bounds])

    assert capflp.worst_ratio(at_the_ends, 3, [3], bounds=(0, 10)).value == 1

    def lured_from_outside(x, capacities):
        return max(x) if min(x) < 0 else median(x)

    assert not check(lured_from_outside).strategyproof
    assert check(lured_from_outside, bounds=(0, 5))
    witness = check(blend, alpha=1, bounds=(10, 11)).strategyproof.witness
    assert all(10 <= Fraction(at) <= 11 for at in [*witness["profile"], witness["report"]])


def test_a_ratio_that_depends_on_the_scale_is_exact():
    def leans_right(x, capacities):
        return min(min(x) + 1, max(x))

    def extreme_when_wide(x, capacities):
        return min(x) + 1 if max(x) - min(x) > 4 else median(x)

    for rule in (leans_right, extreme_when_wide):
        ratio = capflp.worst_ratio(rule, 3, [3])
        assert (ratio.value, ratio.evidence) == (2, "proof")
    bounded = capflp.worst_ratio(extreme_when_wide, 3, [3], bounds=(0, 10))
    assert (bounded.value, bounded.evidence) == (Fraction(19, 10), "proof")


def test_free_choice_lets_a_liar_use_another_site():
    @capflp.on_sorted_reports
    def bait(x, capacities):
        return (x[0], 2 * x[-1] - x[0] + 1), [0] * len(x)

    assert capflp.check(bait, 2, [2, 2]).strategyproof
    found = capflp.check(bait, 2, [2, 2], free_choice=True).strategyproof
    assert found.witness == {"profile": ["0", "1"], "agent": 2, "report": "0"}


def test_an_error_shows_its_file_and_line():
    def divides(x, capacities):
        return statistics.mean([])

    line = divides.__code__.co_firstlineno + 1
    with pytest.raises(capflp.InputError, match=rf"test_users_functions\.py, line {line}\)"):
        check(divides)


def test_results_are_false_unless_they_hold():
    checked = capflp.check("endpoint", 4, [2, 2])
    assert checked.anonymous and not checked.strategyproof and not checked
    assert capflp.exists(4, [2, 2]) and not capflp.exists(4, [3, 1])


@pytest.mark.parametrize(
    ("value", "meant"),
    [(1 / 3, "1/3"), (1 - 0.7, "3/10"), (np.float32(2 / 3), "2/3"), (0.333, "333/1000")],
)
def test_a_float_is_the_fraction_that_it_evidently_is(value, meant):
    assert exact(value) == Fraction(meant)


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["inner-point", "inner-gap", "reflect", "extended-endpoint", "cap-sd", "endpoint"]
)
def test_a_built_in_mechanism_passes_the_scrutiny_of_a_users(name):
    """Built-in mechanisms skip the replay on floats and the search after a proof."""
    function = registered()[name].function
    ours, as_users = (capflp.check(f, 4, [2, 2]) for f in (function, lambda x, c: function(x, c)))
    for axiom, found in vars(ours).items():
        assert getattr(as_users, axiom).evidence == found.evidence
