"""A claim's check, read from its source file."""

from __future__ import annotations

import ast
from dataclasses import dataclass
from functools import cache

from capflp.pipeline.project import source_file


@dataclass(frozen=True)
class CheckSource:
    """`code` runs from the claim's declaration, which begins at `line`, to its check's end."""

    file: str
    line: int
    code: str
    method: str


def check_source(source: str) -> CheckSource:
    """`source` is `module:function`, as the table of claims has it."""
    module, _, name = source.partition(":")
    file = f"src/{module.replace('.', '/')}.py"
    lines, functions = _parsed(file)
    function = functions[name]
    first = min([function.lineno, *(node.lineno for node in function.decorator_list)])
    code = "\n".join(lines[first - 1 : function.end_lineno])
    return CheckSource(file, first, code, ast.get_docstring(function) or "")


@cache
def _parsed(file: str) -> tuple[list[str], dict[str, ast.FunctionDef]]:
    text = source_file(file).read_text(encoding="utf-8")
    functions = (node for node in ast.parse(text).body if isinstance(node, ast.FunctionDef))
    return text.splitlines(), {function.name: function for function in functions}
