"""Notices an error that a user's function catches while it runs on symbols.

A library may refuse symbols before they can signal. If the function then takes its `except` branch,
the symbolic run follows code that numbers would not.
"""

from __future__ import annotations

import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from types import CodeType, FrameType
from typing import Any

from capflp.axioms.solving import OutOfReachError

# These depend on values and not on types, so numbers raise them on the same path.
_ORDINARY = (LookupError, StopIteration, GeneratorExit, ZeroDivisionError, ImportError)


@contextmanager
def no_error_caught(watched: Collection[CodeType]) -> Iterator[None]:
    """Raise OutOfReachError at the end if an error passed through this code and was swallowed."""
    errors: list[type] = []

    def on_event(frame: FrameType, event: str, argument: Any) -> Any:
        if event == "exception":
            kind, _, _ = argument
            if not issubclass(kind, _ORDINARY):
                errors.append(kind)
        return on_event

    def on_call(frame: FrameType, event: str, argument: Any) -> Any:
        if frame.f_code not in watched:
            return None
        frame.f_trace_lines = False
        return on_event

    before = sys.gettrace()
    if watched:
        sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(before)
    if errors:
        raise OutOfReachError(f"it caught a {errors[0].__name__} on symbols")
