"""Writing a file whole or not at all."""

from __future__ import annotations

import os
from pathlib import Path

from capflp.problem import InputError


def write_whole(path: str | Path, content: str | bytes) -> None:
    """Write beside the target and then rename, so that no reader sees half a file."""
    target = Path(path)
    partial = target.parent / f".{target.name}.{os.getpid()}.partial"
    try:
        try:
            partial.write_bytes(content.encode() if isinstance(content, str) else content)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {target}: {error.strerror}.") from None
