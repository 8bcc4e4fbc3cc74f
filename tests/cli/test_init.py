import subprocess
import sys

import capflp


def test_help_imports_nothing_heavy():
    code = "import sys, capflp.cli; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


def test_the_version(command):
    assert command("--version") == f"capflp {capflp.__version__}\n"
