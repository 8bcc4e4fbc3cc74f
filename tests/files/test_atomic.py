import os
import resource
import stat

import pytest

from capflp.files.atomic import write_output, write_whole
from capflp.problem import InputError


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "old.csv"
    path.write_text("the old text")
    return path


def test_the_workflow_replaces_a_link_and_spares_its_target(tmp_path, old):
    (tmp_path / "link").symlink_to(old)
    write_whole(tmp_path / "link", "new")
    assert ((tmp_path / "link").read_text(), old.read_text()) == ("new", "the old text")


def test_an_output_keeps_its_mode(old):
    old.chmod(0o640)
    write_output(old, "new")
    assert (old.read_text(), stat.S_IMODE(old.stat().st_mode)) == ("new", 0o640)


@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_an_output_keeps_its_link(tmp_path, old, link):
    link(old, tmp_path / "link")
    write_output(tmp_path / "link", "new")
    assert old.read_text() == "new"
    assert (tmp_path / "link").samefile(old)


def test_a_link_to_nothing_gets_its_target(tmp_path):
    (tmp_path / "link").symlink_to("later.csv")
    write_output(tmp_path / "link", "new")
    assert (tmp_path / "later.csv").read_text() == "new"


def test_a_pipe_is_written_to(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_output(tmp_path / "pipe", "new")
    received = os.read(reader, 10)
    os.close(reader)
    assert received == b"new"


@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_standard_output_is_written_to(capfd, name):
    print("before")
    write_output(name, "new")
    assert capfd.readouterr().out == "before\nnew"


@pytest.mark.parametrize("has_hard_link", [False, True])
def test_nothing_is_lost_when_the_space_runs_out(tmp_path, old, has_hard_link):
    if has_hard_link:
        os.link(old, tmp_path / "link")
    files = set(tmp_path.iterdir())
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with pytest.raises(InputError, match="Cannot write"):
            write_output(old, "x" * 1000)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (old.read_text(), set(tmp_path.iterdir())) == ("the old text", files)
