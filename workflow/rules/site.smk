from capflp.pipeline.site import calls as site_calls
from capflp.pipeline.site.folder import FRONT_PAGE, SITE

WITNESSES_CALL = site_calls.witnesses_call()
SITE_CALL = site_calls.site_call(SETTINGS.model_dump(mode="json"), PLANS)


for notebook, executed in site_calls.executed_examples().items():
    call = site_calls.example_call(notebook)

    rule:
        name:
            f"example_{Path(notebook).stem}"
        input:
            inputs_for(call),
        output:
            executed,
            call["record"],
        log:
            f"results/logs/examples/{Path(notebook).stem}.log",
        priority: EARLY
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            call=as_parameter(call),
        shell:
            RUN_STEP


rule witnesses:
    input:
        inputs_for(WITNESSES_CALL),
    output:
        site_calls.WITNESSES,
        WITNESSES_CALL["record"],
    log:
        "results/logs/witnesses.log",
    priority: EARLY
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        call=as_parameter(WITNESSES_CALL),
    shell:
        RUN_STEP


rule site:
    input:
        site_inputs(SITE_CALL),
    output:
        directory(SITE),
        str(FRONT_PAGE),
        SITE_CALL["record"],
    log:
        "results/logs/site.log",
    threads: 2
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        call=as_parameter(SITE_CALL),
    shell:
        RUN_STEP
