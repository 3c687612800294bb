#!/usr/bin/env python3
"""Count the rated problems on which theory resolution fires, and those that saturation solves only with it.

The fixed list of strategies gets the same work with the theory and without. Prints the problems on which they differ,
then a Markdown table.
"""

from __future__ import annotations

import argparse
import os
from collections import Counter
from contextlib import suppress
from pathlib import Path

from schedules.collection import rated_problems

from dbd.analysis.task import Task
from dbd.engines.outcome import Finding
from dbd.engines.saturation.engine import Portfolio, Runs
from dbd.engines.saturation.options import Reading
from dbd.engines.saturation.schedule import growing
from dbd.engines.saturation.strategy import PORTFOLIO
from dbd.formats.tptp.reader import read_problem
from dbd.logic.budget import MILLISECOND, OutOfWorkError
from dbd.logic.deadline import Deadline, OutOfTimeError
from dbd.logic.nesting import make_room

COLUMNS = "Problems with tables", "Fires", "Solved with", "Solved without", "Only with", "Only without"


def attempt(task: Task, reading: Reading, work: int) -> tuple[bool, bool]:
    """Whether it is solved, and whether the theory gave any clause."""
    portfolio = Portfolio(task, growing([each._replace(reading=reading) for each in PORTFOLIO]))
    is_solved = False
    with suppress(OutOfWorkError, OutOfTimeError), task.budget.allowing(work * MILLISECOND):
        is_solved = portfolio.advance().finding is not Finding.UNKNOWN
    return is_solved, portfolio.counts().get("clauses from the theory", 0) > 0


def has_tables(task: Task, reading: Reading) -> bool:
    theory = Runs(task).inputs(reading).theory
    return any(map(theory.is_complete_for, theory.definitions))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("collection", type=Path, help="a folder with index.tsv, Problems/ and Axioms/")
    parser.add_argument("--work", type=int, default=1000, help="milliseconds for each attempt (default: 1000)")
    options = parser.parse_args()
    os.environ["TPTP"] = str(options.collection)
    make_room()
    counts = {reading: Counter[str]() for reading in (Reading.THEORY, Reading.FACTS)}
    for rated in (problems := rated_problems(options.collection)):
        task = Task(read_problem(str(rated.path)), Deadline())
        for reading in (each for each in counts if not task.has_numbers and has_tables(task, each)):
            (own, fires), (plain, _) = (attempt(task, each, options.work) for each in (reading, Reading.PLAIN))
            counts[reading].update(
                dict(zip(COLUMNS, map(int, (1, fires, own, plain, own > plain, plain > own)), strict=True))
            )
            if own != plain:
                print(rated.path.name, "only with" if own else "only without", reading.name.lower(), flush=True)
    print(f"| Of {len(problems)} | {' | '.join(COLUMNS)} |\n|---{'|--:' * len(COLUMNS)}|")
    for reading, found in counts.items():
        print(f"| {reading.name.lower()} | {' | '.join(str(found[column]) for column in COLUMNS)} |")


if __name__ == "__main__":
    main()
