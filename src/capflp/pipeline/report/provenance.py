"""The record of a build, kept outside the tables so that they stay comparable."""

from __future__ import annotations

import json
import platform
import re
import subprocess
from collections.abc import Iterable
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path
from typing import Any

from capflp.files.atomic import write_whole
from capflp.pipeline.project import PROJECT
from capflp.pipeline.stamps import read_stamp

_RECORD = Path("results", "provenance.json")


def _git(*arguments: str) -> str | None:
    if not (PROJECT / ".git").exists():
        return None
    try:
        command = ["git", "-C", str(PROJECT), *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return None


def sampling_of(records: Iterable[str]) -> dict[str, list[int]]:
    """The seeds and the numbers of trials that the built files say they were made with."""
    used = [each for record in records for each in (read_stamp(record) or {}).get("sampling", [])]
    return {key: sorted({each[key] for each in used} - {None}) for key in ("seed", "trials")}


def is_mixed(sampling: dict[str, list[int]]) -> bool:
    return any(len(values) > 1 for values in sampling.values())


def in_words(sampling: dict[str, list[int]]) -> str:
    seeds, trials = (" and ".join(map(str, sampling[key])) for key in ("seed", "trials"))
    if not seeds:
        return "No simulation has been run."
    if is_mixed(sampling):
        return f"The results are mixed: they come from runs with seed {seeds}, and {trials} trials."
    if not trials:
        return f"The results were made with seed {seeds}."
    return f"The results were made with seed {seeds} and {trials} trials."


def record_build(config: dict[str, Any], sampling: dict[str, list[int]], started: int) -> None:
    """`started` is in nanoseconds. Seed and trials are the results', or None unless they agree."""
    agreed = {key: values[0] if len(values) == 1 else None for key, values in sampling.items()}
    required = [line for line in metadata.requires("capflp") or [] if "extra" not in line]
    packages = ["capflp", *(re.split(r"[^\w-]", line)[0] for line in required)]
    changes = _git("status", "--porcelain")
    record = {
        "started": datetime.fromtimestamp(started / 1e9, UTC).isoformat(timespec="seconds"),
        **agreed,
        "mixed": is_mixed(sampling),
        "sampling": sampling,
        "commit": _git("rev-parse", "HEAD"),
        "uncommitted_changes": None if changes is None else bool(changes),
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
        "packages": {name: metadata.version(name) for name in packages},
        "config": config | agreed,
    }
    _RECORD.parent.mkdir(exist_ok=True)
    write_whole(_RECORD, json.dumps(record, indent=2) + "\n")
