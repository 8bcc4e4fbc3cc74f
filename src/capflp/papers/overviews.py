"""Each paper's overview, by its key."""

from capflp.papers.axioms.overview import OVERVIEW as AXIOMS
from capflp.papers.bayesian.overview import OVERVIEW as BAYESIAN
from capflp.papers.ranking.overview import OVERVIEW as RANKING
from capflp.papers.scarce.overview import OVERVIEW as SCARCE

OVERVIEWS = {overview.paper: overview for overview in (BAYESIAN, SCARCE, RANKING, AXIOMS)}
