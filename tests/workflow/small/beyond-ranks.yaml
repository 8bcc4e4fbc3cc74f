beyond:
  ranks:
    agents: [10, 20]
    scarce_populations: ["beta(6,2)"]
    enough_populations: [uniform]
