"""A module behaves alike in a fork of the server and in a process of its own."""

import os
import subprocess
import sys
import time

import psutil
import pytest

JOB = """
import os, sys, time
print(sys.argv[1:], os.environ["WORD"], os.path.basename(os.getcwd()), "pandas" in sys.modules)
print("capflp.problem" in sys.modules, os.getpid(), flush=True)
import capflp.problem
if sys.argv[1] == "crash":
    os.abort()
if sys.argv[1] == "wait":
    time.sleep(600)
if sys.argv[1] == "raise":
    raise KeyError("lost")
sys.exit({"done": None, "three": 3, "text": "a reason"}[sys.argv[1]])
"""
SERVER = """
import os
from capflp.pipeline import warm_server
warm_server.start()
print(os.environ["CAPFLP_WARM_SERVER"], flush=True)
input()
"""
pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform != "linux", reason="needs fork")]
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("job")
    (folder / "job.py").write_text(JOB)
    return folder


@pytest.fixture(scope="module")
def address(folder):
    owner = subprocess.Popen(
        [sys.executable, "-c", SERVER], cwd=folder, stdin=subprocess.PIPE, **PIPES
    )
    path = owner.stdout.readline().strip()
    yield path
    owner.communicate("\n")
    assert owner.returncode == 0 and not os.path.lexists(path)


def started(folder, address, what):
    command = [sys.executable, "-m", "capflp.pipeline.warm", "job", what]
    environment = os.environ | {"CAPFLP_WARM_SERVER": address, "WORD": "été"}
    return subprocess.Popen(command, cwd=folder, env=environment, **PIPES)


@pytest.mark.parametrize("is_served", [True, False])
@pytest.mark.parametrize(
    ("what", "status", "error"),
    [("done", 0, ""), ("three", 3, ""), ("text", 1, "a reason"), ("raise", 1, "KeyError: 'lost'")],
)
def test_a_job_has_its_arguments_streams_and_status(
    folder, address, is_served, what, status, error
):
    job = started(folder, address if is_served else str(folder / "no-server"), what)
    out, err = job.communicate()
    assert out.startswith(f"['{what}'] été {folder.name} {is_served}\nFalse")
    assert job.returncode == status and err.strip().endswith(error)


def test_a_crash_fails_the_job(folder, address):
    job = started(folder, address, "crash")
    assert "killed or crashed" in job.communicate()[1] and job.returncode == 1


def test_killing_the_client_ends_the_job(folder, address):
    job = started(folder, address, "wait")
    job.stdout.readline()
    fork = psutil.Process(int(job.stdout.readline().split()[1]))
    job.kill()
    job.communicate()
    while fork.is_running() and fork.status() != psutil.STATUS_ZOMBIE:
        time.sleep(0.05)
    assert fork.pid != job.pid
