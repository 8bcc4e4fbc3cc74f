from fractions import Fraction

from capflp.papers.ranking.printed import theorem_5_3


def test_theorem_5_3_reaches_its_third_case_only_outside_its_hypotheses():
    q2 = Fraction(74, 100)
    third_case = (1 - q2, 1 - q2 / 3)
    larger_shares = [Fraction(k, 100) for k in range(74, 100)]
    assert third_case not in [theorem_5_3(q1, q2) for q1 in larger_shares]
    assert theorem_5_3(Fraction(1, 10), q2) == third_case
