beyond:
  gaps:
    agents: [4, 6]
    lottery_settings: [{agents: 4, capacities: [3, 1]}]
