def my_rule(reports, capacities):
    """Open at the outermost reports, and fill the left facility first."""
    order = sorted(range(len(reports)), key=lambda agent: reports[agent])
    assignment = [1] * len(reports)
    for agent in order[: capacities[0]]:
        assignment[agent] = 0
    return (min(reports), max(reports)), assignment
