"""How a verdict follows from what a check found."""

import json
from fractions import Fraction
from typing import NamedTuple

import pandas as pd
import pytest

from capflp.claims import ClaimSet, Correction, Witness, judge, judge_simulated, se_at, search
from capflp.claims.claim import OutsideHypothesesError
from capflp.claims.places import in_order, kind_of
from capflp.pipeline.report.claims_page import counted_as, plain


class Size(NamedTuple):
    n: int


SIZES = [Size(n) for n in range(1, 8)]
WITNESS = Witness(Size(1), "It fails.")


def never(case):
    return None


def always(case):
    return Witness(case, "It fails.")


@pytest.mark.parametrize(
    ("found", "verdict", "correction"),
    [
        ({"witness": None}, "confirmed", ""),
        ({"witness": None, "correction": Correction("c", SIZES, never)}, "confirmed", ""),
        ({"witness": None, "decided": False}, "undecided", ""),
        ({"witness": WITNESS, "correction": Correction("c", SIZES, never)}, "refuted", "c"),
        ({"witness": WITNESS, "correction": Correction("c", SIZES, never, True)}, "misprint", "c"),
        ({"witness": WITNESS, "correction": Correction("c", SIZES, always, True)}, "refuted", ""),
        ({"witness": WITNESS, "correction": Correction("c", [], never, True)}, "refuted", ""),
    ],
)
def test_a_verdict_follows_from_what_was_found(found, verdict, correction):
    finding = judge(evidence="numeric", scope="s", **found)
    assert (finding.verdict, finding.reported_correction) == (verdict, correction)


def small_squares(hypotheses, *, preferred=None, stray=None):
    claims = ClaimSet("toy")

    @claims.add(
        "theorem-1.2",
        place="Theorem 1.2, section 1",
        statement="n² is at most 20.",
        hypotheses=hypotheses,
        cases=lambda: SIZES,
        preferred=preferred,
    )
    def theorem_1_2(cases, bound=20):
        """Squares each n."""

        def too_large(case):
            values = {"true": Fraction(case.n**2), "share": case.n / 7}
            return Witness(stray or case, "Too large.", values) if case.n**2 > bound else None

        return judge(witness=search(cases, too_large), evidence="exhaustive", scope="s")

    return claims.claims["toy/theorem-1.2"]


def test_the_hypotheses_select_the_cases():
    assert small_squares(lambda case: case.n <= 4).row()["verdict"] == "confirmed"
    row = small_squares(lambda case: case.n != 5).row()
    assert (row["verdict"], row["kind"]) == ("refuted", "numbered")
    data = {"case": {"n": 6}, "values": {"true": "36", "share": 0.857143}}
    assert json.loads(row["witness_data"]) == data


def test_a_preferred_witness_is_tried_first_and_not_trusted():
    assert small_squares(lambda case: True, preferred=Size(9)).decide().witness.case == Size(9)
    assert small_squares(lambda case: True, preferred=Size(2)).decide().witness.case == Size(5)


@pytest.mark.parametrize("source", ["preferred", "stray"])
def test_a_witness_outside_the_hypotheses_stops_the_build(source):
    claim = small_squares(lambda case: case.n <= 6, **{source: Size(7)})
    with pytest.raises(OutsideHypothesesError, match=r"toy/theorem-1\.2 .*n=7"):
        claim.row()


def test_a_claim_is_never_confirmed_on_no_case():
    with pytest.raises(ValueError, match="No case meets"):
        small_squares(lambda case: False).row()


def test_a_test_may_replace_a_default_but_not_misspell_it():
    claim = small_squares(lambda case: True)
    assert claim.decide(bound=49).verdict == "confirmed"
    with pytest.raises(TypeError, match="takes no bond"):
        claim.decide(bond=49)


def test_a_check_is_named_after_its_id():
    add = ClaimSet("toy").add("a-b", place="Abstract", statement="s", hypotheses=bool, cases=list)
    with pytest.raises(ValueError, match="named a_b"):
        add(never)


def simulated(excess, trials=10_000, rounding=0.0):
    """One trial has the standard deviation 10, so the paper's 100 have the standard error 1."""
    se = 10 / trials**0.5
    return judge_simulated(
        pd.DataFrame({"n": range(len(excess))}),
        excess=excess,
        se=se,
        paper_se=se_at(se, trials, 100),
        rounding=rounding,
        keys=["n"],
        describe=lambda cell: f"n = {cell['n']}",
        scope="",
    )


@pytest.mark.parametrize(
    ("excess", "verdict"),
    [
        ([-1, -2], "confirmed"),
        ([-1, 1.9], "confirmed"),
        ([-1, 3], "undecided"),
        ([0, 9], "refuted"),
        ([], "undecided"),
        ([float("nan"), -1], "undecided"),
    ],
)
def test_a_simulated_claim_is_refuted_only_by_a_clear_miss(excess, verdict):
    assert simulated(excess).verdict == verdict


def test_more_trials_cannot_refute_what_the_papers_noise_explains():
    assert simulated([4.9], trials=10**12).verdict == "undecided"
    assert simulated([9], rounding=7.5).verdict == "confirmed"
    assert simulated([0, 9, 7]).witness.case.n == 1


def test_places_give_the_kind_and_the_order():
    places = ["Theorem 2", "Theorem 10, section 4", "Equation (8)", "Abstract", "Section 5.1"]
    assert sorted(set(places), key=in_order) == places
    assert kind_of("Section 3, proof of Theorem 1") == "sentence"
    with pytest.raises(ValueError, match="must begin with"):
        kind_of("Somewhere")


def test_an_inherited_error_is_counted_apart():
    claims = pd.DataFrame({"verdict": ["refuted", "refuted", "confirmed"]})
    claims["follows_from"] = ["", "a", "a"]
    assert list(counted_as(claims)) == ["refuted", "inherited", "confirmed"]


def test_markdown_leaves_tex_alone():
    assert plain(r"x* < $\sum_i x_i < 1$") == r"x\* \< $`\sum_i x_i < 1`$"
