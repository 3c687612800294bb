#!/usr/bin/env python3
"""Search for saturation strategies on two thirds of a rated collection, and write greedy schedules of them.

The trials are added to RECORDS, so the same command goes on with a search. With --minutes 0 it only builds the
schedules again from those. Source: Bartek, Chvalovsky and Suda, Regularization in Spider-Style Strategy Discovery and
Schedule Construction (2024).
"""

from __future__ import annotations

import argparse
import gc
import os
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path
from random import Random
from time import monotonic

from schedules.ablation import PARTS, losses
from schedules.collection import rated_problems
from schedules.greedy import greedy_slices
from schedules.search import Search
from schedules.trials import Records, Subject

from dbd.engines.saturation.options import read_strategy
from dbd.engines.saturation.schedule import LANES, PATH, SHAPES
from dbd.engines.saturation.strategy import PORTFOLIO
from dbd.logic.nesting import make_room

LANE_SECONDS = 4
HEADING = "# Written by scripts/learn_schedule.py: shape, lane, milliseconds of work in all, and strategy.\n"


def subjects_of(options: argparse.Namespace, job: int, records: Records) -> list[Subject]:
    """A job has its own shapes, and holds their problems in memory."""
    os.environ["TPTP"] = str(options.collection)
    make_room()
    gc.disable()
    known = {name: trials[0].shape for name, trials in records.by_problem.items()}
    own, subjects = options.shapes[job :: options.jobs], []
    new = [shape for shape in own if shape not in known.values()]
    for rated in rated_problems(options.collection):
        shape = known.get(rated.path.name)
        is_wanted = not rated.is_held_out and (shape in own if shape else new)
        if is_wanted and (subject := Subject(rated, [shape] if shape else new, asks_rivals=not shape)).shape:
            subjects.append(subject)
    gc.freeze()
    gc.set_threshold(200_000, 50, 100)
    gc.enable()
    return subjects


def work(options: argparse.Namespace, job: int, end: float) -> Counter[str]:
    records, lost = Records(options.records), Counter[str]()
    subjects = subjects_of(options, job, records)
    seeds = list(map(read_strategy, options.seeds.read_text().splitlines())) if options.seeds else list(PORTFOLIO)
    Search(subjects, records, Random(f"{options.seed} {job}")).run(seeds, end)
    for shape in SHAPES if options.ablate else ():
        slices = list(greedy_slices(records.by_shape[shape], LANE_SECONDS))
        lost += losses([each for each in subjects if each.shape == shape], slices, records)
    return lost


def schedule_text(records: Records) -> str:
    """One greedy schedule for each shape, cut into lanes. So a later lane makes up for what the earlier ones miss."""
    lines = [HEADING]
    for shape in SHAPES:
        elapsed = 0.0
        for each in greedy_slices(records.by_shape[shape], LANES * LANE_SECONDS):
            lines.append(f"{shape}\t{int(elapsed / 1000 / LANE_SECONDS)}\t{each.work}\t{each.strategy}\n")
            elapsed += each.time
    return "".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("collection", type=Path, help="a folder with index.tsv, Problems/ and Axioms/")
    parser.add_argument("records", type=Path)
    parser.add_argument("--minutes", type=float, default=120)
    parser.add_argument("--jobs", type=int, default=2, choices=range(1, len(SHAPES) + 1))
    parser.add_argument("--shapes", nargs="+", default=SHAPES, choices=SHAPES)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--seeds", type=Path, help="strategies to try first, one a line (default: the fixed list)")
    parser.add_argument("--ablate", action="store_true", help="then count what the first lane loses without each part")
    parser.add_argument("--out", type=Path, default=Path(PATH))
    options = parser.parse_args()
    end = monotonic() + 60 * options.minutes
    lost = Counter[str]()
    if options.minutes or options.ablate:
        with ProcessPoolExecutor(options.jobs) as pool:
            for job in as_completed([pool.submit(work, options, job, end) for job in range(options.jobs)]):
                lost += job.result()
    options.out.write_text(schedule_text(Records(options.records)))
    if options.ablate:
        print(
            f"| Without | Lost of {lost['']} |\n|---|--:|", *(f"| {part} | {lost[part]} |" for part in PARTS), sep="\n"
        )


if __name__ == "__main__":
    main()
