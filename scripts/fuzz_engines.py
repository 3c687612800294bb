"""Differential fuzzing of the engines against Z3 and `dbd check`. Failures are shrunk and printed as TPTP.

    python scripts/fuzz_engines.py --first 0 --cases 100000

Each case runs the default schedule, with its evidence checked, and one engine forced on a rewriting of the problem.
The generators are those of the tests, so this needs a checkout and the `test` extra.
"""

from __future__ import annotations

import argparse
import sys
from collections import Counter
from importlib import import_module
from pathlib import Path


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--cases", type=int, default=1000)
    options = parser.parse_args()
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests" / "support"))
    differential, variation = import_module("differential"), import_module("variation")

    def report(seed: int, complaint: str) -> None:
        def fails(case: object) -> bool:
            return bool((differential.examine(case, seed)[1] or "").startswith(complaint[:17]))

        small = variation.shrunk(differential.case_of(seed), fails)
        print(f"% seed {seed}: {differential.examine(small, seed)[1] or complaint}\n{small.text}", flush=True)

    tally: Counter[str] = Counter()
    for seed in range(options.first, options.first + options.cases):
        outcome, complaint = differential.examine(differential.case_of(seed), seed)
        tally[outcome] += 1
        if complaint:
            report(seed, complaint)
        if tally.total() % 1000 == 0 or tally.total() == options.cases:
            print(f"% {tally.total()} cases: {dict(sorted(tally.items()))}", flush=True)
    return 1 if tally["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
