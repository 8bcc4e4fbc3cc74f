"""A quick start and end for the workflow's many short processes."""

from __future__ import annotations

import atexit
import gc
import sys
from typing import Any


def skip_imports(*packages: str) -> None:
    """Make optional packages look absent, where importing them only slows the start."""
    absent: Any = None
    for package in packages:
        sys.modules.setdefault(package, absent)


def collect_seldom() -> None:
    """Imports make millions of objects that live to the end, and scanning them frees nothing."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
