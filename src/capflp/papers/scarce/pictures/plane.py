"""Pictures of the witnesses in the unit square. Each function is a `Draw`."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from capflp.game.rules import Point
from capflp.mechanisms.scarce_percentile import coordinatewise
from capflp.papers.scarce.claims.medians import (
    best_sites_at_agents,
    highest_ratio_found,
    side_by_side_at_the_medians,
)
from capflp.papers.scarce.claims.plane import PlaneGame, best_reply, find_lie
from capflp.papers.scarce.claims.sizes import GameSize
from capflp.papers.scarce.examples import Example
from capflp.papers.scarce.pictures.scenes import played, size_of
from capflp.plots.witnesses import Drawing, Scene, in_plane


def _figure(*scenes: Scene) -> Figure:
    figure = in_plane(*scenes)
    # Room for the labels of the axes.
    figure.set_figheight(figure.get_figheight() + 0.4)
    for panel, scene in zip(figure.axes, scenes, strict=True):
        _count_crowds(panel, scene)
        panel.set_xlabel("First coordinate")
        panel.margins(0.25, 0.16)
    figure.axes[0].set_ylabel("Second coordinate")
    return figure


def _count_crowds(panel: Axes, scene: Scene) -> None:
    """Agents at one point hide each other, so write how many there are and how many are served."""
    for point in sorted(set(scene.agents)):
        here = [agent for agent, position in enumerate(scene.agents) if position == point]
        served = [agent for agent in here if scene.assignment[agent] is not None]
        if len(here) > 1:
            x, y = map(float, point)
            label = f"{len(served)} of {len(here)} served"
            offset = (0, -15) if y == 0 else (0, 9)
            panel.annotate(label, (x, y), offset, textcoords="offset points", ha="center", size=8)


def _profile_of(case: dict[str, Any]) -> tuple[Point, ...]:
    return tuple((Fraction(x), Fraction(y)) for x, y in case["profile"])


def _in_decimals(point: Point) -> str:
    x, y = point
    return f"({float(x):g}, {float(y):g})"


def one_welfare(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    example = Example(_profile_of(case), tuple(case["capacities"]), case["percentiles"])
    scene, _ = played("As printed", example.profile, example.facilities, example.capacities)
    sites = " and ".join(_in_decimals(site) for site in example.facilities)
    welfares = " or ".join(f"{total:.4f}" for total in example.equilibria())
    caption = (
        f"The example as printed. Its percentiles open the facilities at {sites}, which is not "
        f"where the paper puts them. There every equilibrium has the welfare {welfares}."
    )
    return Drawing(_figure(scene), caption)


def truth_and_lie(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    ranks = tuple(tuple(axis) for axis in case["ranks"])
    game = PlaneGame(_profile_of(case), tuple(case["capacities"]), ranks)
    lie = find_lie(game)
    if lie is None:
        raise ValueError("No agent gains by a lie here, so this is no witness.")
    honest, before = best_reply(game, lie, game.profile[lie.agent])
    lying, after = best_reply(game, lie, lie.report)
    title = f"The truth: utility {honest:.4f}"
    left = Scene(title, game.profile, before.facilities, before.assignment, lie.agent)
    title = f"The lie: utility {lying:.4f}"
    right = Scene(title, game.profile, after.facilities, after.assignment, lie.agent, lie.report)
    caption = (
        f"The ringed agent reports {_in_decimals(lie.report)}, which moves the facilities from "
        f"{_in_decimals(before.facilities[0])} to {_in_decimals(after.facilities[0])}. They are "
        "then further from it, but further still from a rival, whose seat it takes. The others "
        f"keep their picks, and it gains {lying - honest:.4f}."
    )
    return Drawing(_figure(left, right), caption)


def _at_the_medians(profile: Sequence[Point], size: GameSize) -> tuple[Scene, float]:
    on_each_axis = size.at_median().ranks
    sites = coordinatewise(profile, [on_each_axis, on_each_axis])
    return played("The medians", profile, sites, size.capacities)


def _at_better_sites(profile: Sequence[Point], size: GameSize) -> tuple[Scene, float]:
    return played("Better sites", profile, best_sites_at_agents(profile, size), size.capacities)


def medians_and_better_sites(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    size = size_of(case)
    _, profile = highest_ratio_found(size)
    left, achieved = _at_the_medians(profile, size)
    right, possible = _at_better_sites(profile, size)
    caption = (
        f"A profile with {size}. An equilibrium at other sites, on the right, has "
        f"{possible / achieved:.4f} times the welfare at the medians, on the left. The paper's "
        f"formula allows at most {values['printed']:.4f}."
    )
    return Drawing(_figure(left, right), caption)


def medians_and_side_by_side(case: dict[str, Any], values: dict[str, Any]) -> Drawing:
    size = size_of(case)
    _, profile = highest_ratio_found(size)
    ranks = side_by_side_at_the_medians(size.n)
    left, achieved = _at_the_medians(profile, size)
    right, rival = played("Side-By-Side", profile, coordinatewise(profile, ranks), size.capacities)
    _, possible = _at_better_sites(profile, size)
    caption = (
        f"The worst profile of the medians with {size}. Their ratio on it is "
        f"{possible / achieved:.4f}. The ranks {ranks[0]} and {ranks[1]} on the two axes have "
        f"{possible / rival:.4f} on it, and at most {values['true']:.4f} on any profile."
    )
    return Drawing(_figure(left, right), caption)
