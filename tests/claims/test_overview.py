import shutil

from capflp.papers.overviews import OVERVIEWS
from capflp.pipeline.project import PROJECT

REVIEWED = PROJECT / "tables" / "expected"


def test_every_claim_has_its_place_in_its_papers_outline(reviewed_claims):
    for name, claim in reviewed_claims.items():
        overview = OVERVIEWS[name.partition("/")[0]]
        assert overview.position(claim["place"])[0] < len(overview.outline), claim["place"]


def test_places_sort_as_the_paper_has_them():
    places = [
        "Abstract",
        "Example 1, section 2.1",
        "Theorem 5, section 3.1.1",
        "Section 3.1.1, after Theorem 5",
        "Theorem 10, section 3.3, and the abstract",
        "Section 4.2, before Theorem 14",
        "Theorem 14, section 4.2",
        "Section 99",
    ]
    backwards = places[::-1]
    assert sorted(backwards, key=OVERVIEWS["scarce"].position) == places


def test_a_summary_does_not_outlive_its_verdicts(tmp_path):
    overview, tables = OVERVIEWS["ranking"], shutil.copytree(REVIEWED, tmp_path / "tables")
    assert overview.gist_of(tables) == overview.gist
    claims = tables / "claims.csv"
    text = claims.read_text(encoding="utf-8")
    changed = text.replace("ranking/theorem-4.2,confirmed", "ranking/theorem-4.2,refuted")
    claims.write_text(changed, encoding="utf-8")
    for prose in (overview.gist_of(tables), overview.summary_of(tables)):
        assert "left out" in prose and "ranking/theorem-4.2" in prose
