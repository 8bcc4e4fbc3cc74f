# Override any key with --config trials=1e5, or several with --configfile FILE.
seed: 2024
trials: 10000
# A simulation with more trials than this is split into several jobs.
trials_per_shard: 100000

bayesian: {}

scarce: {}

ranking: {}

axioms: {}
