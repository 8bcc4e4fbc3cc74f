"""The `bayesian` paper."""
