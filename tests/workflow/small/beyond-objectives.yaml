beyond:
  objectives:
    populations: [uniform]
    pairs: [[0.8, 0.4]]
    powers: [2]
    nash_populations: [triangular]
    correlated_populations: [triangular]
    nash_shares: [0.5, 0.9]
    correlated_shares: [0.2]
    correlations: [0, 0.3]
