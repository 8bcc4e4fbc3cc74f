import pytest


def test_design_picks_the_regime(command):
    enough = command("design uniform --shares 0.8,0.8 --json")
    assert sorted(enough["percentiles"]) == pytest.approx([0.25, 0.75], abs=1e-6)
    assert (enough["cost"], enough["ratio"], enough["gain"]) == pytest.approx((1 / 8, 1, 0.5))
    scarce = command("design triangular --shares 0.2 --json")
    assert scarce["regime"] == "scarce"
    assert scarce["percentiles"] == pytest.approx([0.1], abs=1e-6)


def test_design_reports_in_the_users_units(command):
    unit = command("design beta(6,2) --shares 0.4,0.2 --json")
    wide = command("design beta(6,2,100,50) --shares 0.4,0.2 --json")
    assert wide["positions"] == pytest.approx([100 + 50 * x for x in unit["positions"]], abs=1e-3)
    assert (wide["cost"], wide["ratio"]) == pytest.approx((50 * unit["cost"], unit["ratio"]))


@pytest.mark.parametrize("source", ["reports.csv", "gamma(3) --range 0,12"])
@pytest.mark.parametrize("shares", ["0.3,0.2", "0.7,0.7"])
def test_design_draws(command, tmp_path, source, shares):
    assert "Gain over the median" in command(f"design {source} --shares {shares} --plot a.png")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("shares", ["0.4,0.4", "0.8,0.4"])
def test_simulate_nears_the_limit_and_agrees_with_the_plain_mechanism(command, shares):
    limit = command(f"design beta(6,2) --shares {shares} --json")
    line = f"simulate beta(6,2) --shares {shares} --agents 1000 --trials 200 --json"
    batched = command(line)
    assert batched["ratio"] == pytest.approx(limit["ratio"], rel=0.01)
    assert command(f"{line} --threads 2") == batched
    percentiles = ",".join(map(str, limit["percentiles"]))
    assert command(f"{line} --percentiles {percentiles}")["ratio"] == pytest.approx(
        batched["ratio"]
    )


def test_the_axis_has_the_heading_of_a_column_given_by_number(command, tmp_path, monkeypatch):
    labels = []
    monkeypatch.setattr("capflp.api.plot.plot_design", lambda _, __, label: labels.append(label))
    (tmp_path / "bare.csv").write_text("a,1\nb,5\nc,9\n")
    for file in ("reports.csv", "bare.csv"):
        command(f"design {file} --position 2 --shares 0.3 --plot a.svg")
    assert labels == ["position", "Position"]


def test_design_prints_positions_far_from_0_apart(command, tmp_path):
    (tmp_path / "far.csv").write_text("x\n5400000.25\n5400000.25\n5400001.5\n5400001.5\n")
    words = command("design far.csv --shares 0.3,0.2").split()
    assert {"5400000.25", "5400001.5"} <= set(words)


def test_simulate_prints_for_people(command, tmp_path):
    line = "--shares 0.6,0.6 --agents 4 --trials 20"
    assert "95% interval" in command(f"simulate uniform {line}")
    (tmp_path / "two.csv").write_text("x\n0\n1\n")
    line = "--shares 1,1 --agents 4 --trials 20 --percentiles 0.5,0.5"
    assert "Ratio: infinite" in command(f"simulate two.csv {line}")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("design bta(2,6) --shares 0.3", "Did you mean 'beta'"),
        ("design normal --shares 0.3", "--range"),
        ("design cauchy --shares 0.7,0.7", "no finite mean"),
        ("design uniform --shares 30,20", "not 30"),
        ("design uniform --shares 0.3;0.2", "--shares"),
        ("design uniform --shares " + ",".join(["0.1"] * 7), "6 facilities, not 7"),
        ("design missing.csv --shares 0.3", "Cannot read missing.csv"),
        ("design reports.csv --shares 0.3 --range 0,5", "from 0 to 10"),
        ("design uniform --shares 0.3 --plot no/a.png", "Cannot write"),
        ("simulate uniform --shares 0.01 --agents 10", "no seat among 10"),
        ("simulate uniform --shares 0.3 --agents 10 --trials 0", "trials"),
        ("simulate uniform --shares 0.3 --agents 10 --trials 1e15", "limits"),
        ("design uniform --shares 0.3 --skip 2", "--skip is for a file"),
        ("simulate uniform --shares 0.3 --agents 10 --trials 1,000", "no commas"),
        ("simulate uniform --shares 0.3 --agents 10 --sampler fast", "Unknown sampler"),
        ("simulate uniform --shares 0.3 --agents 10 --objective l2", "leave out --objective"),
        ("design normal --shares 1 --objective max", "Set --range"),
        ("design uniform --shares 1 --objective l2 --agents 5", "leave out --agents"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(command, line, cause):
    assert cause in command(line, status=2)


@pytest.mark.parametrize("shares", ["0.7,0.7", "0.4,0.4"])
def test_a_design_for_some_agents_prints_commands_that_run_it(command, shares):
    line = f"design reports.csv --position position --range=-1,11 --shares {shares} --agents 6"
    best, text = command(f"{line} --json"), command(line)
    assert best["simulate_command"] in text and best["place_command"] in text
    simulation = command(best["simulate_command"].removeprefix("capflp") + " --json")
    distance = simulation["achieved"]
    if best["regime"] == "scarce":
        distance = (sum(best["capacities"]) / 6 - distance) * 12
    assert distance == pytest.approx(best["cost"], rel=0.05)
    place = best["place_command"].removeprefix("capflp").replace("FILE", "reports.csv")
    reports = [0, 1, 2, 5, 9, 10]
    assert command(f"{place} --json")["facilities"] == [reports[r - 1] for r in best["ranks"]]


def test_an_objective_is_named_and_explained(command):
    for line in ("design uniform", "simulate uniform --agents 10 --trials 20"):
        line += " --shares 1"
        assert "The cost is the longest distance" in command(f"{line} --objective max")
        plain, by_max = command(f"{line} --json"), command(f"{line} --objective max --json")
        assert by_max.keys() - plain.keys() == {"objective", "cost_meaning"}
        assert by_max["objective"] == "max"
        assert by_max.get("cost", by_max.get("achieved")) > 0.4


def test_a_range_admits_a_distribution_with_no_mean(command):
    line = "cauchy --shares 1 --range=-5,9 --objective max --json"
    assert command(f"design {line}")["cost"] == pytest.approx(7)
    assert command(f"simulate {line} --agents 5 --trials 20")["achieved"] < 14


def test_the_sampler_is_used_and_named(command):
    line = "simulate uniform --shares 0.3 --agents 10 --trials 20 --json"
    plain, by_table = command(line), command(f"{line} --sampler quantile")
    assert command(f"{line} --sampler direct") == plain | {"sampler": "direct"}
    assert by_table["sampler"] == "quantile"
    assert by_table["ratio"] != plain["ratio"]


def test_optimal_can_minimise_one_objective_and_be_judged_by_another(command):
    line = "simulate uniform --shares 1 --agents 5 --trials 20 --mechanism optimal --json"
    assert command(f"{line} --set objective=max")["ratio"] > 1.01
    assert command(f"{line} --objective max")["ratio"] == pytest.approx(1)
    assert command(f"{line} --set objective=max --objective max")["ratio"] == pytest.approx(1)
    assert command(f"{line} --set objective=total --objective max")["ratio"] > 1.01
