#!/usr/bin/env python3
"""Race dbd on the third of a rated collection that its schedule was not learnt on, and write results/rated.

Theorems are raced against E's schedule; satisfiable problems and EPR theorems against another build of dbd. The same
command resumes a run that was stopped. Exit code 1: a verdict was flagged.
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from schedules.collection import Rated, rated_problems

from dbd.front.bench import tables
from dbd.front.bench.batch import Batch, identify_all, run_batch
from dbd.front.bench.executors import local_executor
from dbd.front.bench.monitor import Limits
from dbd.front.bench.plots import draw_cactus
from dbd.front.bench.problems import collect_problems
from dbd.front.bench.provers import parse_provers
from dbd.front.bench.report import write_csv_files, write_markdown
from dbd.front.bench.scores import Comparison

MEMORY = 8192
PARTS: dict[str, tuple[str, Callable[[Rated], bool]]] = {
    "theorems": ("Theorems, not EPR", lambda each: each.is_theorem and each.kind != "epr"),
    "models": ("Satisfiable problems", lambda each: not each.is_theorem),
    "epr": ("EPR theorems", lambda each: each.is_theorem and each.kind == "epr"),
}
BANDS = (0.2, "up to 0.2"), (0.6, "over 0.2, up to 0.6"), (1.0, "over 0.6")


def band(rated: Rated) -> str:
    return "no rating" if rated.rating is None else "rated " + next(n for most, n in BANDS if rated.rating <= most)


def section(name: str, problems: list[Rated], comparison: Comparison) -> list[str]:
    groups: dict[str, list[str]] = {}
    for key in (lambda each: each.kind), band, (lambda _: "all"):
        for each in sorted(problems, key=lambda each: (each.rating is None, each.rating or 0)):
            groups.setdefault(key(each), []).append(each.path.name)
    solvers = {problem: [record.prover for record in comparison.solvers(problem)] for problem in comparison.rows}
    rows = [
        [group, len(names), *(sum(prover in solvers[name] for name in names) for prover in comparison.entrants)]
        for group, names in groups.items()
    ]
    alone = {
        prover: [tables.text(p) for p, found in solvers.items() if found == [prover]] for prover in comparison.entrants
    }
    return [
        f"## {PARTS[name][0]}",
        tables.table(["Solved", "Problems", *map(tables.text, comparison.entrants)], rows),
        f"![Time against problems solved]({name}/cactus.png)",
        *(f"Only {prover} solved these {len(own)}: {', '.join(own)}." for prover, own in alone.items() if own),
        tables.flags_list(comparison),
    ]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("collection", type=Path, help="a folder with index.tsv, Problems/ and Axioms/")
    parser.add_argument("earlier", metavar="NAME=COMMAND", help="the other build, as for `dbd bench -p`")
    parser.add_argument("--out", type=Path, default=Path(__file__).resolve().parent.parent / "results" / "rated")
    parser.add_argument("--time", type=float, default=10)
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    held_out = [each for each in rated_problems(options.collection) if each.is_held_out]
    parts, comparisons, limits = [], [], Limits(options.time, options.time, MEMORY)
    with local_executor(options.jobs) as executor:
        for name, (_, belongs) in PARTS.items():
            own, folder = list(filter(belongs, held_out)), options.out / name
            peer = "eprover-schedule" if name == "theorems" else options.earlier
            problems = collect_problems([each.path for each in own], options.collection)
            provers = identify_all(parse_provers(["dbd", peer]), executor)
            comparison = Comparison(run_batch(Batch(problems, provers, limits, folder, keeps_output=False), executor))
            write_csv_files(comparison, folder)
            draw_cactus(comparison, folder / "cactus.png")
            parts += section(name, own, comparison)
            comparisons.append(comparison)
    opening = (
        f"{len(held_out)} problems of the TPTP Problem Library (Geoff Sutcliffe and Christian Suttner) and of MPTP "
        "(Josef Urban): those without arithmetic in the third of a collection that was kept out of tuning. "
        f"`scripts/measure_rated.py` wrote this page, with {options.jobs} runs at a time and dbd on one core. "
        f"{tables.conditions(comparisons[0])}"
    )
    page = ["# Rated problems", opening, *parts, "## Setup", tables.setup_section(comparisons)]
    write_markdown(page, options.out / "README.md")
    return int(any(each.flags for each in comparisons))


if __name__ == "__main__":
    sys.exit(main())
