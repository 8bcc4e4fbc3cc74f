# One cached rule for each step of each paper's plan, such as bayesian_simulate.

for (paper, step), jobs in STEPS.items():

    rule:
        name:
            f"{paper}_{step}".replace("-", "_")
        input:
            for_each(jobs, lambda job: traced_inputs(job.output)),
        output:
            f"results/{paper}/{step}/{{label}}.json",
        log:
            f"results/logs/{paper}/{step}/{{label}}.log",
        wildcard_constraints:
            label="|".join(map(re.escape, jobs)),
        cache: "omit-software"
        priority: EARLY
        resources:
            mem_mb=1000,
            runtime=for_each(jobs, lambda job: job.minutes),
        params:
            call=for_each(jobs, lambda job: json.dumps(CALLS[job.output], sort_keys=True)),
        shell:
            RUN_JOB
