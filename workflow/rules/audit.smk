from capflp.pipeline.audit.indexes import CLAIM_FILES, codecheck, index

AUDIT = '"$CAPFLP_PYTHON" -m capflp.pipeline.audit {params.call:q} 2>&1 | tee {log:q}'
CLAIM_RESULTS = [job.output for plan in PLANS.values() for job in plan.claims]
TABLES = [CLAIM_FILES[0]] + [
    file
    for exhibit in EXHIBITS
    if exhibit.kind == "table"
    for file in [*exhibit.files, *exhibit.extras]
    if file.endswith(".csv")
]
FIGURES = [exhibit.files[0] for exhibit in EXHIBITS if exhibit.kind == "figure"]
NOTEBOOKS = [f"results/notebooks/{exhibit.stem}.ipynb" for exhibit in EXHIBITS]
NOTEBOOK_PAGES = [f"results/notebooks/{exhibit.stem}.html" for exhibit in EXHIBITS]
SAMPLING = {"seed": SETTINGS.seed, "trials": SETTINGS.trials}


localrules:
    index,
    verify,
    accept,


onstart:
    from capflp.pipeline.audit.provenance import record_build

    record_build(SETTINGS.model_dump(mode="json"), "results/provenance.json")


rule claims:
    input:
        CLAIM_RESULTS,
    output:
        [
            report(file, caption="../report/claims.rst", category="Claims", labels={"file": file})
            for file in CLAIM_FILES
        ],
        report(
            "results/claims.html",
            caption="../report/claims.rst",
            category="Claims",
            labels={"file": "All claims, as a page"},
        ),
    log:
        "results/logs/claims.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        call=audit(
            "claims_page:gather",
            results=CLAIM_RESULTS,
            table=CLAIM_FILES[0],
            readable=CLAIM_FILES[1],
            web_page="results/claims.html",
        ),
    shell:
        AUDIT


rule index:
    output:
        "{kind,figure|table}s/index.md",
    log:
        "results/logs/{kind}-index.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=100,
        runtime=1,
    params:
        text=lambda wildcards: index(EXHIBITS, wildcards.kind),
    shell:
        "printf %s {params.text:q} >{output:q} 2>{log:q}"


rule notebook_pages:
    input:
        NOTEBOOKS,
    output:
        [in_report(page, exhibit, "notebook") for page, exhibit in zip(NOTEBOOK_PAGES, EXHIBITS)],
    log:
        "results/logs/notebook-pages.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=10,
    params:
        call=audit("notebook_pages:convert", notebooks=NOTEBOOKS, pages=NOTEBOOK_PAGES),
    shell:
        AUDIT


# With no output, these two run each time that they are asked for.
rule verify:
    input:
        TABLES,
    log:
        "results/logs/verify.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        call=audit("expected:verify", **SAMPLING),
    shell:
        AUDIT


rule accept:
    input:
        TABLES,
        FIGURES,
    log:
        "results/logs/accept.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        call=audit(
            "expected:accept",
            tables=TABLES,
            figures=FIGURES,
            manifest=codecheck(EXHIBITS),
            **SAMPLING,
        ),
    shell:
        AUDIT
