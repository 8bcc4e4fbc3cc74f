import json
import shlex
import sys

import pytest

from capflp.cli import main

REPORTS = "id,position\nf,10\na,0\nc,2\nb,1\ne,9\nd,5\n"
MY_RULE = """
def my_rule(reports, capacities):
    middle = sum(reports) / len(reports)
    return (middle, middle), [int(i >= capacities[0]) for i in range(len(reports))]
"""


@pytest.fixture
def streams(monkeypatch, capsys, tmp_path):
    """Run a command in a folder with two small files, and give its stdout and stderr."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "reports.csv").write_text(REPORTS)
    (tmp_path / "my_rule.py").write_text(MY_RULE)

    def run(line, status=0):
        monkeypatch.setattr(sys, "argv", ["capflp", *shlex.split(line)])
        with pytest.raises(SystemExit) as stop:
            main()
        out, err = capsys.readouterr()
        assert stop.value.code == status, err
        return out, err

    return run


@pytest.fixture
def command(streams):
    """Run a command, and give its error if it is to fail, or else its JSON or its text."""

    def run(line, status=0):
        out, err = streams(line, status)
        if status:
            return err
        return json.loads(out) if "--json" in line else out

    return run
