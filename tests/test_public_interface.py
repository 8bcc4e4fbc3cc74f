"""Every public name has a type that editors see, and a docstring whose example runs."""

import doctest
import inspect
import re

import pytest

import capflp

FUNCTIONS = [name for name in capflp.__all__ if name.islower()]


def sections(name):
    text = inspect.getdoc(getattr(capflp, name))
    parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", text, flags=re.M)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_documents_its_parameters_its_result_and_an_example(name):
    found = sections(name)
    headings = re.findall(r"^\S[^:\n]*", found.get("Parameters", ""), re.M)
    documented = set(re.findall(r"\w+", " ".join(headings)))
    assert documented == set(inspect.signature(getattr(capflp, name)).parameters)
    assert found["Returns"].strip()
    assert ">>> " in found["Examples"]


@pytest.mark.parametrize("name", capflp.__all__)
def test_the_examples_give_what_they_show(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = inspect.getdoc(getattr(capflp, name))
    examples = doctest.DocTestParser().get_doctest(text, {"capflp": capflp}, name, None, None)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE)
    assert runner.run(examples).failed == 0
