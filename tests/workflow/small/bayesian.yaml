bayesian:
  beta_parameters: [2, 6]
  shares: [0.5]
  pairs: [[0.4, 0.2]]
  agents: [20, 40]
  more_facilities: [3]
  more_totals: [0.3, 0.6]
