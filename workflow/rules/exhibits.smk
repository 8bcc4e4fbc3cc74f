# One rule for each figure and table, such as bayesian_figure_2, and one target for each paper.

for exhibit in EXHIBITS:
    call = calls.exhibit_call(exhibit)

    rule:
        name:
            f"{exhibit.paper}_{exhibit.kind}_{exhibit.name.removeprefix('figure-')}".replace(
                "-", "_"
            )
        input:
            inputs_for(call),
            notebook=calls.notebook_of(exhibit),
        output:
            reported_files(exhibit),
            [directory(path[:-1]) if path.endswith("/") else path for path in exhibit.extras],
            executed=f"results/notebooks/{exhibit.stem}.ipynb",
            beside=f"{exhibit.stem}.ipynb",
            record=call["record"],
        log:
            f"results/logs/{exhibit.stem}.log",
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            call=as_parameter(call),
            caption=constant(exhibit.caption),
        shell:
            RUN_NOTEBOOK


for paper in PLANS:

    rule:
        name:
            paper
        input:
            targets(paper),
