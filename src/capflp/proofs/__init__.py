"""Proofs about the game for scarce seats: stability, manipulation and worst-case ratios."""
