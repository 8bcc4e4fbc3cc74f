"""The folder `site/`, which a build replaces whole. Snakemake imports this at each start."""

from __future__ import annotations

import shutil
from pathlib import Path

from capflp.problem import InputError

SITE = Path("site")
FRONT_PAGE = SITE / "index.html"
_MARK = "made-by-capflp.txt"


def require_ours() -> None:
    """Other tools write to `site/` too, and their files must not be lost."""
    if not SITE.exists() or (SITE / _MARK).is_file():
        return
    if SITE.is_file() or any(not file.name.startswith(".") for file in SITE.iterdir()):
        raise InputError(
            f"{SITE.absolute()} was not made by capflp, and building the site would replace it. "
            "Move it, or run in another folder."
        )


def replace_with(pages: Path) -> None:
    require_ours()
    (pages / _MARK).write_text("Each build of capflp's site replaces this folder.\n")
    if SITE.exists():
        shutil.rmtree(SITE)
    shutil.move(pages, SITE)
