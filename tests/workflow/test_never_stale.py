"""The real workflow, on a small grid, never serves a stale or damaged number."""

import json
import os
import resource
import signal
import subprocess
import time

import pytest

pytestmark = pytest.mark.slow
LIBRARY = "src/capflp"
TABLE = "tables/ranking/ratios.csv"


def test_a_second_run_does_nothing_but_verify_always_runs(built):
    assert built.pending() == set()
    assert "tables match" in built.snakemake("verify")
    built.edit("tables/expected/claims.csv", ",refuted,", ",confirmed,")
    assert "expected 'confirmed', built 'refuted'" in built.snakemake("verify", succeeds=False)


def test_a_build_records_itself_and_keeps_its_notebooks(built):
    record = json.loads((built.folder / "results/provenance.json").read_text())
    assert record["config"]["trials"] == 400
    assert {"numpy", "numba", "snakemake"} <= record["packages"].keys()
    assert "image/png" in (built.folder / "figures/ranking/figure-1.ipynb").read_text()
    built.snakemake("--report", "report.html")
    assert "Figure 1" in (built.folder / "report.html").read_text()


def test_a_bad_config_stops_before_any_job(fresh):
    checkout = fresh()
    for setting, key in [("ranking={balanced_shares: [1.5]}", "balanced_shares"), ("sed=1", "sed")]:
        assert key in checkout.snakemake(config=[setting], succeeds=False)
    assert not (checkout.folder / "results").exists()


def test_one_figure_needs_only_its_own_jobs(fresh):
    rules = fresh().pending("figures/ranking/figure-1.png", small=False)
    assert "ranking_figure_1" in rules
    assert all(rule.startswith("ranking_") and "claims" not in rule for rule in rules)


def test_editing_a_kernel_reruns_what_depends_on_it(built):
    built.edit(f"{LIBRARY}/simulation/cost_kernels.py", "\n\n\n", "\n\n\n# An edit.\n")
    rules = built.pending()
    assert {"ranking_simulate", "ranking_figure_1", "claims"} <= rules
    assert not any(rule.startswith(("bayesian", "scarce")) for rule in rules)


def test_editing_the_style_reruns_only_figures(built):
    built.edit(f"{LIBRARY}/plots/style.py", '"font.size": 9', '"font.size": 10')
    rules = built.pending() - {"all", "notebook_pages"}
    assert "bayesian_figure_2" in rules
    assert [rule for rule in rules if "_figure_" not in rule] == []


def test_changing_one_grid_leaves_the_other_papers_alone(built):
    rules = built.pending(config=["ranking={agents: [10, 30]}"])
    assert "ranking_simulate" in rules
    assert not any(rule.startswith(("bayesian", "scarce", "axioms")) for rule in rules)
    built.snakemake(TABLE, config=["ranking={agents: [10, 30]}"])
    assert ",30," in (built.folder / TABLE).read_text()


def test_another_seed_and_more_trials_verify_within_sampling_error(built):
    log = built.snakemake("verify", config=["seed=7", "trials=3e3", "trials_per_shard=2000"])
    assert "within their sampling error" in log
    assert ",3000," in (built.folder / TABLE).read_text()


def test_the_shared_cache_serves_only_the_same_work(fresh, tmp_path):
    (tmp_path / "cache").mkdir()

    def simulated(name, *config, edit=None):
        checkout = fresh(name)
        checkout.environment["SNAKEMAKE_OUTPUT_CACHE"] = str(tmp_path / "cache")
        if edit:
            checkout.edit(*edit)
        before = set((tmp_path / "cache").iterdir())
        checkout.snakemake(TABLE, "--cache", config=config)
        # A job that really ran adds to the cache, and every result is a link into it.
        ran = set((tmp_path / "cache").iterdir()) != before
        assert all(p.is_symlink() for p in checkout.folder.glob("results/ranking/simulate/*"))
        return ran, (checkout.folder / TABLE).read_text()

    ran, table = simulated("first")
    assert ran
    assert simulated("second") == (False, table)
    streams = (f"{LIBRARY}/simulation/monte_carlo.py", "digest[:16]", "digest[:8]")
    for ran, other in (
        simulated("seed", "seed=1"),
        simulated("population", "ranking={populations: [normal]}"),
        simulated("library", edit=streams),
    ):
        assert ran
        assert other != table


def test_a_killed_run_resumes_on_one_core_to_the_bytes_of_eight(built, fresh):
    checkout = fresh()
    run = subprocess.Popen(
        checkout.command(),
        cwd=checkout.folder,
        env=checkout.environment,
        start_new_session=True,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    while run.poll() is None and len(list(checkout.folder.glob("results/*/*/*.json"))) < 4:
        time.sleep(0.05)
    assert run.poll() is None
    os.killpg(run.pid, signal.SIGKILL)
    run.wait()
    checkout.snakemake("--unlock")
    checkout.snakemake(cores=1)
    assert checkout.digests() == built.digests()


def test_a_truncated_result_is_named_and_rebuilt(built):
    before, result = built.digests(), next(built.folder.glob("results/ranking/simulate/*.json"))
    result.write_bytes(result.read_bytes()[:-50])
    assert f"{result.name} is truncated" in built.snakemake(TABLE, succeeds=False)
    result.unlink()
    built.snakemake()
    assert built.digests() == before


def test_a_failed_write_leaves_no_half_figure(built):
    before, figure = built.digests(), "figures/ranking/figure-1.png"
    # A cap on the size of files fails a write just as a full disk does.
    run = subprocess.run(
        built.command(figure, "--force"),
        cwd=built.folder,
        env=built.environment,
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (16_000, 16_000)),
    )
    assert run.returncode != 0
    assert "File too large" in run.stdout + run.stderr
    assert not (built.folder / figure).exists()
    built.snakemake()
    assert built.digests() == before


@pytest.mark.parametrize(
    ("file", "formula", "broken"),
    [
        ("simulation/welfare_kernels.py", "= total - least", "= total - 1.01 * least"),
        ("simulation/cost_kernels.py", "2 * prefix[k] - medians", "2.01 * prefix[k] - medians"),
        ("limits/radius.py", "(left - right) / (left + right)", "(left - right) / left"),
        ("simulation/monte_carlo.py", "(trials - 1)", "(trials + 1)"),
        (
            "populations/closed_form.py",
            "self.alpha + 1, self.beta, x",
            "self.alpha + 1.01, self.beta, x",
        ),
    ],
)
def test_verify_fails_when_a_formula_is_broken(built, file, formula, broken):
    built.edit(f"{LIBRARY}/{file}", formula, broken)
    log = built.snakemake("verify", succeeds=False)
    assert "differences from" in log
