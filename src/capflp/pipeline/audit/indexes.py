"""Lists of the workflow's outputs: an index for people, and a CODECHECK manifest."""

from __future__ import annotations

from collections.abc import Sequence

import yaml

from capflp.plan import Exhibit

CLAIM_FILES = ["tables/claims.csv", "tables/claims.md"]


def index(exhibits: Sequence[Exhibit], kind: str) -> str:
    """The page that leads from a paper's number to the file, the notebook and the command."""
    lines = [f"# {kind.capitalize()}s", ""]
    if kind == "table":
        lines += ["The verdicts are in [claims.md](claims.md) and [claims.csv](claims.csv).", ""]
    lines += ["| Paper | Shows | Files | Notebook | Command |", "|---|---|---|---|---|"]
    for exhibit in exhibits:
        if exhibit.kind == kind:
            files = [*exhibit.files, *exhibit.extras]
            links = ", ".join(_link(file, kind) for file in files)
            lines.append(
                f"| `{exhibit.paper}` | {exhibit.title} | {links} | "
                f"{_link(exhibit.stem + '.ipynb', kind)} | "
                f"`./run snakemake --cores 2 {exhibit.files[0]}` |"
            )
    return "\n".join(lines) + "\n"


def _link(path: str, kind: str) -> str:
    return f"[{path.rstrip('/').rpartition('/')[2]}]({path.removeprefix(f'{kind}s/')})"


def codecheck(exhibits: Sequence[Exhibit]) -> str:
    manifest = [{"file": CLAIM_FILES[0], "comment": "The verdict on every claim"}]
    manifest += [{"file": e.files[0], "comment": f"{e.paper}: {e.title}"} for e in exhibits]
    content = {"version": "https://codecheck.org.uk/spec/config/1.0/", "manifest": manifest}
    header = "---\n# Written from the workflow's targets by `./run snakemake --cores 8 accept`.\n"
    return header + yaml.safe_dump(content, sort_keys=False, allow_unicode=True, width=100)
