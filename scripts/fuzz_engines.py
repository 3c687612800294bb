"""Differential fuzzing of dbd against oracles and `dbd check`. Failures are printed as TPTP.

    python scripts/fuzz_engines.py --family theories --first 0 --cases 100000

Each case runs the default schedule, with its evidence checked. `theories` also forces one engine on a rewriting of the
problem, and shrinks what fails. The generators are those of the tests, so this needs a checkout and the `test` extra.
"""

from __future__ import annotations

import argparse
import gc
import sys
from collections import Counter
from importlib import import_module
from pathlib import Path


def main() -> int:
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests" / "support"))
    differential, variation = import_module("differential"), import_module("variation")
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--family", choices=differential.FAMILIES, default="theories")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--cases", type=int, default=1000)
    options = parser.parse_args()

    def shrunk(seed: int, complaint: str) -> tuple[str, str]:
        def fails(case: object) -> bool:
            return bool((differential.examine(case, seed)[1] or "").startswith(complaint[:17]))

        small = variation.shrunk(differential.case_of(seed), fails)
        return small.text, differential.examine(small, seed)[1] or complaint

    tally: Counter[str] = Counter()
    texts: set[int] = set()
    gc.set_threshold(20_000, 20, 20)
    for seed in range(options.first, options.first + options.cases):
        text, outcome, complaint = differential.FAMILIES[options.family](seed)
        tally[outcome] += 1
        texts.add(hash(text))
        if complaint:
            text, complaint = shrunk(seed, complaint) if options.family == "theories" else (text, complaint)
            print(f"% seed {seed}: {complaint}\n{text}", flush=True)
        if tally.total() % 1000 == 0 or tally.total() == options.cases:
            print(f"% {tally.total()} cases, {len(texts)} different: {dict(sorted(tally.items()))}", flush=True)
    return 1 if tally["failed"] else 0


if __name__ == "__main__":
    sys.exit(main())
