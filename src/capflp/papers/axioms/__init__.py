"""The `axioms` paper."""
