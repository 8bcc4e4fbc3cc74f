# One cached rule for each step of each paper's plan, such as bayesian_simulate.

for (paper, step), jobs in STEPS.items():

    rule:
        name:
            f"{paper}_{step}".replace("-", "_")
        input:
            for_each(jobs, calls.job_inputs),
        output:
            f"results/{paper}/{step}/{{label}}.json",
        log:
            f"results/logs/{paper}/{step}/{{label}}.log",
        wildcard_constraints:
            label="|".join(map(re.escape, jobs)),
        cache: "omit-software"
        conda:
            ENVIRONMENT
        resources:
            mem_mb=1000,
            runtime=max(job.minutes for job in jobs.values()),
        params:
            call=for_each(jobs, calls.job_call),
        shell:
            '"$CAPFLP_PYTHON" -m capflp.pipeline.compute {params.call:q} {output:q} 2>&1 | tee {log:q}'
