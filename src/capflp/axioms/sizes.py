"""How many agents a check takes."""

from __future__ import annotations

from collections.abc import Sequence

from capflp.groupings import is_small
from capflp.problem import InputError, require_enough

# With two facilities, every grouping of this many agents can be listed, and a whole grid searched.
FEW_AGENTS = 10
# With one or two facilities, for a mechanism that never sees the order of the reports.
MOST_AGENTS = 20


def require_checkable(
    agents: int, capacities: Sequence[int], *, sorts_first: bool
) -> tuple[int, ...]:
    """The capacities, provided that they seat everyone and a check of this size ends soon."""
    checked = require_enough(capacities, agents)
    if is_small(agents, len(checked)):
        return checked
    if len(checked) > 2 or not 1 <= agents <= MOST_AGENTS:
        raise InputError(
            f"Proofs are limited to 1 to {MOST_AGENTS} agents for one or two facilities, 8 for "
            f"three and 6 for four, not {agents} agents and {len(checked)} facilities."
        )
    if not sorts_first:
        raise InputError(
            f"Checks are limited to {FEW_AGENTS} agents for a mechanism that sees the order of the "
            f"reports, not {agents} agents, and its full proofs to fewer. One that is decorated "
            f"with on_sorted_reports may have {MOST_AGENTS}."
        )
    return checked
