"""This topic's grid, jobs and exhibits."""

from __future__ import annotations

from typing import Annotated, Self

from pydantic import Field, model_validator

from capflp.plan import Axis, Count, Exhibit, Integer, Paper, Sampling, Section

_BEYOND = Paper("beyond", package="capflp.beyond.gaps")


class LotterySetting(Section):
    # Every order of the agents is tried on every profile.
    agents: Annotated[Integer, Field(ge=2, le=6)]
    capacities: Annotated[list[Count], Field(min_length=1, max_length=4)]

    @model_validator(mode="after")
    def _seats_everyone(self) -> Self:
        if sum(self.capacities) < self.agents:
            raise ValueError(f"the capacities {self.capacities} must seat {self.agents} agents")
        return self


class GapsGrid(Section):
    # A check takes 20 agents.
    agents: Annotated[list[Annotated[Integer, Field(ge=3, le=20)]], Axis]
    lottery_settings: Annotated[list[LotterySetting], Field(min_length=1)]
    lottery_points: Annotated[list[Integer], Field(min_length=2, max_length=5), Axis]


def gaps_exhibits(grid: GapsGrid, sampling: Sampling) -> list[Exhibit]:
    ratios = _BEYOND.job("gaps", "ratios", "ratios:ratios", {"agents": grid.agents})
    settings = [setting.model_dump(mode="json") for setting in grid.lottery_settings]
    lotteries = _BEYOND.job(
        "gaps",
        "lotteries",
        "lotteries:random_dictatorship",
        {"settings": settings, "points": grid.lottery_points},
    )
    ratio_question = (
        "The axioms paper leaves open the best ratios of strategyproof mechanisms for two "
        "facilities with spare or unequal capacity."
    )
    return [
        _BEYOND.figure(
            "best-ratios",
            "Where the best ratio is known",
            "The least worst-case ratio of a deterministic and strategyproof mechanism for two "
            "facilities. A range runs from the lower bound for anonymous mechanisms to the best "
            "known ratio. The top row of each panel is InnerGap's, and the others are Escape's. "
            "A capacity marked + stands for all larger ones too.",
            "best_ratios_figure",
            {"ratios": [ratios]},
            differs=ratio_question,
        ),
        _BEYOND.table(
            "best_ratios",
            "The best known ratios for two facilities",
            "For n agents and the capacities `larger` and `smaller`, the best known strategyproof "
            "mechanism and its exact `ratio`. No deterministic and strategyproof mechanism stays "
            "below `lower_bound`, and no anonymous one below `anonymous_lower_bound`, by written "
            "proofs. `best_among` says whose bound the ratio meets.",
            "best_ratios_table",
            {"ratios": [ratios]},
            differs=ratio_question,
        ),
        _BEYOND.table(
            "random_dictatorship",
            "Serial dictatorship in a random order",
            "`deterministic_exists` says whether a deterministic mechanism has all three axioms. "
            "The ex post columns are about each order, on all real profiles. The ex ante columns "
            "are about the lottery over all `orders`, on a grid with this many `profiles`. "
            "`witness` is against Pareto optimality ex ante.",
            "random_dictatorship_table",
            {"lotteries": [lotteries]},
            differs="The axioms paper has only deterministic mechanisms, and names randomised ones "
            "as future work.",
        ),
    ]
