"""Where the workflow, the notebooks and the reference tables are."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
# Inside the package in a wheel, and two folders up in a checkout.
PROJECT = PACKAGE / "project" if (PACKAGE / "project").is_dir() else PACKAGE.parents[1]
