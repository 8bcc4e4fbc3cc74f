"""The real workflow, on a small grid, never serves a stale or damaged number."""

import json
import os
import re
import resource
import shutil
import signal
import subprocess
import time

import pytest

from capflp.pipeline.verify.compare import table_differences

pytestmark = pytest.mark.slow
LIBRARY = "src/capflp"
TABLE = "tables/ranking/ratios.csv"
MAP = "results/ranking/map/theorem-5.3.json"
MOTIVATION = "figures/bayesian/figure-1.png"
WITHOUT_THE_SITE = ["bayesian", "scarce", "ranking", "axioms", "beyond", "tables/claims.csv"]


def test_a_second_run_does_nothing_but_verify_always_runs(built):
    assert built.pending() == set()
    built.forget()
    assert built.pending() == set()
    assert "tables match" in built.snakemake("verify")
    built.edit("tables/expected/claims.csv", ",refuted,", ",confirmed,")
    built.edit("tables/expected/claims.md", "# Claims", "# Verdicts")
    built.edit("figures/expected/bayesian/figure-1.csv", ",0.", ",1.")
    log = built.snakemake("verify", succeeds=False)
    assert "expected 'confirmed', built 'refuted'" in log
    assert "figures/bayesian/figure-1.csv: line 2" in log
    assert "claims.md: differs" in log


def test_the_site_is_built_again_after_a_change_to_anything_that_it_shows(built):
    front = (built.folder / "site/index.html").read_text()
    assert "seed 2024 and 400 trials" in front and "does not use the default grid" in front
    built.forget()
    for file in ("docs/model.md", "counterexamples/definitions.py", "site/papers/scarce.html"):
        path = built.folder / file
        before, status = path.read_bytes(), path.stat()
        path.write_bytes(before + b"\n")
        os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
        assert built.pending() == {"site", "all"}
        path.write_bytes(before)
        os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))


def test_a_site_folder_of_the_users_own_is_not_replaced(fresh):
    checkout = fresh()
    own = checkout.folder / "site" / "index.html"
    own.parent.mkdir()
    own.write_text("mine")
    assert "was not made by capflp" in checkout.snakemake(succeeds=False)
    assert own.read_text() == "mine"


def test_a_build_is_quiet_and_says_where_to_look(built):
    lines = built.log.partition("Building DAG")[2].splitlines()
    jobs = int(re.search(r"^\[\d+/(\d+)\]", built.log, re.M)[1])
    assert len(lines) < 2 * jobs and max(map(len, lines)) < 250
    assert "site/index.html for the whole" in "".join(lines[-4:])
    executed = built.folder.glob("results/notebooks/*/*/*.ipynb")
    assert [path.name for path in executed if '"stderr"' in path.read_text()] == []


def test_verify_refuses_stale_files_that_snakemake_was_told_to_keep(built):
    built.edit(f"{LIBRARY}/plots/style.py", '"font.size": 9', '"font.size": 10')
    log = built.snakemake("verify", "--allowed-rules", "verify", succeeds=False)
    assert "made.json was made by other code" in log


def test_an_edited_table_and_a_result_of_format_1_are_made_again(built):
    before = built.digests()
    built.forget()
    built.edit("tables/scarce/limits.md", "uniform", "normal")
    os.utime(built.folder / "tables/scarce/limits.md", (2e9, 2e9))
    result = built.folder / MAP
    content = json.loads(result.read_text())
    del content["made_by"]
    result.write_text(json.dumps(content | {"format": 1}))
    assert {"ranking_map", "scarce_table_limits"} <= built.pending()
    built.snakemake(*WITHOUT_THE_SITE)
    assert built.digests() == before


def test_accept_on_an_unchanged_build_changes_no_file(built):
    manifest = built.folder / "codecheck.yml"
    manifest.write_text(manifest.read_text() + "# Checked in a day.\ncertificate: 2030-001\n")
    kept = [manifest, *built.folder.glob("*/expected/**/*.*")]
    times = [path.stat().st_mtime_ns for path in kept]
    assert "nothing has changed" in built.snakemake("accept")
    assert [path.stat().st_mtime_ns for path in kept] == times


