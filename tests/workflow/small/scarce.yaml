scarce:
  max_agents: 6
  more_facilities: [3]
  more_max_agents: 8
  agents: [10, 20]
  populations: [uniform]
  balanced: [0.2]
  unbalanced: [[0.4, 0.3]]
  mixed_betas: ["beta(5,5)"]
  mixed_shares: [0.2]
  mixed_weights: [[0.4, 0.3, 0.3]]
