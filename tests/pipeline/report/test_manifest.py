import yaml

from capflp.pipeline.config import default_config, plans, validated
from capflp.pipeline.report.manifest import codecheck


def test_the_manifest_keeps_what_a_checker_added():
    exhibits = plans(validated(default_config()))["axioms"].exhibits
    checked = codecheck(exhibits[:-1]) + "- file: notes.txt\n  comment: Mine\n"
    checked += "\n# In a day.\ncertificate: 2030-001\n"
    refreshed = codecheck(exhibits[1:], checked)
    assert "# In a day.\ncertificate: 2030-001" in refreshed and "Toby Walsh" in refreshed
    files = {entry["file"] for entry in yaml.safe_load(refreshed)["manifest"]}
    assert files == {"tables/claims.csv", "notes.txt", *(each.files[0] for each in exhibits[1:])}
