"""The sweep over the weights of mixed populations."""

from fractions import Fraction

import numpy as np

from capflp.optimum.equilibrium import equilibrium_optimum
from capflp.papers.scarce.experiments import _best_equilibrium_apart


def test_the_sweep_never_exceeds_the_optimum_over_equilibria():
    tenths = np.sort(np.random.default_rng(0).integers(11, size=(8, 7)))
    for row, lower in zip(tenths.tolist(), _best_equilibrium_apart(tenths / 10, 2), strict=True):
        assert lower <= equilibrium_optimum([Fraction(x, 10) for x in row], (2, 2)) + 1e-9
