"""Where the workflow, the notebooks and the reference tables are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# Inside the package in a wheel, and two folders up in a checkout.
PROJECT = PACKAGE / "project" if (PACKAGE / "project").is_dir() else PACKAGE.parents[1]
_IS_CHECKOUT = (PROJECT / "src").is_dir()


def expected_folder(kind: str) -> Path:
    """The reviewed `tables` or `figures`: the current folder's if it has any, else capflp's own."""
    own = Path(kind, "expected")
    return own if Path("tables", "expected").is_dir() else PROJECT / own


def source_file(name: str) -> Path:
    """A file by its path in the repository. A wheel keeps the package outside the project."""
    in_package = name.removeprefix("src/capflp/")
    return PROJECT / name if in_package == name else PACKAGE / in_package


def command_for(target: str) -> str:
    """The command that builds a file, in a checkout or from an installed capflp."""
    snakemake = "./run snakemake" if _IS_CHECKOUT else "capflp replicate"
    return f"{snakemake} --cores 2 {target}"


def command_for_claim(claim_id: str) -> str:
    """The command that runs one claim's check again."""
    capflp = "./run capflp" if _IS_CHECKOUT else "capflp"
    return f"{capflp} claims {claim_id}"
