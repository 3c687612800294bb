#!/usr/bin/env python3
"""Solve each problem without and with --proof, and check the solution. All runs are whole processes on one core.

Prints a line for each verdict that falls short, then a Markdown row for each folder. A folder that has `Axioms` is the
TPTP root of its problems.
"""

from __future__ import annotations

import argparse
import json
import os
import re
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median
from tempfile import NamedTemporaryFile
from typing import NamedTuple

from timing import DBD, measured

SOLVING, PROVING, CHECKING = 5, 10, 30  # seconds
VERDICT = re.compile(rb"^% SZS status (Theorem|Unsatisfiable|ContradictoryAxioms|(Counter)?Satisfiable) ", re.MULTILINE)
FORM = re.compile(rb"^% SZS output end (\w+)", re.MULTILINE)


class Run(NamedTuple):
    path: str
    status: str
    form: str
    judgement: str
    size: int
    solving: float
    proving: float
    checking: float

    @property
    def is_verified(self) -> bool:
        return self.judgement.startswith("verified")

    @property
    def is_checked_in_time(self) -> bool:
        return self.is_verified and self.checking <= 5 * self.solving + 1


def run(path: Path) -> Run | None:
    plain = measured([*DBD, "--cores", "1", "-t", str(SOLVING), str(path)], SOLVING + 5)
    if not (verdict := VERDICT.search(plain.output)):
        return None
    proved = measured([*DBD, "--cores", "1", "-t", str(PROVING), "--proof", str(path)], PROVING + 5)
    form, judgement, checking = FORM.search(proved.output), "no solution", 0.0
    if form:
        with NamedTemporaryFile() as solution:
            solution.write(proved.output)
            solution.flush()
            checked = measured([*DBD, "check", "-t", str(CHECKING), str(path), solution.name], CHECKING + 5)
        judgement, checking = checked.output.decode(errors="replace").strip("% \n"), checked.seconds
    words = verdict[1].decode(), form[1].decode() if form else "", judgement
    return Run(str(path), *words, len(proved.output), plain.seconds, proved.seconds, checking)


def runs(folder: Path, every: int, first: int, jobs: int) -> Iterator[Run]:
    os.environ["TPTP"] = str(folder.resolve())
    with ThreadPoolExecutor(jobs) as pool:
        yield from filter(None, pool.map(run, sorted(folder.rglob("*.p"))[first::every]))


def summary(name: str, done: list[Run]) -> str:
    verified, quick = sum(run.is_verified for run in done), sum(run.is_checked_in_time for run in done)
    cost = median(run.proving / run.solving for run in done)
    check = median(run.checking / run.solving for run in done if run.is_verified)
    return f"| {name} | {len(done)} | {verified} ({verified / len(done):.1%}) | {cost:.2f} | {check:.2f} | {quick} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--every", type=int, default=1, help="take one problem in so many")
    parser.add_argument("--first", type=int, default=0, help="start with the problem of this number")
    parser.add_argument("--jobs", type=int, default=1, help="problems at a time")
    parser.add_argument("--records", type=Path, default=os.devnull, help="append a JSON line for each verdict")
    options = parser.parse_args()
    rows = [
        "| Problems | Verdicts | Verified | Cost of `--proof` | Cost of checking | Checked in time |",
        "|---" * 6 + "|",
    ]
    for folder in options.folders:
        done = []
        for each in runs(folder, options.every, options.first, options.jobs):
            done.append(each)
            with options.records.open("a") as records:
                print(json.dumps(each._asdict()), file=records)
            if not each.is_checked_in_time:
                times = f"{each.solving:.2f} {each.proving:.2f} {each.checking:.2f} s"
                print(Path(each.path).name, each.status, each.form, times, each.size, each.judgement[:150], flush=True)
        rows += [summary(folder.name, done)] if any(each.is_verified for each in done) else []
    print("\n".join(rows))


if __name__ == "__main__":
    main()
