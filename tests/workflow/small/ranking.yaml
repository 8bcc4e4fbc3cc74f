ranking:
  populations: [uniform]
  agents: [10, 20]
  balanced_shares: [0.7]
  unbalanced_shares: [[0.8, 0.4]]
  convergence_agents: [10, 100]
  convergence_trials: 200
  map_steps: 10
