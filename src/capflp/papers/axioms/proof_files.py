"""The impossibilities of a table, as SMT-LIB files."""

from __future__ import annotations

import pandas as pd


def proof_files(table: pd.DataFrame) -> dict[str, str]:
    """Each file's name and text."""
    files = {}
    for row in table.dropna(subset="smt").to_dict("records"):
        objective = f"-{row['objective']}" if "objective" in row else ""
        name = f"n{row['n']}-capacities-{row['capacities'].replace(' ', '-')}{objective}.smt2"
        files[name] = row["smt"]
    return files
