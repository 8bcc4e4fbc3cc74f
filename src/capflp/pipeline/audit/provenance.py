"""The record of a build, kept outside the tables so that they stay comparable."""

from __future__ import annotations

import json
import platform
import re
import subprocess
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path
from typing import Any

from capflp.files.atomic import write_whole
from capflp.pipeline.project import PROJECT


def _git(*arguments: str) -> str | None:
    if not (PROJECT / ".git").exists():
        return None
    try:
        command = ["git", "-C", str(PROJECT), *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return None


def record_build(config: dict[str, Any], path: str) -> None:
    required = [line for line in metadata.requires("capflp") or [] if "extra" not in line]
    packages = ["capflp", *(re.split(r"[^\w-]", line)[0] for line in required)]
    changes = _git("status", "--porcelain")
    record = {
        "started": datetime.now(UTC).isoformat(timespec="seconds"),
        "seed": config["seed"],
        "commit": _git("rev-parse", "HEAD"),
        "uncommitted_changes": None if changes is None else bool(changes),
        "python": platform.python_version(),
        "platform": f"{platform.system()} {platform.machine()}",
        "packages": {name: metadata.version(name) for name in packages},
        "config": config,
    }
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    write_whole(path, json.dumps(record, indent=2) + "\n")
