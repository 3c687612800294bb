"""`dbd bench`: run provers over many problems, and compare them."""

from __future__ import annotations

import argparse
import os
import signal
import sys
from pathlib import Path

from dbd.front.bench.batch import Batch, identify_all, missing_names, run_batch
from dbd.front.bench.errors import BenchError
from dbd.front.bench.executors import cluster_executor, local_executor
from dbd.front.bench.monitor import Limits
from dbd.front.bench.problems import collect_problems
from dbd.front.bench.provers import KNOWN_PROVERS, parse_provers
from dbd.front.bench.records import read_records
from dbd.front.bench.report import write_report
from dbd.front.bench.scores import Comparison
from dbd.front.cli.options import positive_integer, positive_number

FLAGGED, FAILED, INTERRUPTED = 1, 2, 130


def _parse(arguments: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="dbd bench",
        description="Run provers over problems and compare them. The same command resumes a batch that was stopped.",
        allow_abbrev=False,
    )
    add = parser.add_argument
    add(
        "paths", nargs="*", type=Path, metavar="PATH", help="a problem, a folder or a list; none: only write the report"
    )
    add("-o", "--out", required=True, type=Path, metavar="DIR", help="the folder for the records and the report")
    known = ", ".join(KNOWN_PROVERS)
    add("-p", "--prover", action="append", metavar="NAME", help=f"{known}, or NAME=COMMAND; repeat it (default: dbd)")
    add("-t", "--time-limit", type=positive_number, default=60.0, metavar="SECONDS", help="wall clock (default: 60)")
    add("--cpu-limit", type=positive_number, metavar="SECONDS", help="CPU time of all processes (default: as -t)")
    add("-m", "--memory-limit", type=positive_integer, default=4096, metavar="MIB", help="memory (default: 4096)")
    add("--skip-larger", action="store_true", help="after a limit on FAMILY.SIZE.p, skip the family's larger sizes")
    add("--allow-missing", action="store_true", help="go on without the provers that are not installed")
    where = parser.add_mutually_exclusive_group().add_argument
    where("-j", "--jobs", type=positive_integer, default=1, metavar="N", help="runs at a time (default: 1)")
    where("--scheduler", metavar="ADDRESS", help="run on the workers of this Dask scheduler")
    options = parser.parse_intermixed_args(arguments) if "--" not in arguments else parser.parse_args(arguments)
    if options.prover and not options.paths:
        parser.error("give the problems to run the provers on")
    return options


def main(arguments: list[str]) -> int:
    options = _parse(arguments)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        if options.paths:
            _run(options)
        return _report(options.out)
    except (BenchError, OSError) as error:
        print(f"dbd bench: {error}", file=sys.stderr)
        return FAILED
    except KeyboardInterrupt:
        print("dbd bench: interrupted; the same command resumes the batch", file=sys.stderr)
        return INTERRUPTED


def _run(options: argparse.Namespace) -> None:
    provers = parse_provers(options.prover or ["dbd"])
    library = os.environ.get("TPTP")
    problems = collect_problems(options.paths, Path(library) if library else None)
    limits = Limits(options.time_limit, options.cpu_limit or options.time_limit, options.memory_limit)
    with cluster_executor(options.scheduler) if options.scheduler else local_executor(options.jobs) as executor:
        provers = identify_all(provers, executor)
        if (missing := missing_names(provers)) and not options.allow_missing:
            raise BenchError(f"not installed: {', '.join(missing)}; --allow-missing runs the others")
        run_batch(Batch(problems, provers, limits, options.out, options.skip_larger), executor)


def _report(folder: Path) -> int:
    comparison = Comparison(read_records(folder))
    if not comparison.records:
        raise BenchError(f"{folder} holds no finished run")
    path = write_report(comparison, folder)
    lines = [f"{prover}: not installed" for prover in comparison.missing]
    for score in map(comparison.score, comparison.entrants):
        par2 = "" if score.par2 is None else f", PAR-2 {score.par2:.3f} s"
        lines.append(f"{score.prover}: solved {score.solved} of {score.problems}, {score.unique} unique{par2}")
    lines += [f"FLAGGED: {record.prover} on {record.problem!r} {fault}" for record, fault in comparison.flags.items()]
    print("\n".join([*lines, f"report: {path}"]).encode(errors="backslashreplace").decode())
    return FLAGGED if comparison.flags else 0
