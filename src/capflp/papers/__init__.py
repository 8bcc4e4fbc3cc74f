"""Each paper's printed formulas, claims and experiments. Not part of the public interface."""

TITLES = {
    "bayesian": "Designing Optimal Mechanisms to Locate Facilities with Insufficient Capacity "
    "for Bayesian Agents",
    "scarce": "Mechanism Design for Locating Facilities with Capacities with Insufficient "
    "Resources",
    "ranking": "Extended Ranking Mechanisms for the m-Capacitated Facility Location Problem in "
    "Bayesian Mechanism Design",
    "axioms": "Strategy Proof Mechanisms for Facility Location with Capacity Limits",
}
