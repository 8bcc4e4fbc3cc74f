"""Pictures of the witnesses on the line. Each function is a `Draw`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from typing import Any

from matplotlib.figure import Figure

from capflp.game.equilibria import equilibrium_assignments
from capflp.game.rules import welfare
from capflp.mechanisms.scarce_percentile import coordinatewise
from capflp.optimum.scarce import forced_optimum
from capflp.papers.scarce import printed
from capflp.papers.scarce.claims.exact import ratio
from capflp.papers.scarce.claims.sizes import GameSize, LineMechanism, n_m_k
from capflp.papers.scarce.claims.spread import spread_mechanisms
from capflp.papers.scarce.claims.stability import solution_of_system_6, torn_profiles
from capflp.papers.scarce.claims.together import in_better_order, side_by_side_mechanisms
from capflp.papers.scarce.claims.wide_gap import stable_wide_gaps
from capflp.papers.scarce.pictures.scenes import played, size_of
from capflp.papers.scarce.worst_cases import solved
from capflp.plots.witnesses import Drawing, Scene, on_line


def _figure(*scenes: Scene) -> Figure:
    """The scenes on the whole unit interval. Worst profiles have tall piles, so each is counted."""
    figure = on_line(*scenes)
    figure.set_figheight(1.4 * len(scenes) + 0.6)
    for panel, scene in zip(figure.axes, scenes, strict=True):
        panel.set_xlim(-0.09, 1.09)
        for position, count in Counter(scene.agents).items():
            if count > 1:
                # On the outer side, where no lines lead to the facilities.
                offset = (-13, 4) if position == 0 else (13, 4)
                pile = (float(position), 0)
                panel.annotate(
                    f"×{count}", pile, offset, textcoords="offset points", ha="center", fontsize=8
                )
    return figure


def _worst_case(
    name: str, mechanism: LineMechanism, *, together: bool = False
) -> tuple[Scene, Scene, Fraction]:
    """The mechanism and the optimum on its worst profile, and the ratio of their welfares."""
    profile = solved(*mechanism, together=together).witness
    sites = coordinatewise(profile, [mechanism.ranks])
    best_sites = forced_optimum(profile, mechanism.capacities).facilities
    chosen, achieved = played(name, profile, sites, mechanism.capacities)
    best, optimum = played("The optimum", profile, best_sites, mechanism.capacities)
    chosen = replace(chosen, title=f"{chosen.title}, where {optimum} is possible")
    return chosen, best, Fraction(optimum) / achieved


def _against_the_optimum(mechanism: LineMechanism, stated: str) -> Drawing:
    chosen, best, found = _worst_case(f"The ranks {mechanism.ranks}", mechanism)
    caption = (
        f"A worst profile for {mechanism}. The optimum, below, has {found} times the welfare of "
        f"the mechanism, above, and no profile gives more. The paper's formula gives {stated}."
    )
    return Drawing(_figure(chosen, best), caption)


def worst_case_at_ranks(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    return _against_the_optimum(size_of(case).at(case["ranks"]), values["printed"])


def worst_case_at_median(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    return _against_the_optimum(size_of(case).at_median(), values["printed"])


def _against_the_best_rival(chosen: LineMechanism, rivals: Iterable[LineMechanism]) -> Drawing:
    rival = min(rivals, key=ratio)
    above, _, higher = _worst_case(f"The paper's ranks {chosen.ranks}", chosen)
    below, _, lower = _worst_case(f"The ranks {rival.ranks}", rival)
    caption = (
        f"Two mechanisms for the capacities {chosen.capacities}, each on a worst profile of its "
        f"own. The optimum has {higher} times the welfare of the paper's ranks, above, and only "
        f"{lower} times that of the ranks {rival.ranks}, below."
    )
    return Drawing(_figure(above, below), caption)


def better_wide_gap(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    size = size_of(case)
    ranks, _ = printed.theorem_5(size.n, *size.capacities)
    return _against_the_best_rival(size.at(ranks), stable_wide_gaps(size))


def better_side_by_side(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    size = size_of(case)
    chosen = in_better_order(size, printed.best_side_by_side_ranks(size.n))
    return _against_the_best_rival(chosen, side_by_side_mechanisms(size))


def better_spread(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    size = size_of(case)
    chosen = size.at(printed.theorem_10_ranks(*n_m_k(size)))
    return _against_the_best_rival(chosen, spread_mechanisms(size))


def worse_apart(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    mechanism = size_of(case).at(case["ranks"])
    above, _, together = _worst_case("The worst profile with one site", mechanism, together=True)
    below, _, overall = _worst_case("The worst profile of all", mechanism)
    caption = (
        f"The mechanism with {mechanism}. Where its facilities coincide, above, the optimum has at "
        f"most {together} times its welfare. With them apart, below, it has {overall} times."
    )
    return Drawing(_figure(above, below), caption)


def worse_with_more_agents(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    size = size_of(case)
    fewest = GameSize(sum(size.capacities) + 1, size.capacities)
    above, _, lower = _worst_case(f"{fewest.n} agents", fewest.at_median())
    below, _, higher = _worst_case(f"{size.n} agents", size.at_median())
    caption = (
        f"Worst profiles for the capacities {size.capacities}, all at the median. The optimum has "
        f"{lower} times the welfare with {fewest.n} agents, where the remark expects the highest "
        f"ratio, and {higher} times with {size.n}."
    )
    return Drawing(_figure(above, below), caption)


def _stable_although(mechanism: LineMechanism, objection: str) -> Drawing:
    """The first of the profiles on which the check looks for unequal welfares."""
    profile = [Fraction(eighths, 8) for eighths in next(torn_profiles(mechanism))]
    sites = coordinatewise(profile, [mechanism.ranks])
    scene, _ = played(f"The ranks {mechanism.ranks}", profile, sites, mechanism.capacities)
    equilibria = equilibrium_assignments(profile, sites, mechanism.capacities)
    welfares = sorted({welfare(profile, sites, assignment) for assignment in equilibria})
    caption = (
        f"The mechanism with {mechanism} is stable, although {objection}. One agent stands midway "
        "between two facilities, but one of them is full with agents at no distance. So every "
        f"equilibrium here has the welfare {' or '.join(map(str, welfares))}."
    )
    return Drawing(_figure(scene), caption)


def stable_although_near(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    mechanism = size_of(case).at(case["ranks"])
    needed = printed.theorem_3_gap(*mechanism.capacities)
    return _stable_although(mechanism, f"the theorem asks for ranks {needed} apart")


def stable_although_distinct(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    return _stable_although(size_of(case).at(case["ranks"]), "its ranks all differ")


def ranks_that_fit(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    size = size_of(case)
    ranks = solution_of_system_6(size)
    if ranks is None:
        raise ValueError(f"With {size} no ranks are far enough apart, so this is no witness.")
    profile = [Fraction(index, size.n - 1) for index in range(size.n)]
    sites = coordinatewise(profile, [ranks])
    scene, _ = played(f"The ranks {ranks}", profile, sites, size.capacities)
    caption = (
        f"Evenly spaced agents, with {size}. The ranks {ranks} "
        f"are {size.at(ranks).least_gap} apart, as Theorem 8 asks, although the paper says that "
        f"this needs {values['printed']} agents."
    )
    return Drawing(_figure(scene), caption)
