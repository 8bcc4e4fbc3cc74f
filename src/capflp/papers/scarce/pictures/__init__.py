"""Pictures of this paper's witnesses, by the slugs of their claims.

Three failing claims have none: `mechanism-1` has no mechanism to draw, `four-thirds-is-lowest` has
too many agents, and `mixed-peak-1.01` is simulated.
"""

from capflp.papers.scarce.pictures import line, plane
from capflp.plots.witnesses import Draw

PICTURES: dict[str, Draw] = {
    "theorem-3": line.stable_although_near,
    "theorem-4": line.worst_case_at_ranks,
    "theorem-4-cases": line.worst_case_at_ranks,
    "theorem-5": line.better_wide_gap,
    "theorem-6": line.worst_case_at_median,
    "side-by-side-overlap": line.worse_apart,
    "best-side-by-side": line.better_side_by_side,
    "bound-on-n": line.ranks_that_fit,
    "distinct-sites": line.stable_although_distinct,
    "theorem-9": line.worst_case_at_ranks,
    "theorem-9-cases": line.worst_case_at_ranks,
    "theorem-10": line.better_spread,
    "theorem-11": line.worst_case_at_ranks,
    "theorem-12": line.worst_case_at_median,
    "remark-1": line.worst_case_at_median,
    "remark-1-highest": line.worse_with_more_agents,
    "example-2": plane.one_welfare,
    "example-3": plane.one_welfare,
    "theorem-13": plane.truth_and_lie,
    "truthful-in-the-plane": plane.truth_and_lie,
    "more-facilities-in-the-plane": plane.truth_and_lie,
    "theorem-14": plane.medians_and_better_sites,
    "theorem-14-odd": plane.medians_and_better_sites,
    "median-is-best-in-the-plane": plane.medians_and_side_by_side,
}
