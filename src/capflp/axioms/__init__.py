"""Proofs about the axioms, where everyone has a seat: of one mechanism, and of all of them."""
