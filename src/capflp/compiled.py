"""The one way in which kernels are compiled."""

from __future__ import annotations

import contextlib
import fcntl
import inspect
import threading
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numba

try:
    from numba.core.compiler_lock import global_compiler_lock
except ImportError:
    global_compiler_lock = None  # type: ignore[assignment]

_held = threading.local()


@contextlib.contextmanager
def _alone(source: str) -> Iterator[None]:
    """Lets one process at a time compile a file's kernels: Numba's cache index has no lock."""
    if getattr(_held, "lock", False):
        # This thread is compiling a kernel that calls another, and has the lock already.
        yield
        return
    with Path(source).open("rb") as file:
        # Some network file systems have no locks.
        with contextlib.suppress(OSError):
            fcntl.flock(file, fcntl.LOCK_EX)
        _held.lock = True
        try:
            yield
        finally:
            _held.lock = False


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile on first use, release the GIL, and cache on disk if a folder is writable.

    Numba's cache misses an edit to a callee in another file, so kernels that call each other
    must share a file.
    """
    try:
        dispatcher: Any = numba.njit(cache=True, nogil=True)(function)
    except RuntimeError:  # Numba found no folder to cache in.
        return numba.njit(nogil=True)(function)
    # The lock rests on Numba's internals. If they have changed, kernels compile without it.
    if global_compiler_lock is not None:
        with contextlib.suppress(AttributeError):
            dispatcher.compile = _alone_while(dispatcher.compile, inspect.getfile(function))
    return dispatcher


def _alone_while(compile_: Callable[..., Any], source: str) -> Callable[..., Any]:
    """Numba's `compile`, run while no other process compiles a kernel of this source file."""

    def locked(*arguments: Any, **options: Any) -> Any:
        with global_compiler_lock, _alone(source):
            return compile_(*arguments, **options)

    return locked
