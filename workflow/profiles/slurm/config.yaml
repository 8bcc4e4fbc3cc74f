# ./run snakemake --profile workflow/profiles/slurm
# Name an account or partition with --default-resources slurm_account=A slurm_partition=P.
# For many trials, add --config sampler=quantile, which is faster. See docs/sampling.md.
executor: slurm
jobs: 100
latency-wait: 60
retries: 1
# Works with or without an accounting database.
slurm-status-command: squeue
slurm-init-seconds-before-status-checks: 5
