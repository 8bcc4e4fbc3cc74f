"""What the workflow runs: the config, jobs, notebooks, verification and reports."""
