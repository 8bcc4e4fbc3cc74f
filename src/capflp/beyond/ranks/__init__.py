"""The best ranks for a given number of agents, against those of the limit."""
