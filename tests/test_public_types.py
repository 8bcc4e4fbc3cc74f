"""Editors and type checkers see the real types, and users can import every one that they meet."""

import inspect
import os
import re
import subprocess
import sys
import typing
from pathlib import Path

import pytest
from matplotlib.figure import Figure

import capflp
from capflp.proofs.stability import Block

CLASSES = [name for name in capflp.__all__ if inspect.isclass(getattr(capflp, name))]
FUNCTIONS = [name for name in capflp.__all__ if name.islower()]


def fields_of(name):
    """The annotation of each public field and property of a public class, inherited ones too."""
    kind = getattr(capflp, name)
    fields = typing.get_type_hints(kind)
    for field, member in inspect.getmembers(kind):
        if isinstance(member, property) and not field.startswith("_"):
            fields[field] = typing.get_type_hints(member.fget)["return"]
    return {field: hint for field, hint in fields.items() if not field.startswith("_")}


def our_classes_in(annotation):
    # The parameters of a Callable come as a list.
    parts = annotation if isinstance(annotation, list) else typing.get_args(annotation)
    found = set()
    for part in parts:
        found |= our_classes_in(part)
    if inspect.isclass(annotation) and annotation.__module__.startswith("capflp."):
        found.add(annotation)
    return found


def not_exported(annotations):
    exported = {getattr(capflp, name) for name in CLASSES}
    return our_classes_in(list(annotations)) - exported


def returned_by(name):
    """A function's return annotation, with the names that are imported for mypy alone."""
    function = inspect.unwrap(getattr(capflp, name))
    annotation = function.__annotations__["return"]
    if not isinstance(annotation, str):
        return annotation
    return eval(annotation, {"Figure": Figure, **function.__globals__})


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_returns_only_classes_that_are_exported(name):
    assert not_exported([returned_by(name)]) == set()


@pytest.mark.parametrize("name", CLASSES)
def test_a_class_holds_only_classes_that_are_exported(name):
    assert not_exported(fields_of(name).values()) == set()


def test_a_private_class_is_noticed_at_any_depth():
    assert not_exported([tuple[capflp.Outcome, list[Block] | None]]) == {Block}


# What mypy must make of a few calls, as a user would write them.
RESULTS = {
    'capflp.design("uniform", [0.3]).cost': "float",
    "capflp.worst_case(9, [5, 3], [2, 9]).ratio": "fractions.Fraction",
    'capflp.check("median", 3, [3]).strategyproof.holds': "bool",
    'capflp.worst_ratio("median", 3, [3]).value': "fractions.Fraction | None",
    # A mechanism may return its sites alone.
    "capflp.check(lambda x, seats: [x[0]], 3, [3]).anonymous.holds": "bool",
    "capflp.worst_ratio(lambda x, seats: [x[0]], 3, [3]).value": "fractions.Fraction | None",
    "capflp.best_percentile(9, [3, 2])[0]": "tuple[int, ...]",
    'capflp.mechanism("median")([0, 1], [2])': "capflp.problem.Outcome",
}
# Each mistake, and the code of the error that it must get.
MISTAKES = {
    'capflp.desgin("uniform", [0.3])': "attr-defined",
    'capflp.worst_case("nine", [5, 3], [2, 9])': "arg-type",
    'capflp.greedy_equilibrium(["left", "right"], [0.5], [1])': "arg-type",
    "capflp.worst_case(9, [5, 3], [2, 9]).ration": "attr-defined",
}
# Of the libraries, mypy reads only those that public signatures name. That saves most of its time.
MYPY_CONFIG = """
[mypy]
ignore_missing_imports = True
follow_imports = skip

[mypy-capflp.*,numpy.*,matplotlib.figure,matplotlib.axes.*]
follow_imports = normal
ignore_errors = True
"""


def field_expressions():
    """An expression for each field of each public class, on a variable named `a_<class>`."""
    for name in CLASSES:
        for field in fields_of(name):
            if typing.is_typeddict(getattr(capflp, name)):
                yield f'a_{name}["{field}"]'
            else:
                yield f"a_{name}.{field}"


def run_mypy(lines, folder):
    """The revealed type of each line that has one, and the error code of each that has an error."""
    (folder / "program.py").write_text("\n".join(lines) + "\n")
    # An editable install hides the package from mypy, so it is told where to look.
    source = Path(capflp.__file__).parents[1]
    environment = dict(os.environ)
    if source.name == "src":
        environment["MYPYPATH"] = str(source)
    (folder / "mypy.ini").write_text(MYPY_CONFIG)
    done = subprocess.run(
        [sys.executable, "-m", "mypy", "program.py"],
        cwd=folder,
        env=environment,
        capture_output=True,
        text=True,
    )
    assert "program.py" in done.stdout, done.stdout + done.stderr
    types, errors = {}, {}
    for number, text in re.findall(r':(\d+): note: Revealed type is "(.*)"', done.stdout):
        types[lines[int(number) - 1]] = text.replace("builtins.", "")
    for number, code in re.findall(r":(\d+): error: .*\[([\w-]+)\]$", done.stdout, re.M):
        errors[lines[int(number) - 1]] = code
    return types, errors


@pytest.mark.slow
def test_mypy_sees_the_real_types_and_catches_mistakes(tmp_path):
    expressions = [f"capflp.{name}" for name in capflp.__all__]
    expressions += [*field_expressions(), *RESULTS]
    lines = ["import capflp"]
    lines += [f"a_{name}: capflp.{name}" for name in CLASSES]
    lines += [f"reveal_type({expression})" for expression in expressions]
    lines += MISTAKES

    types, errors = run_mypy(lines, tmp_path)

    assert errors == MISTAKES
    type_of = {expression: types[f"reveal_type({expression})"] for expression in expressions}
    untyped = [
        expression
        for expression, text in type_of.items()
        if text == "Any" or text.endswith("-> Any")
    ]
    assert untyped == []
    assert {expression: type_of[expression] for expression in RESULTS} == RESULTS
