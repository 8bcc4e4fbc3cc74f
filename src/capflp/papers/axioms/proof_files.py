"""The impossibilities of the tables as SMT-LIB files, and the claims that each file backs."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd

from capflp.papers.axioms import cases
from capflp.papers.axioms.cases import Capacitated, Uncapacitated

_HypothesesBySlug: TypeAlias = Mapping[str, Callable[[Capacitated], bool]]


def _theorem_10_or_its_correction(size: Capacitated) -> bool:
    return cases.is_unequal_from_two(size) or cases.has_two_facilities_from_three_agents(size)


def _theorem_9_as_corrected(size: Capacitated) -> bool:
    return cases.has_two_facilities_of_half(size) and cases.has_equal_capacities_below_n(size)


def _uncapacitated_maximum_bound(size: Capacitated) -> bool:
    uncapacitated = Uncapacitated(size.n, size.m)
    return size.never_full and cases.has_more_agents_at_one_or_two(uncapacitated)


# For each kind of file, the claims that say what it proves, each with the hypotheses that its
# check or its correction uses. Theorem 6 itself is absent, since its files assume anonymity.
_NO_MECHANISM: _HypothesesBySlug = {
    "theorem-5": cases.is_three_or_more_full,
    "theorem-8": cases.has_a_little_spare,
    "theorem-10": _theorem_10_or_its_correction,
    "single-seat": cases.has_a_single_seat,
}
_LOWER_BOUND: Mapping[str, _HypothesesBySlug] = {
    "total": {
        "theorem-6-anonymous": cases.is_halves,
        "theorem-9": _theorem_9_as_corrected,
        "theorem-11": cases.has_two_full_facilities,
    },
    "max": {
        "uncapacitated-maximum-bound": _uncapacitated_maximum_bound,
        "theorem-7": cases.is_two_or_more_full,
        "maximum-distance-bound": cases.is_spare_or_unequal,
    },
}


def _size(row: Mapping[Any, Any]) -> Capacitated:
    return Capacitated.from_table(row["n"], row["capacities"])


def _file_name(row: Mapping[Any, Any]) -> str:
    size = _size(row)
    words = [f"n{size.n}", "capacities", *size.capacities]
    if "objective" in row:
        words.append(row["objective"])
    return "-".join(str(word) for word in words) + ".smt2"


def proof_files(table: pd.DataFrame) -> dict[str, str]:
    """Each file's name and text."""
    impossible = table.dropna(subset="smt").to_dict("records")
    return {_file_name(row): row["smt"] for row in impossible}


def _rows_with_a_file(table: Path) -> list[dict[Any, Any]]:
    """A row has a file exactly if it lists the profiles that no mechanism can serve."""
    return pd.read_csv(table, dtype=str).dropna(subset="profiles").to_dict("records")


def files_by_claim(tables: Path) -> dict[str, list[Path]]:
    """From a claim's slug to the files that prove a case of the claim or of its correction.

    `tables` is the built folder of all tables. A claim with no such file is left out, and each
    claim's files are in the order of their table.
    """
    folder = tables / "axioms"
    files: dict[str, list[Path]] = {}

    def add(path: Path, size: Capacitated, claims: _HypothesesBySlug) -> None:
        for slug, hypotheses in claims.items():
            if hypotheses(size):
                files.setdefault(slug, []).append(path)

    for row in _rows_with_a_file(folder / "existence.csv"):
        add(folder / "proofs" / _file_name(row), _size(row), _NO_MECHANISM)
    for row in _rows_with_a_file(folder / "bounds.csv"):
        add(folder / "bound-proofs" / _file_name(row), _size(row), _LOWER_BOUND[row["objective"]])
    return files
