def my_rule(reports, capacities):
    """Open two facilities at the outermost reports, and fill the left one first."""
    sites = (min(reports), max(reports))
    agents_from_left = sorted(range(len(reports)), key=lambda agent: reports[agent])
    # For each agent, the index of their facility: 0 for the left one, and 1 for the right one.
    assignment = [1] * len(reports)
    for agent in agents_from_left[: capacities[0]]:
        assignment[agent] = 0
    return sites, assignment
