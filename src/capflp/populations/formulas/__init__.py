"""Our own formulas for the SciPy families whose functions are wrong in places, or very slow.

Samples always come from SciPy, so that a seed keeps its numbers.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from capflp.populations.base import Array, floats
from capflp.populations.closed_form import Beta
from capflp.populations.formulas import kolmogorov
from capflp.populations.formulas.beta_ratios import SkewT, noncentral_f_pdf
from capflp.populations.formulas.stable import Stable
from capflp.populations.formulas.studentized import StudentizedRange
from capflp.populations.formulas.tukey import HeavyTukey
from capflp.populations.inversion import least_reaching

# With less skew, the agents of pearson3 give out long before its support does.
_LEAST_SKEW = 0.1
# If the share beyond x falls like a higher power than this, the far tail adds nothing to the mean.
_HEAVY_TAIL = 3
# Quantiles are looked for up to the sinh of this, which is about 10³⁴.
_FARTHEST = 80.0
# A value may be a sum of 10⁵ terms, so only this many are computed at once.
_BATCH = 50


def replacements(family: Any, shapes: Sequence[float]) -> dict[str, Any]:
    """The fields of a `Law` that take the place of SciPy's. Most families have none."""
    match family.name, *shapes:
        case "beta", a, b:
            return {"ppf": Beta(a, b).quantile, "isf": partial(_mirrored_quantile, Beta(b, a))}
        case "pearson3", skew if abs(skew) > _LEAST_SKEW:
            # SciPy calls it unbounded on both sides, but its short tail ends.
            end = -2 / skew
            return {"support": (end, math.inf) if end < 0 else (-math.inf, end)}
        case "tukeylambda", shape if shape < 0:
            return _by_all_functions(HeavyTukey(shape))
        case "jf_skew_t", a, b if 2 * min(a, b) < _HEAVY_TAIL:
            return _by_all_functions(SkewT(a, b))
        case "ncf", m, n, noncentrality if n / 2 < _HEAVY_TAIL:
            return {"pdf": partial(noncentral_f_pdf, m, n, noncentrality)}
        case "ksone", n if n <= kolmogorov.MOST_ONE_SIDED:
            one_sided = kolmogorov.OneSided(int(n))
            # Its quantiles only show where to tabulate the density.
            return _by_density(one_sided) | {"ppf": one_sided.rough_quantile}
        case "kstwo", n if n <= kolmogorov.MOST_TWO_SIDED:
            return _by_density(kolmogorov.TwoSided(int(n)))
        case "levy_stable", alpha, beta, scale if Stable.is_within_reach(alpha):
            return _by_density_and_cdf(Stable(alpha, beta, scale, family.parameterization))
        case "studentized_range", k, df if StudentizedRange.is_within_reach(k, df):
            return _by_density_and_cdf(StudentizedRange(k, df))
    return {}


def _by_all_functions(law: HeavyTukey | SkewT) -> dict[str, Any]:
    return {name: getattr(law, name) for name in ("pdf", "cdf", "sf", "ppf", "isf")}


def _by_density(law: kolmogorov.OneSided | kolmogorov.TwoSided) -> dict[str, Any]:
    return {"pdf": partial(_at_each, law.density), "kinks": law.kinks}


def _by_density_and_cdf(law: Stable | StudentizedRange) -> dict[str, Any]:
    pdf = partial(_in_batches, law.pdf)
    return {"pdf": pdf, "cdf": law.cdf, "ppf": partial(_searched_quantile, law.cdf)}


# Plain functions, so that a population can be pickled and sent to another process.
def _mirrored_quantile(mirrored: Beta, u: ArrayLike) -> Array:
    return 1 - mirrored.quantile(u)


def _at_each(function: Callable[[float], float], x: ArrayLike) -> Array:
    return np.reshape([function(value) for value in floats(x).ravel().tolist()], np.shape(x))


def _in_batches(function: Callable[[Array], Array], x: ArrayLike) -> Array:
    batches = np.array_split(floats(x).ravel(), 1 + np.size(x) // _BATCH)
    return np.concatenate([function(batch) for batch in batches]).reshape(np.shape(x))


def _searched_quantile(cdf: Callable[[Array], Array], u: ArrayLike) -> Array:
    level = floats(u).ravel()
    farthest = np.full(len(level), _FARTHEST)
    found = least_reaching(lambda y: cdf(np.sinh(y)), level, -farthest, farthest)
    return np.sinh(found).reshape(np.shape(u))
