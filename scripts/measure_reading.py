#!/usr/bin/env python3
"""Measure how fast dbd reads data, in how much memory, and how that scales.

Each file is read in a fresh process, and the best of the repeats is kept. Memory is the peak of the whole process.
"""

from __future__ import annotations

import argparse
import json
import math
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from random import Random

from workloads.workload import Workload, numbered

from dbd.front.bench.tables import table
from dbd.front.cli.options import positive_integer

# Linux carries the peak of a process over to what it executes, in ru_maxrss but not in VmHWM.
READER = """
import json, re, sys, time
from dbd.formats.tptp.reader import read_problem
from dbd.logic.deadline import Deadline
started = time.perf_counter()
problem = read_problem(sys.argv[1], Deadline())
seconds = time.perf_counter() - started
print(json.dumps([seconds, 1024 * int(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])]))
"""


def _pairs(rows: int) -> list[tuple[str, str]]:
    random, names = Random(0), numbered("name", max(2, rows // 4))
    return [(random.choice(names), random.choice(names)) for _ in range(rows)]


def _facts(workload: Workload, rows: int) -> None:
    for pair in _pairs(rows):
        workload.say(workload.atom("edge", pair))


SHAPES: dict[str, Callable[[Workload, int], None]] = {
    "facts": _facts,
    "table": lambda workload, rows: workload.table("edge", _pairs(rows)),
    "disequalities": lambda workload, rows: workload.all_differ(numbered("name", math.isqrt(2 * rows) + 1)),
}


def _read(shape: str, rows: int, path: Path, repeats: int) -> tuple[int, float, int]:
    """The size of the file, the seconds to read it, and the peak memory, both sizes in bytes."""
    workload = Workload("Satisfiable", is_quoted=False)
    SHAPES[shape](workload, rows)
    size = path.write_text(workload.as_tptp())
    command = [sys.executable, "-P", "-c", READER, str(path)]
    seconds, peak = min(json.loads(subprocess.check_output(command)) for _ in range(repeats))
    return size, seconds, peak


def _reading_row(shape: str, rows: int, path: Path, repeats: int) -> list[str]:
    _, tenth_seconds, _ = _read(shape, max(1, rows // 10), path, repeats)
    size, seconds, peak = _read(shape, rows, path, repeats)
    figures = size / 1e6, size / 1e6 / seconds, peak / size, seconds / tenth_seconds
    return [shape, *(f"{figure:.1f}" for figure in figures)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=positive_integer, default=1_000_000, help="of the larger file of each shape")
    parser.add_argument("--repeats", type=positive_integer, default=3)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch) / "problem.p"
        rows = [_reading_row(shape, options.rows, path, options.repeats) for shape in SHAPES]
        print(table(["Data", "File (MB)", "MB/s", "Peak memory / file size", "Time / time for a tenth"], rows))


if __name__ == "__main__":
    main()
