from capflp.pipeline.config import DEFAULT_CONFIG


configfile: str(DEFAULT_CONFIG)


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: "workflow/rules/results.smk"
include: "workflow/rules/exhibits.smk"
include: "workflow/rules/audit.smk"


rule all:
    default_target: True
    input:
        [targets(paper) for paper in PLANS],
        CLAIM_FILES,
        NOTEBOOK_PAGES,
        "figures/index.md",
        "tables/index.md",
