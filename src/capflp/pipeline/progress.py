"""One line for each finished job, in place of Snakemake's dozen. Its log file keeps them all."""

from __future__ import annotations

import logging
from typing import Any

# What the line of progress replaces. Anything else, such as a failure, is shown in full.
_REPLACED_EVENTS = {"job_info", "job_started", "job_finished", "group_info", "progress"}
_REPLACED_TEXTS = ("Select jobs to execute", "Moving output file", "Symlinking output file")
_MANY_OUTPUTS = 10


class _Progress(logging.Filter):
    def __init__(self, stream: Any) -> None:
        super().__init__()
        self._stream = stream
        self._names: dict[Any, str] = {}
        self._finished = ""

    def filter(self, record: logging.LogRecord) -> bool:
        event = str(getattr(record, "event", ""))
        facts = vars(record)
        if event == "job_info":
            self._names[facts.get("jobid")] = _job_name(facts)
        elif event == "job_finished":
            self._finished = self._names.get(facts.get("job_id"), "")
        elif event == "progress":
            line = f"[{facts.get('done')}/{facts.get('total')}] {self._finished}"
            print(line, file=self._stream, flush=True)
        return event not in _REPLACED_EVENTS and not str(record.msg).startswith(_REPLACED_TEXTS)


def _job_name(facts: dict[str, Any]) -> str:
    """A job's first output, or its rule if it writes nothing or many files."""
    outputs = list(facts.get("output") or [])
    if not outputs or len(outputs) >= _MANY_OUTPUTS:
        return facts.get("rule_name", "")
    # Snakemake adds a remark in brackets, such as "(cached)".
    return str(outputs[0]).split(" (")[0]


def hide_cache_hints(logger: logging.Logger) -> None:
    """Snakemake says of each rule that it could be cached. The docs say so once."""
    logger.addFilter(lambda record: "is eligible for caching" not in str(record.msg))


def show_progress(logger: logging.Logger) -> None:
    """Shorten what Snakemake prints to the terminal, unless it was asked to be verbose."""
    if logger.isEnabledFor(logging.DEBUG):
        return
    for handler in logger.handlers:
        if isinstance(handler, logging.StreamHandler) and not hasattr(handler, "baseFilename"):
            handler.addFilter(_Progress(handler.stream))
