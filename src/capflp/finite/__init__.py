"""Exact expected costs, and the best ranks, for a given number of agents."""
