#!/usr/bin/env python3
"""Explain and prove that two Debian packages cannot be installed together. Prints a Markdown table.

Standard input is a package list, as `apt-cache dumpavail` prints it. Versions are ignored, and so is a conflict that
names one.
"""

from __future__ import annotations

import argparse
import csv
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from timing import DBD, measured

RULES = """fof(offers,axiom,![P,N]: (offers(P,N) <=> ((package(P) & P = N) | provides(P,N)))).
fof(depends,axiom,![P,G]: ((installed(P) & needs(P,G)) => ?[N,Q]: (option(G,N) & offers(Q,N) & installed(Q)))).
fof(conflict,axiom,![P,N,Q]: ((installed(P) & conflicts(P,N) & offers(Q,N) & P != Q) => ~installed(Q))).
fof(want,axiom,installed("{}") & installed("{}")).
"""
SECONDS = 60


def _name(relation: str) -> str:
    return re.split(r"[ :(]", relation.strip())[0]


def rows_of(listing: str) -> Iterator[tuple[str, ...]]:
    """Each starts with the name of its table."""
    for stanza in filter(str.strip, listing.split("\n\n")):
        fields = {key: value.split(",") for key, value in re.findall(r"^(\S+): (.*)$", stanza, re.MULTILINE)}
        (package,) = fields["Package"]
        yield "package", package
        yield from (("provides", package, _name(each)) for each in fields.get("Provides", ()))
        yield from (("conflicts", package, _name(each)) for each in fields.get("Conflicts", ()) if "(" not in each)
        for need in (*fields.get("Depends", ()), *fields.get("Pre-Depends", ())):
            options = list(map(_name, need.split("|")))
            yield "needs", package, "|".join(options)
            yield from (("option", "|".join(options), option) for option in options)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("packages", nargs=2)
    wanted, tables = parser.parse_args().packages, dict[str, list[list[str]]]()
    for table, *row in dict.fromkeys(rows_of(sys.stdin.read())):
        tables.setdefault(table, []).append(row)
    with TemporaryDirectory() as name:
        folder, options = Path(name), ["--no-header"]
        for table, rows in tables.items():
            with (folder / f"{table}.csv").open("w", newline="") as file:
                csv.writer(file).writerows(rows)
            options += "--table", f"{table}={file.name}"
        (problem := folder / "packages.p").write_text(RULES.format(*wanted))
        runs = {
            " ".join(["dbd", *words]): measured([*DBD, *words, "--cores", "1", *options, str(problem)], SECONDS)
            for words in ([], ["explain"], ["--proof"])
        }
        (solution := folder / "packages.s").write_bytes(runs["dbd --proof"].output)
        runs["dbd check"] = measured([*DBD, "check", *options, str(problem), str(solution)], SECONDS)
    count = sum(map(len, tables.values()))
    print(f"{len(tables['package']):,} packages, {count:,} rows.", runs["dbd check"].output.decode().strip("% \n"))
    print("\n| Command | Seconds | Lines | Bytes |\n|---|--:|--:|--:|")
    for command, run in runs.items():
        print(f"| `{command}` | {run.seconds:.2f} | {len(run.output.splitlines())} | {len(run.output):,} |")


if __name__ == "__main__":
    main()
