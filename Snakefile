include: "workflow/rules/environment.smk"


configfile: str(PROJECT / "config" / "config.yaml")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/results.smk"
include: "workflow/rules/exhibits.smk"
include: "workflow/rules/report.smk"
include: "workflow/rules/site.smk"
include: "workflow/rules/verify.smk"
include: "workflow/rules/hooks.smk"


rule all:
    default_target: True
    input:
        [targets(paper) for paper in PLANS],
        calls.CLAIM_FILES,
        NOTEBOOK_PAGES,
        "figures/index.md",
        "tables/index.md",
        str(FRONT_PAGE),
