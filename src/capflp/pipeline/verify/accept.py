"""The target `accept`: the build becomes the reviewed copy. What has not changed is not touched."""

from __future__ import annotations

import io
import json
from pathlib import Path
from typing import Any

from PIL import Image, ImageChops

from capflp.files.atomic import write_whole
from capflp.pipeline.config import plans, sampling_in, validated
from capflp.pipeline.report.claims_page import page, read_claims
from capflp.pipeline.report.findings import written_docs
from capflp.pipeline.report.manifest import codecheck
from capflp.pipeline.verify.compare import table_differences
from capflp.pipeline.verify.expected import require_current

_THUMBNAIL = (1100, 1100)
# Of 255. Two machines may smooth an edge, or pick a palette, differently by this much.
_SAME_SHADE = 48


def accept(config: dict[str, Any], numbers: list[str], pictures: list[str]) -> None:
    require_current(config)
    tables = Path("tables", "expected")
    changed = 0
    for file in numbers:
        if _keep_numbers(Path(file)):
            changed += 1
    for file in pictures:
        if _keep_picture(Path(file)):
            changed += 1
    sampling = json.dumps(sampling_in(validated(config)).arguments) + "\n"
    texts = {
        tables / "sampling.json": sampling,
        tables / "claims.md": page(read_claims(tables / "claims.csv")),
    }
    wanted = {*texts, *(_reviewed(Path(file)) for file in [*numbers, *pictures])}
    changed += _delete_all_but(wanted)
    manifest = Path("codecheck.yml")
    exhibits = [exhibit for plan in plans(validated(config)).values() for exhibit in plan.exhibits]
    texts[manifest] = codecheck(exhibits, _text(manifest))
    for path, text in (texts | written_docs(Path())).items():
        if _text(path) != text:
            write_whole(path, text)
            changed += 1
    if changed > 0:
        print(f"accept: changed {changed} files. Review them with git.")
    else:
        print("accept: nothing has changed.")


def _delete_all_but(wanted: set[Path]) -> int:
    """Delete the reviewed files that the build no longer makes. Says how many there were."""
    reviewed = [*Path("tables", "expected").rglob("*"), *Path("figures", "expected").rglob("*")]
    outdated = [path for path in reviewed if path.is_file() and path not in wanted]
    for path in outdated:
        path.unlink()
    return len(outdated)


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8") if path.is_file() else ""


def _reviewed(built: Path) -> Path:
    path = Path(built.parts[0], "expected", *built.parts[1:])
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def _keep_numbers(built: Path) -> bool:
    """Copy a table, unless `verify` would find no difference. Says whether it did."""
    reviewed = _reviewed(built)
    if reviewed.is_file() and not any(table_differences(built, reviewed, resampled=False)):
        return False
    write_whole(reviewed, built.read_bytes())
    return True


def _keep_picture(built: Path) -> bool:
    """Keep a small copy of a figure, unless the old one looks the same. Says whether it did."""
    with Image.open(built) as picture:
        picture.thumbnail(_THUMBNAIL, Image.Resampling.LANCZOS)
        small = picture.convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)
    reviewed = _reviewed(built)
    if reviewed.is_file() and _look_alike(small, reviewed):
        return False
    buffer = io.BytesIO()
    small.save(buffer, "png", optimize=True)
    write_whole(reviewed, buffer.getvalue())
    return True


def _look_alike(picture: Image.Image, file: Path) -> bool:
    try:
        with Image.open(file) as old:
            if old.size != picture.size:
                return False
            difference = ImageChops.difference(old.convert("RGB"), picture.convert("RGB"))
    except OSError:
        return False
    return max(difference.tobytes()) <= _SAME_SHADE
