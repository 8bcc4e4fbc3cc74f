"""A quick start and end for the workflow's many short processes."""

from __future__ import annotations

import atexit
import gc
import os
import sys
import tempfile
from typing import Any

# A formatter, a checker of web addresses, a debugger and a completer, which no job needs.
_SLOW_OPTIONAL_PACKAGES = ("black", "rfc3987_syntax", "debugpy", "jedi")
# A socket's path is limited to about 100 bytes, which a long TMPDIR would exceed.
_LONGEST_SOCKET_FOLDER = 60


def folder_for_sockets() -> str:
    folder = tempfile.gettempdir()
    return folder if len(folder) < _LONGEST_SOCKET_FOLDER else os.sep + "tmp"


def skip_slow_imports() -> None:
    """Make some optional packages look absent, since importing them only slows the start."""
    absent: Any = None
    for package in _SLOW_OPTIONAL_PACKAGES:
        sys.modules.setdefault(package, absent)


def collect_seldom() -> None:
    """Imports make millions of objects that live to the end, and scanning them frees nothing."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)


def drop_default_rate_limit(scheduler: Any) -> None:
    """Lift Snakemake's default of 100 jobs a second, which a build never nears.

    While there is a limit, each finished job leaves a timer that wakes the scheduler every second
    from then on. A limit that the user chose stays, as does one in a scheduler of another shape.
    Call this in `onstart`: while the rules are read there is no scheduler yet.
    """
    limiter = getattr(scheduler, "job_rate_limiter", None)
    if (getattr(limiter, "max_jobs", None), getattr(limiter, "timespan", None)) == (100, 1):
        scheduler.job_rate_limiter = None
