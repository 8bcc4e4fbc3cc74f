import nbformat
import pytest
from jupyter_client.kernelspec import KernelSpec

from capflp.pipeline.execute import execute
from capflp.pipeline.kernel_manager import OwnKernel

pytestmark = pytest.mark.slow


@pytest.fixture
def notebook(tmp_path, monkeypatch):
    # What `execute` does to its process must not reach other tests.
    monkeypatch.setattr("capflp.pipeline.execute.skip_slow_imports", lambda: None)
    for name in ("IPYTHONDIR", "MATPLOTLIBRC", "MPLBACKEND"):
        monkeypatch.setenv(name, "")
    cells = [nbformat.v4.new_code_cell(f"print({number})") for number in range(3)]
    kernel = {"name": "python3", "language": "python", "display_name": "Python"}
    path = tmp_path / "counting.ipynb"
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)
    return path


def test_each_cell_gets_its_own_output_from_the_first(notebook):
    executed = notebook.with_name("executed.ipynb")
    execute(notebook, executed, {})
    cells = nbformat.read(executed, as_version=4).cells
    assert [[output.text for output in cell.outputs] for cell in cells] == [
        ["0\n"],
        ["1\n"],
        ["2\n"],
    ]


def test_a_kernel_that_dies_as_it_starts_is_not_waited_for(notebook, monkeypatch):
    monkeypatch.setattr(OwnKernel, "kernel_spec", KernelSpec(argv=["false"], language="python"))
    with pytest.raises(RuntimeError, match="died"):
        execute(notebook, notebook.with_name("executed.ipynb"), {})
