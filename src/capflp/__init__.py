"""Capacitated facility location without money.

The names in `__all__` are the public interface. Each is imported on first use, so that the command
line and Snakemake start quickly.
"""

import importlib
from typing import Any

_EXPORTS = {
    "api.design": ["Design", "design"],
    "api.place": ["Placement", "place"],
    "api.simulate": ["Simulation", "simulate"],
    "api.proofs": ["check", "worst_ratio"],
    "files.positions": ["read_positions"],
    "mechanisms.registry": ["mechanism"],
    "mechanisms.running": ["on_sorted_reports"],
    "pipeline.lookup": ["check_claim", "list_claims"],
    "pipeline.launch": ["replicate"],
    "api.plot": ["plot_design"],
    "populations": [
        "Beta",
        "Empirical",
        "Groups",
        "Mixture",
        "PiecewiseLinear",
        "Population",
        "population",
    ],
    "problem": ["InputError", "Outcome"],
    "proofs.existence": ["exists"],
    "proofs.worst_case": ["worst_case"],
}
_MODULES = {name: module for module, names in _EXPORTS.items() for name in names}
__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'capflp' has no attribute {name!r}")
    return getattr(importlib.import_module(f"capflp.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
