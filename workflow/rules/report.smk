NOTEBOOKS = [f"results/notebooks/{exhibit.stem}.ipynb" for exhibit in EXHIBITS]
NOTEBOOK_PAGES = [f"results/notebooks/{exhibit.stem}.html" for exhibit in EXHIBITS]
CLAIMS_CALL = calls.claims_call(PLANS)
PAGES_CALL = calls.step_call(
    "report.notebook_pages:convert",
    {"notebooks": NOTEBOOKS, "pages": NOTEBOOK_PAGES},
    reads=NOTEBOOKS,
    writes=NOTEBOOK_PAGES,
    record="results/notebooks/pages.made.json",
)


localrules:
    index,


rule claims:
    input:
        inputs_for(CLAIMS_CALL),
    output:
        [
            report(file, caption="../report/claims.rst", category="Claims", labels={"file": file})
            for file in calls.CLAIM_FILES
        ],
        report(
            calls.CLAIMS_PAGE,
            caption="../report/claims.rst",
            category="Claims",
            labels={"file": "All claims, as a page"},
        ),
        CLAIMS_CALL["record"],
    log:
        "results/logs/claims.log",
    priority: EARLY
    resources:
        mem_mb=500,
        runtime=5,
    params:
        call=as_parameter(CLAIMS_CALL),
    shell:
        RUN_STEP


rule index:
    input:
        index_inputs,
    output:
        "{kind,figure|table}s/index.md",
    log:
        "results/logs/{kind}-index.log",
    resources:
        mem_mb=100,
        runtime=1,
    params:
        text=lambda wildcards: index(EXHIBITS, wildcards.kind),
    shell:
        "printf %s {params.text:q} >{output:q} 2>{log:q}"


rule notebook_pages:
    input:
        inputs_for(PAGES_CALL),
    output:
        [in_report(page, exhibit, "notebook") for page, exhibit in zip(NOTEBOOK_PAGES, EXHIBITS)],
        PAGES_CALL["record"],
    log:
        "results/logs/notebook-pages.log",
    resources:
        mem_mb=500,
        runtime=10,
    params:
        call=as_parameter(PAGES_CALL),
    shell:
        RUN_STEP
