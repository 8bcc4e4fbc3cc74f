import pytest
from scipy import stats

from capflp import simulate
from capflp.problem import InputError


@pytest.mark.parametrize("shares", [[0.3], [1]])
@pytest.mark.parametrize("low", [5, 1e9])
def test_a_function_gets_reports_in_the_users_units(shares, low):
    def middle(x, capacities):
        assert all(low <= at <= low + 100 for at in x)
        return low + 50

    ours = simulate(stats.uniform(low, 100), shares, 10, trials=1000, mechanism=middle)
    unit = simulate("uniform", shares, 10, trials=1000, mechanism=lambda x, capacities: 0.5)
    assert ours.ratio == pytest.approx(unit.ratio, abs=6 * unit.se)


def test_given_percentiles_repeat_the_design():
    for shares in ([0.3, 0.2], [0.8, 0.6]):
        best = simulate("beta(2,6)", shares, 20, trials=50)
        given = simulate("beta(2,6)", shares, 20, trials=50, percentiles=best.percentiles)
        assert given.ratio == pytest.approx(best.ratio)


@pytest.mark.parametrize("shares", [[0.3, 0.2], [0.8, 0.6]])
def test_the_quantile_sampler_draws_other_samples_of_the_same_law(shares):
    direct = simulate("beta(2,6)", shares, 20, trials=4000)
    by_table = simulate("beta(2,6)", shares, 20, trials=4000, sampler="quantile")
    assert by_table.ratio != direct.ratio
    assert by_table.ratio == pytest.approx(direct.ratio, abs=5 * direct.se)


def test_progress_counts_every_trial_on_all_cores():
    done = []
    run = simulate("uniform", [1], 1000, trials=300, threads=0, progress=done.append)
    assert len(done) > 1
    assert sum(done) == run.trials == 300


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: simulate("uniform", [0.3], 10.5), "whole number"),
        (lambda: simulate("uniform", [0.3], "10"), "whole number"),
        (lambda: simulate("uniform", [0.3], 0), "The limits are"),
        (lambda: simulate("uniform", [0.3], 3), "gives no seat"),
        (lambda: simulate("uniform", [0.3], 10, seed=None), "whole number"),
        (lambda: simulate("uniform", [0.3], 10, trials=1), "two or more trials"),
        (lambda: simulate("uniform", [0.3], 10, threads=-1), "Threads must be"),
        (lambda: simulate("uniform", [0.3], 10, sampler="quantil"), "Did you mean 'quantile'"),
        (lambda: simulate("uniform", [0.3], 10, sampler=None), "Unknown sampler"),
        (lambda: simulate("uniform", [0.3], 10, progress=1), "must be a function"),
        (lambda: simulate("uniform", [0.3], 10, mechanism=3), "a name or a function"),
        (lambda: simulate("uniform", [0.3], 10, percentiles=0.5), "must be a list"),
        (lambda: simulate([0, 1e200], [1], 10), "cannot be squared"),
    ],
)
def test_bad_arguments_are_explained(call, cause):
    with pytest.raises(InputError, match=cause) as error:
        call()
    # A caller in Python is not told of the command line's options.
    assert "--" not in str(error.value)
