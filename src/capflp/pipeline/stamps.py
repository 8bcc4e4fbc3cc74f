"""What made a file: the call, the code's fingerprint, and the checksums of what it read.

A result holds its stamp, and a table or figure has one in a record beside it. So whether a file
is current can be told from the files alone, wherever they have been copied or restored from.
"""

from __future__ import annotations

import hashlib
import json
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeAlias

from capflp.files.atomic import write_whole
from capflp.pipeline.fingerprint import fresh_fingerprint, source_files
from capflp.pipeline.project import PROJECT
from capflp.problem import InputError

# `modules` and `code` are a call's imports and their fingerprint. `reads` are the built files that
# it reads, and `sources` the project's own. `writes` and `record` are for a table or a figure.
Call: TypeAlias = dict[str, Any]
Stamp: TypeAlias = dict[str, Any]

# When Snakemake took the fingerprints, in nanoseconds.
STARTED = "CAPFLP_STARTED"


def checksum(path: Path) -> str | None:
    """The SHA-256 of a file, or of a folder's files and their names. None if it is missing."""
    if path.is_dir():
        files = sorted(file for file in path.iterdir() if not file.name.startswith("."))
        listing = [(file.name, checksum(file)) for file in files]
        return hashlib.sha256(json.dumps(listing).encode()).hexdigest()
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None


def _input_checksums(call: Call) -> dict[str, str | None]:
    built = {file: checksum(Path(file)) for file in call["reads"]}
    return built | {file: checksum(PROJECT / file) for file in call["sources"]}


def _output_checksums(call: Call) -> dict[str, str | None]:
    return {file: checksum(Path(file)) for file in call.get("writes", [])}


def read_stamp(path: str | Path) -> Stamp | None:
    """The stamp in a result or a record. A result of format 1 has none."""
    try:
        return json.loads(Path(path).read_bytes())["made_by"]
    except (OSError, ValueError, KeyError, TypeError):
        return None


def is_cut(path: str) -> bool:
    """Whether the file is there, but is not whole JSON."""
    try:
        json.loads(Path(path).read_bytes())
    except OSError:
        return False
    except ValueError:
        return True
    return False


def _sampling(call: Call) -> list[dict[str, int | str | None]]:
    """Each seed, number of trials and sampler behind a call, its inputs' included."""
    found = [call["sampling"]] if call.get("sampling") else []
    for file in call["reads"]:
        stamp = read_stamp(file) or {}
        found += [each for each in stamp.get("sampling", []) if each not in found]
    return found


@contextmanager
def stamping(call: Call) -> Iterator[Stamp]:
    """The stamp for the work in this block, which fails if its code is edited meanwhile."""
    started = int(os.environ.get(STARTED, time.time_ns()))
    yield {"call": call, "inputs": _input_checksums(call), "sampling": _sampling(call)}
    code = fresh_fingerprint(call["modules"])
    files = [*source_files(call["modules"]), *(PROJECT / file for file in call["sources"])]
    edited = [str(file) for file in files if _last_change(file) > started]
    if edited or code != call["code"]:
        raise InputError(
            f"{edited[0] if edited else 'The code'} changed during the run, so this job's result "
            "cannot be traced to it and was not kept. Run Snakemake again."
        )


def _last_change(file: Path) -> int:
    """Restoring a file can put its old time back, but not the time of its last change of status."""
    status = file.stat()
    # An installer that links to the same file from elsewhere changes its status too.
    if status.st_nlink > 1:
        return min(status.st_mtime_ns, status.st_ctime_ns)
    return status.st_ctime_ns


@contextmanager
def recording(call: Call) -> Iterator[None]:
    """Stamp the files that this block writes, if the call names a `record` for them."""
    if "record" not in call:
        yield
        return
    with stamping(call) as stamp:
        yield
    record = {"made_by": stamp | {"outputs": _output_checksums(call)}}
    write_whole(call["record"], json.dumps(record, indent=1) + "\n")


def why_stale(call: Call, record: str) -> str | None:
    """How the file that holds a stamp differs from what this call would make, if it does."""
    stamp = read_stamp(record)
    if stamp is None:
        return "does not say what made it"
    if stamp["call"]["code"] != call["code"]:
        return "was made by other code"
    if stamp["call"] != call:
        return "was made with other settings"
    for file, current in _input_checksums(call).items():
        if stamp["inputs"].get(file) != current:
            return f"was made from another {file}"
    for file, current in _output_checksums(call).items():
        if stamp["outputs"].get(file) != current:
            return f"records another {file}"
    return None
