"""The two ways to measure a distance in the plane."""

from __future__ import annotations

from typing import Any, Literal, TypeAlias, cast, get_args

import numpy as np
from numpy.typing import ArrayLike, NDArray

from capflp.problem import unknown_name

Metric: TypeAlias = Literal["euclidean", "manhattan"]
METRICS: tuple[Metric, ...] = get_args(Metric)
# An array whose last axis holds the two coordinates.
Pairs: TypeAlias = NDArray[Any]


def checked_metric(metric: str) -> Metric:
    name = str(metric).strip().lower()
    if name not in METRICS:
        raise unknown_name("metric", metric, METRICS)
    return cast(Metric, name)


def lengths(offsets: Pairs, metric: Metric) -> NDArray[Any]:
    """For each offset (x, y), the Euclidean √(x² + y²) or the Manhattan |x| + |y|."""
    x, y = offsets[..., 0], offsets[..., 1]
    if metric == "manhattan":
        return np.abs(x) + np.abs(y)
    return np.hypot(x, y)


def comparable_distances(positions: Pairs, sites: Pairs, metric: Metric) -> NDArray[Any]:
    """Numbers in the order of the distances, as an array of shape (..., agents, facilities).

    Euclidean distances are squared, so that ties between whole numbers are exact.
    """
    offsets = positions[..., :, np.newaxis, :] - sites[..., np.newaxis, :, :]
    if metric == "manhattan":
        return lengths(offsets, metric)
    return offsets[..., 0] ** 2 + offsets[..., 1] ** 2


def travelled(
    positions: Pairs, sites: ArrayLike, assignment: tuple[int | None, ...], metric: Metric
) -> list[float]:
    """How far each served agent is from their facility."""
    served = [agent for agent, facility in enumerate(assignment) if facility is not None]
    facilities = [facility for facility in assignment if facility is not None]
    return lengths(positions[served] - np.asarray(sites)[facilities], metric).tolist()
