#!/usr/bin/env python3
"""Time the jobs with numbers in dbd, clingo and DuckDB, and hold their results equal. Prints a Markdown table.

Each run is a whole process on one core. A query writes every answer, and a best value counts once it is proved.
"""

from __future__ import annotations

import argparse
import re
import sys
from pathlib import Path
from random import Random
from statistics import geometric_mean
from tempfile import TemporaryDirectory

from timing import DBD, Measured, measured
from workloads.numbers import JOBS, Job

DUCKDB = """import sys, duckdb
duckdb.sql("SET threads = 1; SET enable_progress_bar = false")
for name, path in zip(sys.argv[2::2], sys.argv[3::2]):
    duckdb.sql(f"CREATE VIEW {name} AS SELECT * FROM read_csv('{path}', header = true)")
duckdb.sql(f"COPY ({sys.argv[1]}) TO '/dev/stdout' (HEADER false, USE_TMP_FILE false)")"""


def _result(job: Job, run: Measured, answer: bytes, value: bytes, is_final: bytes) -> str:
    """The number of answers, or the best value, with a question mark unless it is proved."""
    if job.sql:
        return f"{run.output.count(answer):,}" if run.has_ended else "?"
    values = re.findall(value, run.output)
    return (values[-1].decode() if values else "") + ("" if re.search(is_final, run.output) else "?") or "model"


def _best(command: list[str], seconds: float, runs: int) -> Measured:
    first = measured(command, seconds)
    return min([first, *(measured(command, seconds) for _ in range(runs - 1 if first.seconds < 5 else 0))])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", nargs="*", metavar="job", help=f"default: all of {', '.join(JOBS)}")
    parser.add_argument("-t", "--time-limit", type=int, default=60)
    parser.add_argument("--small", action="store_true", help="at a size for tests")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--runs", type=int, default=3, help="of what takes under 5 s; the best counts")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the files there")
    options, ratios = parser.parse_args(), []
    if unknown := [name for name in options.jobs if name not in JOBS]:
        parser.error(f"there is no job {unknown[0]!r}")
    print("| Job | Size | dbd | clingo | dbd (s) | clingo (s) | DuckDB (s) |\n|---|--:|--:|--:|--:|--:|--:|")
    with TemporaryDirectory() as scratch:
        for name in options.jobs or JOBS:
            build, small, real = JOBS[name]
            size, folder, limit = small if options.small else real, options.keep or Path(scratch), options.time_limit
            job = build(size, Random(options.seed))
            own = _best([*DBD, "--cores", "1", "-t", str(limit), *job.write(folder, name)], limit + 2, options.runs)
            clingo = [sys.executable, "-m", "clingo", f"--time-limit={limit}", str(folder / f"{name}.lp")]
            peer, duckdb = _best(clingo, limit + 2, options.runs), None
            results = [
                _result(job, own, b"SZS answers", rb"Value: (\S+)", b", proved" if job.options else b"Satisfiable"),
                _result(
                    job, peer, b"answer(", rb"Optimization *: (\d+)", b"OPTIMUM FOUND" if job.options else b"\nSATISF"
                ),
            ]
            if job.sql:
                tables = [word for table in job.tables for word in (table, str(folder / f"{name}.{table}.csv"))]
                duckdb = _best([sys.executable, "-c", DUCKDB, job.sql, *tables], limit, options.runs)
                results.append(_result(job, duckdb, b"\n", b"", b""))
            if len({result for result in results if "?" not in result}) > 1:
                sys.exit(f"{name}: the results differ: {results}")
            ratios.append(min(peer.seconds, limit) / min(own.seconds, limit))
            print(f"| {name} | {size:,} | {results[0]} | {results[1]} | {own} | {peer} | {duckdb or ''} |", flush=True)
    print(
        f"\nGeometric mean: {geometric_mean(ratios):.1f} times as fast as clingo, where a timeout counts as the limit."
    )


if __name__ == "__main__":
    main()
