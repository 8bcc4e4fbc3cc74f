beyond:
  plane:
    agents: [4, 5]
