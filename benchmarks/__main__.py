"""Measures capflp beside its peers: `./run python -m benchmarks [GROUP]...`."""

from __future__ import annotations

import sys

from benchmarks import growth, library, paths, placing, proofs, workflow

GROUPS = {
    "library": library.measurements,
    "paths": paths.measurements,
    "placing": placing.measurements,
    "proofs": proofs.measurements,
    "growth": growth.measurements,
    "workflow": workflow.measurements,
}


def main(names: list[str]) -> int:
    if set(names) - set(GROUPS):
        sys.exit(f"Choose from {', '.join(GROUPS)}.")
    print("| Work | capflp | Peer | Ratio | Target | Met |\n|---|---|---|---|---|---|")
    all_agree = True
    for name in names or GROUPS:
        for measurement in GROUPS[name]():
            print(measurement, flush=True)
            if not measurement.agree:
                all_agree = False
    # A missed target is a measurement. Only a wrong answer is a failure.
    return 0 if all_agree else 1


sys.exit(main(sys.argv[1:]))
