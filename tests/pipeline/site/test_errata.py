from capflp.papers import TITLES
from capflp.pipeline.site.errata import errata, fails


def test_each_failing_claim_is_listed_once_and_whole(reviewed_claims):
    for paper in TITLES:
        claims = [row for name, row in reviewed_claims.items() if name.startswith(f"{paper}/")]
        entries = errata(claims)
        listed = [claim["id"] for entry in entries for claim in (entry.claim, *entry.heirs)]
        assert sorted(listed) == sorted(claim["id"] for claim in claims if fails(claim))
        for entry in entries:
            assert f"{entry.setting} {entry.printed}".strip() == entry.claim["statement"]
            assert f"{entry.setting} {entry.corrected}".strip() == entry.claim["correction"]