def test_a_matplotlibrc_in_the_working_folder_changes_nothing(built):
    before = built.digests()
    (built.folder / "matplotlibrc").write_text("axes.facecolor: black\nsavefig.bbox: tight\n")
    built.snakemake(MOTIVATION, "--force")
    assert built.digests() == before


def test_an_executed_notebook_has_one_cell_of_parameters(built):
    cells = json.loads((built.folder / "figures/bayesian/figure-2.ipynb").read_text())["cells"]
    setting = [cell for cell in cells if "facilities = " in "".join(cell["source"])]
    assert len(setting) == 1 and setting[0]["metadata"]["tags"] == ["parameters"]
    assert "facilities = 1" in "".join(setting[0]["source"])


def test_the_public_import_reaches_the_whole_library(fresh):
    checkout = fresh()
    checkout.edit("notebooks/bayesian/motivation.ipynb", '"share = ', '"import capflp; share = ')
    checkout.edit(f"{LIBRARY}/papers/ranking/limits.py", "\n\n\ndef ", "\nimport capflp\n\n\ndef ")
    checkout.snakemake(MOTIVATION, MAP)
    checkout.forget()
    checkout.edit(f"{LIBRARY}/api/place.py", "\n\n\n", "\n\n\n# An edit.\n")
    assert checkout.pending(MOTIVATION, MAP) == {"bayesian_figure_1", "ranking_map"}


def test_code_that_is_edited_during_a_job_and_restored_leaves_no_result(fresh):
    checkout, file = fresh(), f"{LIBRARY}/papers/ranking/limits.py"
    waits = (
        "\nimport os, time\nos.mkdir('started')\nwhile os.path.exists('started'): time.sleep(0.05)"
    )
    checkout.edit(file, "\n\n\ndef ", f"{waits}\n\n\ndef ")
    options = {"cwd": checkout.folder, "env": checkout.environment, "text": True}
    run = subprocess.Popen(
        checkout.command(MAP), stderr=subprocess.PIPE, stdout=subprocess.PIPE, **options
    )
    while run.poll() is None and not (checkout.folder / "started").exists():
        time.sleep(0.05)
    source = checkout.folder / file
    shutil.copy2(source, checkout.folder / "kept")
    source.write_text("broken")
    shutil.copy2(checkout.folder / "kept", source)
    (checkout.folder / "started").rmdir()
    assert "limits.py changed during the run" in "".join(run.communicate())
    assert run.returncode != 0 and not (checkout.folder / MAP).exists()


def test_another_checkouts_environment_stops_the_run(fresh):
    checkout = fresh()
    del checkout.environment["PYTHONPATH"]
    assert "has the capflp of another" in checkout.snakemake(succeeds=False)
    assert not (checkout.folder / "results").exists()


def test_a_build_records_itself_and_keeps_its_notebooks(built):
    record = json.loads((built.folder / "results/provenance.json").read_text())
    assert record["config"]["trials"] == 400
    assert {"numpy", "numba", "snakemake"} <= record["packages"].keys()
    assert "image/png" in (built.folder / "figures/ranking/figure-1.ipynb").read_text()
    # The report's own config does not count: the results say what made them.
    built.snakemake("--report", "report.html", config=["seed=9"])
    report = (built.folder / "report.html").read_text()
    assert "Figure 1" in report and "made with seed 2024 and 400 trials" in report

    assert "results are mixed" in built.snakemake(TABLE, config=["seed=7"])
    record = json.loads((built.folder / "results/provenance.json").read_text())
    assert (record["seed"], record["mixed"], record["trials"]) == (None, True, 400)
    assert record["sampling"]["seed"] == [7, 2024]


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
    rules = built.pending() - {"all", "notebook_pages", "witnesses", "site"}
    assert "bayesian_figure_2" in rules
    assert [rule for rule in rules if "_figure_" not in rule and "example_" not in rule] == []


def test_changing_one_grid_leaves_the_other_papers_alone(built):
    rules = built.pending(config=["ranking={agents: [10, 30]}"])
    assert "ranking_simulate" in rules
    assert not any(rule.startswith(("bayesian", "scarce", "axioms")) for rule in rules)
    built.snakemake(TABLE, config=["ranking={agents: [10, 30]}"])
    assert ",30," in (built.folder / TABLE).read_text()


