"""Looking into a function that a user wrote: what it is made of, and where it failed."""

from __future__ import annotations

import gc
import sys
import sysconfig
import traceback
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from types import CodeType, FunctionType, MethodType, ModuleType
from typing import Any

_PACKAGE = str(Path(__file__).parent)
_LIBRARIES = tuple(sysconfig.get_path(part) for part in ("stdlib", "purelib", "platlib"))
# A longer container is taken for data, and is not searched for code.
_LONGEST_CONTAINER = 1000
_MOST_VALUES = 100_000


def _is_ours(file: str) -> bool:
    return Path(file).is_relative_to(_PACKAGE)


def _is_users(file: str) -> bool:
    is_library = file.startswith((*_LIBRARIES, "<frozen")) or "site-packages" in file
    return not is_library and not _is_ours(file)


def described(error: BaseException) -> str:
    """The error, with the file and the line of the user's code that raised it."""
    text = f"{type(error).__name__}: {error}"
    frames = traceback.extract_tb(error.__traceback__)
    places = [frame for frame in frames if _is_users(frame.filename)]
    if not places:
        # The user's code may be an installed package too.
        installed = [frame for frame in frames if "site-packages" in frame.filename]
        places = installed[:1]
    if not places or _is_ours(places[-1].filename):
        return text
    return f"{text} ({places[-1].filename}, line {places[-1].lineno})"


@dataclass
class Parts:
    """What a callable reaches outside capflp and the installed libraries.

    `functions` are the user's, `names` the global names and attributes that their code mentions,
    and `values` everything else that it refers to, such as constants and modules.
    """

    functions: list[FunctionType] = field(default_factory=list)
    names: set[str] = field(default_factory=set)
    values: list[Any] = field(default_factory=list)

    @cached_property
    def handling_errors(self) -> set[CodeType]:
        """The user's code that has a `try` or a `with`, and so may swallow an error."""
        codes: list[CodeType] = []
        for function in self.functions:
            codes += _codes_in(function)
        return {code for code in codes if code.co_exceptiontable}


def is_built_in(function: Any) -> bool:
    """Whether this is one of capflp's own functions, perhaps with its parameters bound."""
    while isinstance(function, partial) or hasattr(function, "__wrapped__"):
        if isinstance(function, FunctionType) and not _is_ours(function.__code__.co_filename):
            return False
        function = function.func if isinstance(function, partial) else function.__wrapped__
    return isinstance(function, FunctionType) and _is_ours(function.__code__.co_filename)


def parts_of(callable_: Any) -> Parts:
    """Follow a callable through its wrappers, closures, helpers and the globals that it names."""
    parts = Parts()
    seen: set[tuple[int, int]] = set()
    # Each comes with whether it is the callable itself, which is the user's wherever it lies.
    waiting: list[tuple[Any, bool]] = [(callable_, True)]
    while waiting and len(seen) < _MOST_VALUES:
        value, is_root = waiting.pop()
        # A module is looked at again if the code has mentioned more names since it was last met.
        names_known = len(parts.names) if isinstance(value, ModuleType) else 0
        key = (id(value), names_known)
        if key in seen:
            continue
        seen.add(key)
        parts.values.append(value)
        waiting += [(inner, is_root) for inner in _wrapped_by(value)]
        if isinstance(value, FunctionType):
            file = value.__code__.co_filename
            if _is_users(file) or (is_root and not _is_ours(file)):
                parts.functions.append(value)
                waiting += [(inner, False) for inner in _used_by(value, parts.names)]
        else:
            waiting += [(inner, False) for inner in _held_by(value, parts.names)]
    return parts


def _wrapped_by(value: Any) -> Iterator[Any]:
    """What a partial, a bound method or a decorated function passes its calls on to."""
    if isinstance(value, partial):
        yield value.func
    elif isinstance(value, MethodType):
        yield from (value.__func__, value.__self__)
    elif callable(value) and "__wrapped__" in getattr(value, "__dict__", {}):
        yield value.__wrapped__


def _codes_in(function: FunctionType) -> list[CodeType]:
    """A function's code, and that of the functions and comprehensions inside it."""
    codes = [function.__code__]
    # The list grows as it is read, so code at every depth is reached.
    for code in codes:
        codes += [constant for constant in code.co_consts if isinstance(constant, CodeType)]
    return codes


def _used_by(function: FunctionType, names: set[str]) -> Iterator[Any]:
    """The values that a function refers to. The names in its code are added to `names`."""
    for code in _codes_in(function):
        for constant in code.co_consts:
            if not isinstance(constant, CodeType):
                yield constant
        for name in code.co_names:
            if name in function.__globals__:
                yield function.__globals__[name]
        names.update(code.co_names)
    if function.__defaults__:
        yield from function.__defaults__
    if function.__kwdefaults__:
        yield from function.__kwdefaults__.values()
    for cell in function.__closure__ or ():
        with suppress(ValueError):  # The cell is still empty.
            yield cell.cell_contents


def _held_by(value: Any, names: set[str]) -> list[Any]:
    """Attributes, entries, methods and base classes, but not the insides of a library."""
    if isinstance(value, ModuleType):
        if not _is_users_module(value):
            return []
        return [member for name, member in vars(value).items() if name in names]
    if isinstance(value, type):
        if not _is_users_module(sys.modules.get(value.__module__)):
            return []
        return [*vars(value).values(), *value.__bases__]
    if isinstance(value, list | tuple | set | dict) and len(value) > _LONGEST_CONTAINER:
        return []
    return [type(value), *gc.get_referents(value)]


def _is_users_module(module: ModuleType | None) -> bool:
    # A notebook's module has no file, and one that was loaded from a path may be unlisted.
    if module is None or module.__name__ == "__main__":
        return True
    file = getattr(module, "__file__", None)
    if not file:  # It is built into Python.
        return False
    return _is_users(file)
