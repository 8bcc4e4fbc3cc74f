"""Costs and best designs as the number of agents grows without bound."""
