"""Pictures of the witnesses, by the slugs of their claims. Simulated claims have none."""

from __future__ import annotations

from capflp.papers.bayesian import pictures_one, pictures_two
from capflp.plots.witnesses import Draw

PICTURES: dict[str, Draw] = {
    "truthful-is-percentile": pictures_one.site_at_no_report,
    "inequality-1": pictures_two.stable_close_ranks,
    "theorem-1": pictures_one.slope_of_radius,
    "theorem-1-differentiable": pictures_one.corner_of_radius,
    "theorem-2": pictures_one.furthest_and_nearest,
    "example-1": pictures_one.uniform_cost,
    "theorem-5": pictures_one.slope_of_cost,
    "theorem-9": pictures_one.limit_of_welfare,
    "two-facility-radius": pictures_two.stated_and_served_intervals,
    "theorem-10": pictures_two.both_orders_of_sites,
    "corollary-1": pictures_two.stable_optimum,
    "corollary-2": pictures_two.stable_optimum,
    "theorem-11": pictures_two.positions_taken_for_percentiles,
    "theorem-13": pictures_two.site_beyond_its_range,
    "algorithm-1-range": pictures_two.search_in_printed_range,
    "algorithm-1": pictures_two.search_in_one_order,
    "theorem-14": pictures_two.search_in_one_order,
    "search-finds-best": pictures_two.search_without_shared_site,
    "table-1": pictures_one.printed_percentile,
    "table-2": pictures_one.printed_percentile,
    "table-1-right": pictures_two.printed_pair,
    "table-3": pictures_two.printed_pair,
    "convergence-two-facilities": pictures_two.lasting_gap,
}
