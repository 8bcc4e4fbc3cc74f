"""The target `verify`: the build against the reviewed copies in the two `expected/` folders."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from capflp.pipeline.calls import CLAIM_FILES, CLAIMS_PAGE, all_calls
from capflp.pipeline.config import plans, sampling_in, validated
from capflp.pipeline.project import expected_folder
from capflp.pipeline.report.claims_page import page, read_claims, web_page
from capflp.pipeline.report.findings import written_docs
from capflp.pipeline.stamps import why_stale
from capflp.pipeline.verify.compare import STANDARD_ERRORS, differences, table_files

_SHOWN = 60


def require_current(config: dict[str, Any]) -> None:
    """Stop unless every number was made by this code with this config.

    The workflow reruns what is not, but options such as `--touch` can keep it from doing so.
    """
    settings = validated(config)
    for record, call in all_calls(plans(settings), settings.trials).items():
        if reason := why_stale(call, record):
            sys.exit(f"{record} {reason}. Run Snakemake again, with no option that skips jobs.")


def verify(config: dict[str, Any]) -> None:
    require_current(config)
    expected = expected_folder("tables")
    record = expected / "sampling.json"
    if not record.is_file():
        sys.exit(f"verify: {record} is missing, so there is nothing to compare with.")
    reference = json.loads(record.read_text(encoding="utf-8"))
    built = sampling_in(validated(config)).arguments
    resampled = reference != built
    if resampled:
        print(
            f"The expected tables use {_sampling_in_words(reference)}, and this build "
            f"{_sampling_in_words(built)}. Simulated values are compared within "
            f"their sampling error ({STANDARD_ERRORS:g} standard errors), and a simulated verdict "
            "may move to or from undecided."
        )
    figures = expected_folder("figures")
    found = differences(Path("tables"), expected, resampled=resampled)
    in_figures = differences(Path("figures"), figures, resampled=resampled)
    found += [f"figures/{difference}" for difference in in_figures]
    found += _rendering_differences(expected)
    if found:
        print("\n".join(found[:_SHOWN]))
        sys.exit(f"verify: {len(found)} differences from {expected} and {figures}")
    print(
        f"verify: all {len(table_files(expected))} tables match, as do the numbers of "
        f"{len(table_files(figures))} figures and the rendered claims"
    )


def _sampling_in_words(sampling: dict[str, Any]) -> str:
    """A record of the sampling names its sampler only if that is not the default."""
    words = f"seed {sampling['seed']} and {sampling['trials']} trials"
    if "sampler" in sampling:
        words += f" of the {sampling['sampler']} sampler"
    return words


def _rendering_differences(expected: Path) -> Iterator[str]:
    """Each page of claims must be what its table gives. The reviewed pages test the writer."""
    if not (expected / "claims.md").is_file():
        yield "claims.md: built, but not expected"
        return
    table, readable = map(Path, CLAIM_FILES)
    built = read_claims(table)
    pages = {readable: page(built), Path(CLAIMS_PAGE): web_page(built)}
    try:
        pages[expected / "claims.md"] = page(read_claims(expected / "claims.csv"))
        pages |= written_docs(Path())
    except (OSError, KeyError, ValueError) as error:
        yield f"{expected}: the pages of claims cannot be written from it ({error!r})"
    for path, text in pages.items():
        if path.read_text(encoding="utf-8") != text:
            yield f"{path}: differs from what its table of claims gives"
