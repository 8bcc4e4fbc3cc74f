axioms:
  agents: [3, 4, 5]
  three_facility_agents: [4]
