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

from capflp import __version__
from capflp.files.atomic import write_whole
from capflp.pipeline.project import PROJECT
from capflp.pipeline.stamps import read_stamp
from capflp.plan import DEFAULT_SAMPLER

_RECORD = Path("results", "provenance.json")


def _git(*arguments: str) -> str | None:
    if not (PROJECT / ".git").exists():
        return None
    try:
        command = ["git", "-C", str(PROJECT), *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return None


def revision() -> str:
    """The code in words: its version, and its commit if that is known."""
    commit = _git("rev-parse", "HEAD") or _installed_commit()
    if commit is None:
        return f"capflp {__version__}, installed with no record of its commit"
    changes = ", with uncommitted changes" if _git("status", "--porcelain") else ""
    return f"capflp {__version__} at commit {commit[:12]}{changes}"


def _installed_commit() -> str | None:
    """An installer records the commit when it installs from a repository's address."""
    origin = metadata.distribution("capflp").read_text("direct_url.json")
    return json.loads(origin or "{}").get("vcs_info", {}).get("commit_id")


def sampling_of(records: Iterable[str]) -> dict[str, list[Any]]:
    """The seeds, numbers of trials and samplers that the built files say they were made with."""
    seeds = set()
    trials = set()
    samplers = set()
    for record in records:
        stamp = read_stamp(record) or {}
        for used in stamp.get("sampling", []):
            seeds.add(used["seed"])
            samplers.add(used.get("sampler", DEFAULT_SAMPLER))
            # A job that caps the config's trials records None.
            if used["trials"] is not None:
                trials.add(used["trials"])
    return {"seed": sorted(seeds), "trials": sorted(trials), "sampler": sorted(samplers)}


def is_mixed(sampling: dict[str, list[Any]]) -> bool:
    return any(len(values) > 1 for values in sampling.values())


def in_words(sampling: dict[str, list[Any]]) -> str:
    seeds = " and ".join(map(str, sampling["seed"]))
    trials = " and ".join(map(str, sampling["trials"]))
    if not seeds:
        return "No simulation has been run."
    if is_mixed(sampling):
        sentence = f"The results are mixed: they come from runs with seed {seeds}"
        if trials:
            sentence += f", and {trials} trials"
    else:
        sentence = f"The results were made with seed {seeds}"
        if trials:
            sentence += f" and {trials} trials"
    if sampling["sampler"] != [DEFAULT_SAMPLER]:
        sentence += f", by the {' and the '.join(sampling['sampler'])} sampler"
    return f"{sentence}."


def record_build(config: dict[str, Any], sampling: dict[str, list[Any]], started: int) -> None:
    """`started` is in nanoseconds. The sampling is the results' own, or None where they differ."""
    agreed = {key: values[0] if len(values) == 1 else None for key, values in sampling.items()}
    required = [line for line in metadata.requires("capflp") or [] if "extra" not in line]
    packages = [re.split(r"[^\w-]", line)[0] for line in required]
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
        "packages": {"capflp": __version__} | {name: metadata.version(name) for name in packages},
        "config": config | agreed,
    }
    _RECORD.parent.mkdir(exist_ok=True)
    write_whole(_RECORD, json.dumps(record, indent=2) + "\n")
