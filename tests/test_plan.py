import inspect
import pkgutil

import pytest

from capflp.pipeline.config import default_config, plans, validated
from capflp.plan import Paper, Plan


def test_a_job_asks_for_time_that_grows_with_its_trials():
    def minutes(**settings):
        jobs = plans(validated(default_config() | settings))["bayesian"].jobs
        return max(job.minutes for job in jobs)

    assert minutes(trials=10**4) < minutes(trials=10**5) == minutes(trials=10**7)
    assert minutes(trials=10**7, trials_per_shard=10**7) > 50 * minutes(trials=10**5)


@pytest.fixture(scope="module")
def by_paper():
    return plans(validated(default_config()))


def test_each_job_names_a_function_that_takes_its_arguments(by_paper):
    for plan in by_paper.values():
        for job in plan.jobs:
            function = pkgutil.resolve_name(job.function)
            inspect.signature(function).bind(**job.arguments, **job.inputs, **job.published)


def test_each_exhibit_says_how_it_differs_and_names_real_claims(by_paper, reviewed_claims):
    for paper, plan in by_paper.items():
        for exhibit in plan.exhibits:
            assert exhibit.differs, exhibit.stem
            assert {f"{paper}/{slug}" for slug in exhibit.claims} <= reviewed_claims.keys()


def test_two_different_jobs_cannot_write_one_file():
    paper = Paper("ranking")
    twins = [paper.job("step", label, "module:function") for label in ("a b", "a-b")]
    with pytest.raises(ValueError, match="Two different jobs"):
        _ = Plan(exhibits=[], claims=twins).jobs
