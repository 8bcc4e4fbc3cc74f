"""Exact optima of finite instances."""
