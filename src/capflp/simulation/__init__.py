"""Batched Monte Carlo."""
