"""What the plan says of each exhibit."""

from capflp.pipeline.config import default_config, plans, validated


def test_each_exhibit_says_how_it_differs_and_names_claims_that_exist(reviewed_claims):
    for exhibit in plans(validated(default_config()))["axioms"].exhibits:
        assert exhibit.differs
        assert exhibit.claims
        assert [slug for slug in exhibit.claims if f"axioms/{slug}" not in reviewed_claims] == []
