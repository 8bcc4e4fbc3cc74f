"""Axiom checks, worst cases and existence proofs."""
