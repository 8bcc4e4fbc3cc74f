"""What the workflow runs: the config, jobs, notebooks and the audit."""
