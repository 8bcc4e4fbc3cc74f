NUMBERS = [calls.CLAIM_FILES[0]] + [
    file
    for exhibit in EXHIBITS
    for file in [*exhibit.files, *exhibit.extras]
    if file.endswith(".csv")
]
PICTURES = [exhibit.files[0] for exhibit in EXHIBITS if exhibit.kind == "figure"]
WHOLE_CONFIG = {"config": SETTINGS.model_dump(mode="json")}


localrules:
    verify,
    accept,


# With no output, these two run each time that they are asked for.
rule verify:
    input:
        NUMBERS,
    log:
        "results/logs/verify.log",
    resources:
        mem_mb=500,
        runtime=5,
    params:
        call=as_parameter(calls.step_call("verify.expected:verify", WHOLE_CONFIG)),
    shell:
        RUN_STEP


rule accept:
    input:
        NUMBERS,
        PICTURES,
    log:
        "results/logs/accept.log",
    resources:
        mem_mb=500,
        runtime=5,
    params:
        call=as_parameter(
            calls.step_call(
                "verify.accept:accept", WHOLE_CONFIG | {"numbers": NUMBERS, "pictures": PICTURES}
            )
        ),
    shell:
        RUN_STEP
