#!/usr/bin/env python3
"""Run the experiments of results/ and write its README.md. The same command resumes a run that was stopped.

Exit code 1: a verdict was flagged. To measure a changed dbd, delete the output folder first.
"""

from __future__ import annotations

import argparse
import csv
import re
import shlex
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import Executor
from pathlib import Path

from results_page import Results, write_page
from workloads.families import FAMILIES, SIZE_NAMES, write_workload

from dbd.front.bench.batch import Batch, identify_all, missing_names, run_batch
from dbd.front.bench.errors import BenchError
from dbd.front.bench.executors import local_executor
from dbd.front.bench.monitor import Limits
from dbd.front.bench.problems import Problem, collect_problems
from dbd.front.bench.provers import parse_provers
from dbd.front.bench.records import Record
from dbd.front.bench.scores import Comparison
from dbd.front.cli.options import positive_integer, positive_number

EXPERIMENTS = {
    "grids": (10.0, ["eprover", "z3", "cvc5", "spass", "vampire", "clingo"]),
    "workloads": (30.0, ["clingo"]),
    "tptp": (3.0, ["eprover", "z3", "cvc5", "vampire"]),
}
"""The default time limit and peers of each."""

_FIRST_ORDER_CLASS = re.compile(rb"^% SPC *: *(FOF|CNF)_\w+?_(\w\w\w)", re.MULTILINE)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add = parser.add_argument
    add("tptp", type=Path, metavar="TPTP", help="a folder with Problems/ and Axioms/")
    add("--out", type=Path, default=Path(__file__).resolve().parent.parent / "results", help="default: results/")
    add("--jobs", type=positive_integer, default=1, help="runs at a time (default: 1)")
    add("--memory", type=positive_integer, default=8192, help="MiB for each run (default: 8192)")
    add("--every", type=positive_integer, default=4, help="take every Nth TPTP problem of each kind (default: 4)")
    add("--largest-side", type=int, choices=range(6, 101, 2), default=20, metavar="EVEN", help="default: 20")
    add("--workload-size", choices=SIZE_NAMES, default="large", help="default: large")
    for name, (seconds, peers) in EXPERIMENTS.items():
        add(f"--{name}-time", type=positive_number, default=seconds, metavar="SECONDS", help=f"default: {seconds:g}")
        add(f"--{name}-peers", nargs="*", default=peers, metavar="NAME", help=f"default: {' '.join(peers)}")
    return parser


def _kinds(tptp: Path) -> Iterator[tuple[Path, str]]:
    """Each problem with its kind: from index.tsv if there is one, or else the form and order in its SPC line."""
    index = tptp / "index.tsv"
    if index.is_file():
        rows = csv.DictReader(index.read_text().splitlines(), delimiter="\t")
        if not {"name", "kind"} <= set(rows.fieldnames or ()):
            raise BenchError(f"{index}:1: expected the columns name and kind")
        yield from ((tptp / "Problems" / row["name"], row["kind"]) for row in rows)
        return
    for path in sorted((tptp / "Problems").rglob("*.p")):
        if spc := _FIRST_ORDER_CLASS.search(path.read_bytes()):
            yield path, f"{spc[1].decode()} {spc[2].decode()}"


def tptp_slice(tptp: Path, every: int) -> tuple[list[Problem], dict[str, list[str]], int]:
    """The problems, their names by kind, and the number of which they are a slice."""
    by_kind: dict[str, list[Path]] = {}
    for path, kind in _kinds(tptp):
        by_kind.setdefault(kind, []).append(path)
    if not by_kind:
        raise BenchError(f"{tptp} has no index.tsv, and no FOF or CNF problem under Problems/")
    chosen = {kind: collect_problems(by_kind[kind][::every], tptp) for kind in sorted(by_kind)}
    names = {kind: [problem.name for problem in problems] for kind, problems in chosen.items()}
    return [problem for problems in chosen.values() for problem in problems], names, sum(map(len, by_kind.values()))


def _run(name: str, problems: list[Problem], options: argparse.Namespace, executor: Executor) -> list[Record]:
    provers = identify_all(parse_provers(["dbd", *getattr(options, f"{name}_peers")]), executor)
    for missing in missing_names(provers):
        print(f"{name}: {missing} is not installed", file=sys.stderr)
    seconds = getattr(options, f"{name}_time")
    print(f"{name}: {len(problems)} problems, {seconds:g} s each", file=sys.stderr)
    limits = Limits(seconds, seconds, options.memory)
    return run_batch(
        Batch(problems, provers, limits, options.out / name, skips_larger=name == "grids", keeps_output=False), executor
    )


def _command(options: argparse.Namespace) -> str:
    """The command that repeats the run, less the paths of this machine."""
    words = ["scripts/make_results.py", "TPTP"]
    for name, value in vars(options).items():
        if not isinstance(value, Path) and value != _parser().get_default(name):
            values = value if isinstance(value, list) else [f"{value:g}" if isinstance(value, float) else str(value)]
            words += [f"--{name.replace('_', '-')}", *values]
    return shlex.join(words)


def _make(options: argparse.Namespace, scratch: Path, executor: Executor) -> Results:
    for name in EXPERIMENTS:
        parse_provers(getattr(options, f"{name}_peers"))  # a misspelt name should not wait for its experiment
    sample, kinds, sample_size = tptp_slice(options.tptp, options.every)
    sides = range(4, options.largest_side + 1, 2)
    files = [write_workload(scratch, family, side) for family in ("grid-pos", "grid-neg") for side in sides]
    grids = Comparison(_run("grids", collect_problems(files), options, executor))
    files = [write_workload(scratch, name, family.size(options.workload_size)) for name, family in FAMILIES.items()]
    workloads = Comparison(_run("workloads", collect_problems(files), options, executor))
    tptp = Comparison(_run("tptp", sample, options, executor))
    return Results(grids, workloads, tptp, kinds, sample_size, _command(options), options.jobs)


def main() -> int:
    options = _parser().parse_args()
    try:
        with tempfile.TemporaryDirectory() as scratch, local_executor(options.jobs) as executor:
            results = _make(options, Path(scratch), executor)
        print(write_page(results, options.out))
    except (BenchError, OSError) as error:
        print(f"make_results: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("make_results: interrupted; the same command resumes the run", file=sys.stderr)
        return 130
    if flagged := len(results.grids.flags) + len(results.workloads.flags) + len(results.tptp.flags):
        print(f"make_results: {flagged} flagged; see the page", file=sys.stderr)
    return int(bool(flagged))


if __name__ == "__main__":
    sys.exit(main())
