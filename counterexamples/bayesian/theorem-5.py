"""Theorem 5 of Auricchio and Zhang, "Designing Optimal Mechanisms to Locate Facilities with
Insufficient Capacity for Bayesian Agents" (arXiv 2412.00563).

A facility at y serves the share q of the agents, those within the radius R(y). W(y) is the
integral of |x - y| f(x) over them. The theorem says that

    W'(y) = 2 R(y) R'(y) - Delta(y),  where  Delta(y) = F(y + R) + F(y - R) - 2 F(y).

We take the paper's motivating example, f(x) = 2(1 - x) and q = 1/5, at y = 1/2. All arithmetic is
exact. Near that point R and W are rational functions of y, so difference quotients converge to
their derivatives. They are 1/25 away from the formula at every step tried.
"""

import sys
from fractions import Fraction
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from definitions import conclude, show

Q = Fraction(1, 5)
Y = Fraction(1, 2)


def density(x):
    return 2 * (1 - x)


def cdf(x):
    return 2 * x - x * x


def radius(y):
    """A linear density gives [y - r, y + r] the mass 2 r f(y). The definition is checked."""
    r = Q / (2 * density(y))
    assert 0 < y - r < y + r < 1 and cdf(y + r) - cdf(y - r) == Q
    return r


def cost(y):
    """W(y). On each side of y the integrand is quadratic, so Simpson's rule is exact."""

    def integrand(x):
        return abs(x - y) * density(x)

    def integral(a, b):
        return (b - a) * (integrand(a) + 4 * integrand((a + b) / 2) + integrand(b)) / 6

    return integral(y - radius(y), y) + integral(y, y + radius(y))


def slope(function, step):
    return (function(Y + step) - function(Y - step)) / (2 * step)


r = radius(Y)
delta = cdf(Y + r) + cdf(Y - r) - 2 * cdf(Y)
errors = []
for digits in (3, 6, 9):
    step = Fraction(1, 10**digits)
    printed = 2 * r * slope(radius, step) - delta
    true = slope(cost, step)
    errors.append(printed - true)
    print(f"With the step 1e-{digits}, formula {float(printed):.9f} and slope {float(true):.9f}")

show("printed", float(printed))
show("true", float(true))
show("-Delta alone", -delta)
conclude(all(abs(error - Fraction(1, 25)) < Fraction(1, 10**6) for error in errors))
