from capflp.papers.ranking.limits import theorem_map


def test_the_pooled_median_beats_theorem_5_3_at_582_pairs():
    cells = theorem_map(100)
    assert (len(cells), (cells["remedy"] == "share the median").sum()) == (2500, 582)
