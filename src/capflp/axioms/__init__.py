"""Proofs about the axioms, where everyone has a seat: of one mechanism, and of all of them.

For one mechanism, start at `checker` and `ratios`. `symbols` and `symbolic` run its function on
symbolic reals, `replay` holds that run to the run on numbers, and `provers` asks the solver for a
violation. `search` tries numbers instead, and `violations` evaluates every witness.

For all mechanisms, start at `existence`. `arguments` offers a few profiles, and `impossibility`
asks the solver whether any mechanism can serve them.
"""
