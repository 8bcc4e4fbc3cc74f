import pytest

from capflp.pipeline.site.typeset import as_tex, spans


def formulas(sentence):
    return [span.text for span in spans(sentence) if span.is_formula]


@pytest.mark.parametrize(
    ("sentence", "found"),
    [
        ("Let k₁ ≥ k₂, and n > 2.", ["k₁ ≥ k₂", "n > 2"]),
        ("It takes a site (for n = 5) or a seat.", ["n = 5"]),
        ("Put a = x(k). A liar gains.", ["a = x(k)"]),
        ("The pⱼ-quantile of f, F and g", ["pⱼ", "f", "F", "g"]),
        ("With q = (0.4, 0.2), it is 7/5.", ["q = (0.4, 0.2)"]),
        ("Harry J. Clough and Jie Zhang ran z3 for 5 s, see appendix B.", []),
        ("Theorem 5's Beta(6,2) cells", []),
    ],
)
def test_formulas_are_told_from_prose(sentence, found):
    assert formulas(sentence) == found


@pytest.mark.parametrize(
    ("formula", "tex"),
    [
        ("F⁻¹(q₁ − ½)", r"F^{-1}(q_{1} - \tfrac{1}{2})"),
        ("min{k₁₂, √2}", r"\min \{k_{12}, \sqrt{2}\}"),
        ("⌊p_π(l)⌋ ≤ 1,000", r"\lfloor p_{π(l)}\rfloor  ≤ 1{,}000"),
        ("W′(y)", "W'(y)"),
    ],
)
def test_a_formula_is_spelled_in_tex(formula, tex):
    assert as_tex(formula) == tex


def test_no_claim_loses_a_character_or_keeps_a_bare_subscript(reviewed_claims):
    for claim in reviewed_claims.values():
        for field in ("statement", "reading", "scope", "witness", "correction"):
            assert "".join(span.text for span in spans(claim[field])) == claim[field]
            assert not any(set(as_tex(each)) & set("₁₂ⱼ²") for each in formulas(claim[field]))
