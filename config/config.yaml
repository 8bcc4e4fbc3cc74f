# Override any key with --config trials=1e5, or several with --configfile FILE.
seed: 2024
trials: 10000
# A simulation with more trials than this is split into several jobs.
trials_per_shard: 100000
# direct or quantile, which is faster and draws other samples. See docs/sampling.md.
sampler: direct

bayesian:
  # Both parameters of the Beta populations range over these values.
  beta_parameters: [2, 3, 4, 5, 6]
  shares: [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
  pairs: [[0.2, 0.2], [0.3, 0.2], [0.3, 0.3], [0.4, 0.2], [0.4, 0.3], [0.4, 0.4]]
  agents: [20, 30, 40, 50, 60, 70, 80, 90, 100]
  # Beyond the paper: each total share is split equally among this many facilities.
  more_facilities: [2, 3, 4, 5, 6]
  more_totals: [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]

scarce:
  # Exact worst cases: two facilities up to max_agents, and more of one capacity.
  max_agents: 10
  more_facilities: [3, 4]
  more_max_agents: 14
  # Simulations. Capacities are shares of the agents.
  agents: [10, 20, 30, 40, 50]
  populations: [uniform, "beta(5,5)", triangular]
  balanced: [0.1, 0.2, 0.3, 0.4]
  unbalanced: [[0.4, 0.3], [0.6, 0.2], [0.7, 0.1]]
  # Groups of uniform, Beta and triangular agents. The weights are ours, not the paper's.
  mixed_betas: ["beta(5,5)", "beta(1,9)"]
  mixed_shares: [0.1, 0.2, 0.3]
  mixed_weights: [[0.4, 0.3, 0.3], [0.6, 0.2, 0.2], [0.2, 0.6, 0.2], [0.2, 0.2, 0.6]]
  # The claims on mixtures sweep all weights in tenths. This caps `trials` for the sweep.
  sweep_trials: 1000

ranking:
  populations: [uniform, normal, exponential]
  agents: [10, 20, 30, 40, 50]
  balanced_shares: [0.7, 0.8, 0.9]
  unbalanced_shares: [[0.85, 0.75], [0.8, 0.4], [0.85, 0.35]]
  convergence_agents: [10, 20, 50, 100, 200, 500, 1000, 2000, 5000]
  # Caps `trials` for these sizes, whose ratios vary little.
  convergence_trials: 2000
  # The map of Theorem 5.3 has shares in steps of 1/map_steps.
  map_steps: 100

axioms:
  # Every pair of capacities is examined for each of these numbers of agents.
  agents: [3, 4, 5, 6, 7, 8]
  # And every triple for each of these.
  three_facility_agents: [3, 4, 5, 6]

# Our own results on the papers' open questions.
beyond:
  # The best ranks for a given number of agents.
  ranks:
    agents: [10, 15, 20, 30, 40, 60, 100]
    # With scarce capacity, as in the bayesian paper.
    scarce_populations: ["beta(2,2)", "beta(6,2)", nested-uniform]
    scarce_shares: [[0.2], [0.5], [0.3, 0.2], [0.4, 0.4]]
    # With enough, as in the ranking paper.
    enough_populations: [uniform, normal, exponential]
    enough_shares: [[0.7, 0.7], [0.85, 0.75], [0.8, 0.4], [0.85, 0.35]]

  # Other objectives, and correlated agents.
  objectives:
    # Two facilities that seat everyone: the total, the l_p cost of each power, and the maximum.
    populations: [uniform, "beta(2,6)"]
    pairs: [[0.7, 0.7], [0.8, 0.8], [0.9, 0.9], [0.85, 0.75], [0.8, 0.4], [0.85, 0.35]]
    powers: [2, 4]
    # One scarce facility.
    nash_populations: [triangular, nested-uniform, "beta(2,6)", two-peaks]
    nash_shares: [0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
    correlated_populations: [triangular, nested-uniform, "beta(2,6)"]
    correlated_shares: [0.2, 0.5, 0.8]
    correlations: [0, 0.05, 0.1, 0.2, 0.3, 0.5, 0.7, 0.9]

  # What the axioms paper leaves open.
  gaps:
    # The best known ratios, for every pair of capacities.
    agents: [3, 4, 5, 6, 7, 8, 9, 10]
    # Serial dictatorship in a random order, on all profiles over these positions.
    lottery_settings:
      - {agents: 4, capacities: [3, 1]}
      - {agents: 5, capacities: [4, 1]}
      - {agents: 6, capacities: [4, 2]}
      - {agents: 6, capacities: [2, 2, 2]}
    lottery_points: [0, 1, 3]

  # The median in the plane.
  plane:
    agents: [3, 4, 5, 6, 7, 8, 9, 10, 11]
