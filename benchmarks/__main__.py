"""Measures capflp beside its peers: `./run python -m benchmarks [library] [growth] [workflow]`."""

from __future__ import annotations

import sys

from benchmarks import growth, library, workflow

GROUPS = {"library": library.rows, "growth": growth.rows, "workflow": workflow.rows}


def main(names: list[str]) -> int:
    if set(names) - set(GROUPS):
        sys.exit(f"Choose from {', '.join(GROUPS)}.")
    print("| Work | capflp | Peer | Ratio | Target | Met |\n|---|---|---|---|---|---|")
    agree = True
    for name in names or GROUPS:
        for row in GROUPS[name]():
            print(row, flush=True)
            agree &= row.agree
    # A missed target is a measurement. Only a wrong answer is a failure.
    return 0 if agree else 1


sys.exit(main(sys.argv[1:]))
