"""Writing a file whole or not at all."""

from __future__ import annotations

import errno
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from capflp.problem import InputError

_STANDARD_OUTPUT = 1
_NAMES_OF_STREAMS = ("/dev/std", "/dev/fd/", "/proc/self/fd/")


def write_whole(path: str | Path, content: str | bytes) -> None:
    """Write beside the target and then rename, so that no reader sees half a file.

    A link is replaced and not written through. The workflow needs that, since its outputs may be
    links into a shared cache.
    """
    target = Path(path)
    with _errors_naming(target), _partial_beside(target) as partial:
        partial.write_bytes(_as_bytes(content))
        partial.replace(target)


def write_output(path: str | Path, content: str | bytes) -> None:
    """Write a file that a user named. If that fails, an existing file keeps its content.

    The file keeps its mode, its owner and its links. A pipe or a device is written to, and "-" is
    standard output.
    """
    data, target = _as_bytes(content), Path(path)
    with _errors_naming(target):
        if is_standard_output(path):
            sys.stdout.flush()
            sys.stdout.buffer.write(data)
            sys.stdout.buffer.flush()
        elif _is_stream(target):
            with target.open("ab") as stream:
                stream.write(data)
        elif not _exists(target):
            # A link may point to a file that is not there yet.
            with _partial_beside(target.resolve()) as partial:
                partial.write_bytes(data)
                partial.replace(target.resolve())
        elif not os.access(target, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        elif target.stat().st_nlink > 1 or not _replaced(target.resolve(), data):
            _overwrite(target, data)


def is_standard_output(path: str | Path) -> bool:
    """Whether this is "-", or another name for standard output such as /dev/stdout."""
    if path == "-":
        return True
    try:
        is_same = os.path.samestat(Path(path).stat(), os.fstat(_STANDARD_OUTPUT))
    except OSError:
        return False
    return is_same and str(path) != os.devnull


def _as_bytes(content: str | bytes) -> bytes:
    return content.encode() if isinstance(content, str) else content


@contextmanager
def _errors_naming(target: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        # The reader has had enough, as `head` does. The command line ends quietly on this.
        raise
    except OSError as error:
        raise InputError(f"Cannot write {target}: {error.strerror}.") from None


@contextmanager
def _partial_beside(target: Path) -> Iterator[Path]:
    partial = target.parent / f".{target.name}.{os.getpid()}.partial"
    try:
        yield partial
    finally:
        partial.unlink(missing_ok=True)


def _exists(target: Path) -> bool:
    """Unlike `Path.exists`, this lets a loop of links be the error that it is."""
    try:
        target.stat()
    except FileNotFoundError:
        return False
    return True


def _is_stream(target: Path) -> bool:
    return str(target).startswith(_NAMES_OF_STREAMS) or (_exists(target) and not target.is_file())


def _replaced(target: Path, data: bytes) -> bool:
    """Rename a new file with the same mode and owner over the target, if that is permitted."""
    old = target.stat()
    with _partial_beside(target) as partial:
        try:
            partial.touch(mode=0o600)
            new = partial.stat()
            if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
                os.chown(partial, old.st_uid, old.st_gid)
            shutil.copystat(target, partial)
        except PermissionError:
            return False
        partial.write_bytes(data)
        partial.replace(target)
    return True


def _overwrite(target: Path, data: bytes) -> None:
    """Write in place. The file is cut only at the end, so its old content always fits back."""
    before = target.read_bytes()
    try:
        _write_from_start(target, data)
    except BaseException:
        _write_from_start(target, before)
        raise


def _write_from_start(target: Path, data: bytes) -> None:
    with target.open("r+b") as file:
        file.write(data)
        file.truncate()
