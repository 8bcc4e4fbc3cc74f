"""This topic's grid, jobs and exhibits."""

from __future__ import annotations

from typing import Annotated, Self

from pydantic import Field, model_validator

from capflp.plan import Axis, Exhibit, Integer, OpenShare, Paper, Sampling, Section
from capflp.problem import MAX_FACILITIES, exact, scarce_seats

_BEYOND = Paper("beyond", package="capflp.beyond.ranks")
_ShareLists = Annotated[
    list[Annotated[list[OpenShare], Field(min_length=1, max_length=MAX_FACILITIES)]], Axis
]


class RanksGrid(Section):
    agents: Annotated[list[Annotated[Integer, Field(ge=2, le=300)]], Axis]
    scarce_populations: Annotated[list[str], Axis]
    scarce_shares: _ShareLists
    enough_populations: Annotated[list[str], Axis]
    enough_shares: _ShareLists

    @model_validator(mode="after")
    def _shares_fit_their_regime(self) -> Self:
        for shares in self.scarce_shares:
            if sum(map(exact, shares)) >= 1 or scarce_seats(min(shares), min(self.agents)) == 0:
                raise ValueError(f"scarce_shares {shares} must sum below 1, and each give a seat")
        for shares in self.enough_shares:
            if sum(map(exact, shares)) < 1:
                raise ValueError(f"enough_shares {shares} must sum to at least 1")
        return self


def ranks_exhibits(grid: RanksGrid, sampling: Sampling) -> list[Exhibit]:
    job = _BEYOND.job("ranks", "savings", "savings:savings", grid.model_dump(mode="json"))
    inputs = {"savings": [job]}
    question = (
        "The bayesian and ranking papers choose percentiles for infinitely many agents, and use "
        "them at every size. Neither asks which ranks are best for a given number of agents."
    )
    return [
        _BEYOND.figure(
            "best-ranks",
            "The best ranks against the limit's",
            "The part of the expected distance that the best ranks for n agents save, against the "
            "ranks of the design for the limit. Each curve is for one list of shares q. The "
            "costs are exact. Curves zigzag because seats and ranks are whole numbers.",
            "best_ranks_figure",
            inputs,
            differs=question,
        ),
        _BEYOND.table(
            "best_ranks",
            "The best ranks for each number of agents",
            "The best ranks and those of the limit's design, each with its exact expected distance "
            "per agent. `saving` is the part of the second cost that the first saves.",
            "best_ranks_table",
            inputs,
            differs=question,
        ),
    ]