def test_another_seed_and_more_trials_verify_within_sampling_error(built):
    built.forget()
    log = built.snakemake("verify", config=["seed=7", "trials=3e3", "trials_per_shard=2000"])
    assert "within their sampling error" in log
    assert ",3000," in (built.folder / TABLE).read_text()


def test_the_shared_cache_serves_only_the_same_work(fresh, tmp_path):
    def simulated(name, *config, edit=None):
        checkout = fresh(name)
        checkout.environment["SNAKEMAKE_OUTPUT_CACHE"] = str(tmp_path / "cache")
        if edit:
            checkout.edit(*edit)
        before = set(tmp_path.glob("cache/*"))
        checkout.snakemake(TABLE, "--cache", config=config)
        # A job that really ran adds to the cache, and every result is a link into it.
        ran = set(tmp_path.glob("cache/*")) != before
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

    entry = next((tmp_path / "first").glob("results/ranking/simulate/*")).resolve()
    entry.write_text(entry.read_text()[:-50])
    checkout = fresh("damaged")
    checkout.environment["SNAKEMAKE_OUTPUT_CACHE"] = str(tmp_path / "cache")
    log = checkout.snakemake(TABLE, "--cache", succeeds=False)
    assert f"{entry}, the cache's entry" in log
    subprocess.run(re.search("rm -f .*", log)[0], shell=True, cwd=checkout.folder, check=True)
    checkout.snakemake(TABLE, "--cache")
    assert (checkout.folder / TABLE).read_text() == table
    entry.unlink()
    assert "ranking_simulate" in checkout.pending(TABLE, "--cache")


def test_a_killed_run_resumes_on_one_core_to_the_bytes_of_eight(built, fresh):
    checkout = fresh()
    # Kernels, the solver's files and figures, which are what an order of jobs could change.
    targets = [TABLE, "tables/axioms/bounds.csv", "figures/bayesian/figure-4.png"]
    run = subprocess.Popen(
        checkout.command(*targets),
        cwd=checkout.folder,
        env=checkout.environment,
        start_new_session=True,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    while run.poll() is None and len(list(checkout.folder.glob("results/*/*/*.json"))) < 2:
        time.sleep(0.05)
    assert run.poll() is None
    os.killpg(run.pid, signal.SIGKILL)
    run.wait()
    checkout.snakemake("--unlock")
    checkout.snakemake(*targets, cores=1)
    assert len(checkout.digests()) > 20
    assert checkout.digests().items() <= built.digests().items()


def test_a_truncated_result_is_named_and_rebuilt(built):
    before, result = built.digests(), next(built.folder.glob("results/ranking/simulate/*.json"))
    result.write_bytes(result.read_bytes()[:-50])
    assert f"{result.name} is truncated" in built.snakemake(TABLE, succeeds=False)
    result.unlink()
    built.snakemake(*WITHOUT_THE_SITE)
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
    built.snakemake(*WITHOUT_THE_SITE)
    assert built.digests() == before


def test_verify_fails_on_a_broken_kernel_with_no_metadata(built):
    built.forget()
    kernels = f"{LIBRARY}/simulation/cost_kernels.py"
    built.edit(kernels, "k)] - medians", "k)] - 0.995 * medians")
    log = built.snakemake("verify", succeeds=False)
    assert "differences from" in log and "ranking/" in log


@pytest.mark.parametrize(
    ("file", "formula", "broken", "table"),
    [
        (
            "simulation/welfare_kernels.py",
            "= served - least[",
            "= served - 1.01 * least[",
            "scarce/ratios",
        ),
        ("simulation/monte_carlo.py", "(trials - 1)", "(trials + 1)", "ranking/ratios"),
        ("limits/radius.py", "(left - right) / (left + right)", "(left - right) / left", "claims"),
        (
            "populations/closed_form.py",
            "alpha + 1, self",
            "alpha + 1.01, self",
            "bayesian/one_facility",
        ),
    ],
)
def test_a_broken_formula_changes_its_table(built, file, formula, broken, table):
    built.forget()
    built.edit(f"{LIBRARY}/{file}", formula, broken)
    built.snakemake(f"tables/{table}.csv")
    tables = built.folder / "tables"
    ours, reviewed = tables / f"{table}.csv", tables / "expected" / f"{table}.csv"
    assert any(table_differences(ours, reviewed, resampled=False))
