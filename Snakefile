from capflp.pipeline.config import DEFAULT_CONFIG


configfile: str(DEFAULT_CONFIG)


include: "workflow/rules/common.smk"


rule all:
    default_target: True
    input:
        [targets(paper) for paper in PLANS],


include: "workflow/rules/results.smk"
include: "workflow/rules/exhibits.smk"
