"""The SMT-LIB files: their names, their headers, and the claims that they back."""

import re
from fractions import Fraction
from pathlib import Path

import pandas as pd
import pytest

from capflp.axioms.arguments import impossibility
from capflp.axioms.checker import AXIOMS
from capflp.axioms.impossibility import Demand, smt_lib
from capflp.papers.axioms.cases import Capacitated, Uncapacitated
from capflp.papers.axioms.examine import STRATEGYPROOF
from capflp.papers.axioms.proof_files import files_by_claim, proof_files
from capflp.papers.axioms.surveys import existence
from capflp.pipeline.lookup import claims_of

EXPECTED = Path(__file__).parents[3] / "tables/expected"


@pytest.fixture(scope="module")
def files():
    return files_by_claim(EXPECTED)


def size_in_the_name(path):
    agents, *capacities = [int(number) for number in re.findall(r"\d+", path.stem)]
    return Capacitated(agents, tuple(capacities))


def all_files(folder, ending=".smt2"):
    """The files that the notebook writes to this folder, given the reviewed table."""
    name = {"proofs": "existence", "bound-proofs": "bounds"}[folder]
    table = pd.read_csv(EXPECTED / f"axioms/{name}.csv", dtype=str)
    names = proof_files(table.assign(smt=table["profiles"]))
    return [EXPECTED / "axioms" / folder / name for name in names if name.endswith(ending)]


@pytest.mark.parametrize(
    ("slug", "folder", "ending"),
    [
        ("theorem-5", "proofs", ".smt2"),
        ("single-seat", "proofs", ".smt2"),
        ("theorem-6-anonymous", "bound-proofs", "-total.smt2"),
        ("theorem-9", "bound-proofs", "-total.smt2"),
        ("theorem-11", "bound-proofs", "-total.smt2"),
        ("theorem-7", "bound-proofs", "-max.smt2"),
        ("maximum-distance-bound", "bound-proofs", "-max.smt2"),
    ],
)
def test_a_claim_gets_the_files_of_its_kind_that_its_hypotheses_admit(slug, folder, ending, files):
    admits = claims_of("axioms")[f"axioms/{slug}"].hypotheses
    assert files[slug] == [p for p in all_files(folder, ending) if admits(size_in_the_name(p))]


def test_theorem_10_also_gets_the_files_of_its_correction(files):
    names = {path.name for path in files["theorem-10"]}
    assert {"n6-capacities-4-2.smt2", "n4-capacities-3-1.smt2"} <= names
    assert "n6-capacities-4-2-1.smt2" not in names


def test_only_a_seat_for_everyone_stands_for_no_capacities(files):
    sizes = [size_in_the_name(path) for path in files["uncapacitated-maximum-bound"]]
    assert sizes == [Capacitated(2, (2,)), Capacitated(3, (3, 3))]
    admits = claims_of("axioms")["axioms/uncapacitated-maximum-bound"].hypotheses
    assert all(admits(Uncapacitated(size.n, size.m)) for size in sizes)


def test_a_claim_that_no_file_proves_is_left_out(files):
    assert not {"theorem-4", "theorem-6", "theorem-8"} & files.keys()


def test_only_files_for_three_facilities_and_a_single_seat_back_no_claim(files):
    unclaimed = set(all_files("proofs") + all_files("bound-proofs"))
    for paths in files.values():
        unclaimed -= set(paths)
    sizes = [size_in_the_name(path) for path in unclaimed]
    assert {(size.m, min(size.capacities)) for size in sizes} == {(3, 1)}


def test_another_grid_gives_the_files_that_its_build_writes(tmp_path):
    folder = tmp_path / "axioms"
    folder.mkdir()
    table = existence([4], [])
    table.drop(columns="smt").to_csv(folder / "existence.csv", index=False)
    (folder / "bounds.csv").write_text("n,capacities,objective,profiles\n", encoding="utf-8")
    assert files_by_claim(tmp_path) == {
        "theorem-10": [folder / "proofs" / name for name in proof_files(table)],
        "single-seat": [folder / "proofs/n4-capacities-3-1.smt2"],
    }


@pytest.mark.parametrize(
    ("demand", "phrases"),
    [
        (Demand(4, (3, 1), frozenset(AXIOMS)), ["share a point if each pair does"]),
        (
            Demand(4, (3, 1), frozenset({"anonymous", STRATEGYPROOF}), Fraction(2), "total"),
            ["computed outside the solver"],
        ),
        (
            Demand(4, (3, 1), frozenset({STRATEGYPROOF}), Fraction(2), "max"),
            ["half the widest span", "y is the variable profile1_agent3."],
        ),
    ],
)
def test_an_smt_lib_header_explains_its_encoding(demand, phrases):
    text = smt_lib(demand, impossibility(demand, search=False).profiles, "")
    header = text.partition("(set-logic")[0].replace("\n; ", " ")
    assert all(phrase in header for phrase in phrases)
