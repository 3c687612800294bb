#!/usr/bin/env python3
"""Time three questions about tables of users and permissions, in dbd and in DuckDB. Prints a Markdown table.

Each run is a whole process on one core, which reads the table and writes every answer to a file.
"""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from timing import DBD, measured

QUESTIONS = {
    "covers": (
        "?[A,B]: (?[P]: has(A,P) & ?[P]: has(B,P) & A != B & ![P]: (has(B,P) => has(A,P)))",
        """SELECT a.u, b.u FROM has a JOIN has b ON a.p = b.p AND a.u <> b.u
        JOIN (SELECT u, count(*) AS n FROM has GROUP BY u) s ON s.u = b.u GROUP BY a.u, b.u, n HAVING count(*) = n""",
    ),
    "together": (
        "?[P,Q]: (?[U]: has(U,P) & ?[U]: has(U,Q) & P != Q & ![U]: (has(U,P) <=> has(U,Q)))",
        """WITH s AS (SELECT p, list_sort(list(u)) AS us FROM has GROUP BY p)
        SELECT a.p, b.p FROM s a JOIN s b ON a.us = b.us AND a.p <> b.p""",
    ),
    "share": (
        "?[A,B]: (A != B & ?[P]: (has(A,P) & has(B,P)))",
        "SELECT DISTINCT a.u, b.u FROM has a JOIN has b ON a.p = b.p AND a.u <> b.u",
    ),
}
DUCKDB = """import sys, duckdb
duckdb.sql("SET threads = 1; SET enable_progress_bar = false")
duckdb.sql(f"CREATE TABLE has AS SELECT DISTINCT * FROM read_csv('{sys.argv[1]}', header = true)")
duckdb.sql(f"COPY ({sys.argv[2]}) TO '/dev/stdout' (HEADER false, USE_TMP_FILE false)")"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="+", type=Path, metavar="table", help="two numbers to a line")
    parser.add_argument("-t", "--time-limit", type=float, default=30)
    options = parser.parse_args()
    print("| Table | Question | Answers | dbd (s) | DuckDB (s) |\n|---|---|--:|--:|--:|")
    with TemporaryDirectory() as scratch:
        table, problem = Path(scratch, "has.csv"), Path(scratch, "question.p")
        for path in options.tables:
            try:
                table.write_text("".join(f"{','.join(line.split())}\n" for line in ["u p", *path.open()]))
            except OSError as error:
                parser.error(str(error))
            for name, (formula, query) in QUESTIONS.items():
                problem.write_text(f"fof(q, question, {formula}).")
                own = measured([*DBD, "--cores", "1", "--table", f"has={table}", str(problem)], options.time_limit)
                peer = measured([sys.executable, "-c", DUCKDB, str(table), query], options.time_limit)
                counts = own.output.count(b"% SZS answers"), peer.output.count(b"\n")
                if own.has_ended and peer.has_ended and counts[0] != counts[1]:
                    sys.exit(f"{path}, {name}: dbd has {counts[0]} answers, and DuckDB {counts[1]}")
                print(f"| {path.stem} | {name} | {max(counts):,} | {own} | {peer} |", flush=True)


if __name__ == "__main__":
    main()
