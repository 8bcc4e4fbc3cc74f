import subprocess
import sys
from types import SimpleNamespace

import nbformat
import pytest

from capflp import compiled
from capflp.pipeline import kernel

PROBE = """
import sys, psutil
kernel = psutil.Process()
print(sys.executable, kernel.net_connections("inet") + kernel.parent().net_connections("inet"))
"""


@pytest.mark.slow
def test_the_kernel_is_our_interpreter_and_opens_no_port(tmp_path):
    spec = {"name": "python3", "display_name": "Python 3", "language": "python"}
    cells = [nbformat.v4.new_code_cell(PROBE)]
    nbformat.write(
        nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": spec}), tmp_path / "a.ipynb"
    )
    command = [
        "-m",
        "capflp.pipeline.execute",
        '{"parameters": {}}',
        "a.ipynb",
        "b.ipynb",
        "c.ipynb",
    ]
    subprocess.run([sys.executable, *command], cwd=tmp_path, check=True)
    executed = nbformat.read(tmp_path / "c.ipynb", as_version=4)
    assert executed.cells[0].outputs[0].text.strip() == f"{sys.executable} []"


def test_the_patches_give_way_when_the_internals_change(monkeypatch):
    changed = SimpleNamespace(IOPubThread=object)
    kernel._close_the_pipe(changed)
    assert changed.IOPubThread is object
    monkeypatch.setattr(compiled.numba, "njit", lambda **options: lambda function: function)
    assert compiled.kernel(lambda x: 2 * x)(21) == 42
