#!/usr/bin/env python3
"""Time workloads whose program is plain datalog, in dbd on one core and on two, in Nemo and in DuckDB.

Nemo gets the program that is written for clingo, with its facts in CSV files. Needs `pip install nemo-python`.
DuckDB gets a recursive query, for the families whose recursion is linear. It prints a Markdown table.
"""

from __future__ import annotations

import argparse
import re
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from timing import DBD, Measured, measured

FACT = re.compile(r"^(\w+)\(([^()]*)\)\.\n", re.M)
NEMO = """import sys, nmo_python
engine = nmo_python.NemoEngine(nmo_python.load_file(sys.argv[1]))
engine.reason()
print("refuted" if list(engine.result("violated")) else "model")"""

DUCKDB = """import os, sys, duckdb
os.chdir(sys.argv[1])
duckdb.sql("SET threads = 1; SET enable_progress_bar = false")
duckdb.sql(f"CREATE TABLE e AS FROM read_csv('{sys.argv[2]}.csv', header = false, names = ['a', 'b'])")
print(duckdb.sql(f"WITH RECURSIVE r(a, b) AS ({sys.argv[3]}) SELECT count(*) FROM r {sys.argv[4]}").fetchall())"""
QUERIES = {
    "acyclic": ("edge", "FROM e UNION SELECT e.a, r.b FROM e JOIN r ON e.b = r.a", "WHERE a = b"),
    "same-generation": (
        "par",
        "SELECT x.a, y.a FROM e x JOIN e y USING (b) "
        "UNION SELECT x.a, y.a FROM r, e x, e y WHERE x.b = r.a AND y.b = r.b",
        "JOIN e USING (a, b)",
    ),
    "reach": ("edge", "FROM e WHERE a = 'a0' UNION SELECT r.a, e.b FROM r JOIN e ON r.b = e.a", ""),
}


def nemo_program(text: str, folder: Path) -> Path:
    tables: dict[str, list[str]] = {}
    for predicate, row in FACT.findall(text):
        tables.setdefault(predicate, []).append(row.replace('"', ""))
    lines = []
    for predicate, rows in tables.items():
        (folder / f"{predicate}.csv").write_text("\n".join(rows) + "\n")
        lines.append(f'@import {predicate} :- csv {{ resource = "{folder / predicate}.csv" }} .')
    rules = re.sub(r"\b([A-Z]\w*)", r"?\1", FACT.sub("", text).replace('"', ""))
    rules = re.sub(r"(^|\.\s):-", r"\1violated(1) :-", re.sub(r"\bbad\b", "bad(1)", rules), flags=re.M)
    rules = rules.replace(":- not bad(1)", ":- start(1), not bad(1)").replace("not ", "~").replace(".", " .")
    (path := folder / "program.rls").write_text("\n".join([*lines, "start(1) .", rules]))
    return path


def best(command: list[str], options: argparse.Namespace) -> Measured:
    runs = [measured(command, options.time_limit)]
    runs += [measured(command, options.time_limit) for _ in range(options.repeats - 1) if runs[0].has_ended]
    return min(runs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="+", type=Path, metavar="problem", help="with its .lp file beside it")
    parser.add_argument("-t", "--time-limit", type=float, default=30)
    parser.add_argument("--repeats", type=int, default=3, help="the fastest run counts (default: 3)")
    options = parser.parse_args()
    print("| Problem | dbd, 1 core (s) | dbd, 2 cores (s) | Nemo (s) | DuckDB (s) |\n|---|--:|--:|--:|--:|")
    for path in options.problems:
        with TemporaryDirectory() as scratch:
            try:
                program = nemo_program(path.with_suffix(".lp").read_text(), Path(scratch))
            except OSError as error:
                parser.error(str(error))
            peer = best([sys.executable, "-c", NEMO, str(program)], options)
            query = QUERIES.get(path.name.split(".")[0])
            duckdb = best([sys.executable, "-c", DUCKDB, scratch, *query], options) if query else None
        if duckdb and duckdb.has_ended and not duckdb.output:
            sys.exit(f"{path}: DuckDB failed")
        one, two = (best([*DBD, "--cores", cores, str(path)], options) for cores in "12")
        expected = b"model" if re.search(rb"status (Counter)?Satisfiable", one.output) else b"refuted"
        if peer.has_ended and one.has_ended and peer.output.strip() != expected:
            sys.exit(f"{path}: Nemo failed, or disagrees with dbd")
        print(f"| {path.stem} | {one} | {two} | {peer} | {duckdb or ''} |", flush=True)


if __name__ == "__main__":
    main()
