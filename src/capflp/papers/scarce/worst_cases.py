"""Exact worst cases of every stable percentile mechanism of small size, beside the printed ones."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterator, Sequence
from fractions import Fraction

import pandas as pd

from capflp.mechanisms.scarce_percentile import all_aside_ranks, percentile_class
from capflp.papers.scarce import printed
from capflp.proofs.best_percentile import stable_ranks
from capflp.proofs.worst_case import restricted_worst_case

# Many claims ask for the same worst cases.
solved = functools.cache(restricted_worst_case)


def two_capacities(max_agents: int) -> Iterator[tuple[int, int, int]]:
    """Every (n, k1, k2) with k1 ≥ k2 and k1 + k2 < n."""
    for n in range(3, max_agents + 1):
        for k1 in range(1, n - 1):
            for k2 in range(1, min(k1, n - 1 - k1) + 1):
                yield n, k1, k2


def equal_capacities(max_agents: int, facilities: Sequence[int]) -> Iterator[tuple[int, int, int]]:
    """Every (n, m, k) with k ≥ 2 and mk < n."""
    for n, m in itertools.product(range(3, max_agents + 1), facilities):
        for k in range(2, (n - 1) // m + 1):
            yield n, m, k


def meets_system_6(ranks: Sequence[int], k: int) -> bool:
    """Whether neighbouring ranks are as far apart as Theorem 8 asks."""
    needed = printed.theorem_8_gap(k)
    return all(right - left >= needed for left, right in itertools.pairwise(ranks))


def _printed_for_two(n: int, k1: int, k2: int, i1: int, i2: int) -> Fraction | None:
    """The ratio from Theorem 4 or 6, if either speaks of these ranks."""
    if i2 - i1 >= max(2, printed.theorem_3_gap(k1, k2)):
        return printed.theorem_4_ratio(n, k1, k2, i1, i2)
    if i1 == i2 == printed.median_rank(n):
        return printed.theorem_6_ratio(n, k1, k2)
    return None


def _printed_for_more(n: int, m: int, k: int, ranks: tuple[int, ...]) -> Fraction | None:
    """The ratio from Theorem 9, 12 or 11, if one of them speaks of these ranks."""
    first, last = ranks[0], ranks[-1]
    if meets_system_6(ranks, k) and n > printed.agents_for_system_6(m, k):
        return printed.theorem_9_ratio(n, m, k, first, last)
    if first == last == printed.median_rank(n):
        return printed.theorem_12_ratio(n, m, k)
    k1, k2 = printed.theorem_11_capacities(m, k)
    if ranks == all_aside_ranks(m, first, last) and last - first >= printed.theorem_3_gap(k1, k2):
        return printed.theorem_4_ratio(n, k1, k2, first, last)
    return None


def _findings(
    n: int, capacities: tuple[int, ...], ranks: tuple[int, ...], stated: Fraction | None
) -> dict[str, object]:
    """The columns that both tables have."""
    worst = solved(n, capacities, ranks)
    return {
        "class": percentile_class(ranks),
        "ratio": str(worst.ratio),
        "printed": "" if stated is None else str(stated),
        "witness": " ".join(map(str, worst.witness)),
        "attained": worst.attained,
    }


def two_facilities(max_agents: int) -> pd.DataFrame:
    """A row for each stable mechanism with i₁ ≤ i₂. The others are their mirror images."""
    rows = []
    for n, k1, k2 in two_capacities(max_agents):
        for i1, i2 in stable_ranks(n, (k1, k2)):
            if i1 <= i2:
                labels = {"n": n, "k1": k1, "k2": k2, "i1": i1, "i2": i2}
                stated = _printed_for_two(n, k1, k2, i1, i2)
                rows.append(labels | _findings(n, (k1, k2), (i1, i2), stated))
    return pd.DataFrame(rows)


def more_facilities(max_agents: int, facilities: Sequence[int]) -> pd.DataFrame:
    """A row for each stable mechanism for m facilities of one capacity."""
    rows = []
    for n, m, k in equal_capacities(max_agents, facilities):
        for ranks in stable_ranks(n, (k,) * m):
            labels = {"n": n, "m": m, "k": k, "ranks": " ".join(map(str, ranks))}
            stated = _printed_for_more(n, m, k, ranks)
            rows.append(labels | _findings(n, (k,) * m, ranks, stated))
    return pd.DataFrame(rows)


def misprinted(table: pd.DataFrame) -> pd.Series:
    """For each row, whether the paper gives a ratio that is not the exact one."""
    return (table["printed"] != "") & (table["printed"] != table["ratio"])


def summary(table: pd.DataFrame) -> pd.DataFrame:
    """For each (n, k1, k2): how many printed ratios are wrong, and the classes that are best."""
    rows = []
    for (n, k1, k2), group in table.groupby(["n", "k1", "k2"]):
        ratios = group["ratio"].map(Fraction)
        best_classes = set(group.loc[ratios == ratios.min(), "class"])
        rows.append(
            {
                "n": n,
                "k1": k1,
                "k2": k2,
                "printed_ratios": int((group["printed"] != "").sum()),
                "wrong": int(misprinted(group).sum()),
                "best_ratio": str(ratios.min()),
                "best_class": " or ".join(sorted(best_classes)),
            }
        )
    return pd.DataFrame(rows)
