"""The indexes of the figures and the tables."""

from __future__ import annotations

from collections.abc import Sequence

from capflp.plan import Exhibit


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
