from pathlib import Path


def test_a_claim_names_the_file_and_the_line_of_its_check(command):
    *_, place = command("claims bayesian/example-2").split()
    file, line = place.rsplit(":", 1)
    assert Path(file).read_text("utf-8").splitlines()[int(line) - 1].startswith("def example_2(")


def test_one_claim_runs_again_to_the_listed_row(command):
    listed = {row["id"]: row for row in command("claims --json")}
    assert command("claims bayesian/theorem-5 --json") == listed["bayesian/theorem-5"]


def test_a_mistyped_claim_gets_the_nearest_id(command):
    assert "Did you mean 'bayesian/theorem-5'" in command("claims bayesian/theorem5", status=2)
