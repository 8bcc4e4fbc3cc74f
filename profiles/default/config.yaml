# Snakemake applies this profile by itself, because it sits beside the Snakefile.
rerun-incomplete: true
# Solving a linear program to pick the next job takes longer than many of the jobs.
scheduler: greedy
