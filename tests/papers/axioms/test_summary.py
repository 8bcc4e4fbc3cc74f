"""The summary takes its numbers from the tables."""

import json
from pathlib import Path

from capflp.papers.axioms.summary import summary

EXPECTED = Path(__file__).parents[3] / "tables/expected"


def test_it_counts_the_files_that_assume_the_lemma():
    words = summary(EXPECTED)
    assert "Of our 54 SMT-LIB impossibility proofs, 44 assume" in words
    assert len(words.split()) <= 135


def test_it_gives_one_ratio_for_two_witnesses_that_share_it(reviewed_claims):
    spare = json.loads(reviewed_claims["axioms/theorem-9"]["witness_data"])
    unequal = json.loads(reviewed_claims["axioms/theorem-11"]["witness_data"])
    assert spare["case"]["n"] == unequal["case"]["n"]
    assert spare["values"] == unequal["values"]
    words = summary(EXPECTED)
    assert "with 5 agents and capacities (3, 3) or (3, 2) it is 1, not 2 or more" in words
