#!/usr/bin/env python3
"""Time the installed `dbd` command on a problem of a line or two for each engine, against `python -c pass`.

The two run in turns, so that a change in the machine's load falls on both. A ratio is the median over the pairs.
"""

from __future__ import annotations

import argparse
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter

from dbd.engines.registry import ENGINES
from dbd.front.bench.tables import table
from dbd.front.cli.options import positive_integer

_HORN = "fof(a,axiom,![X,Y]: (p(X,Y) => q(X,Y))). fof(b,axiom,p(a,b)). fof(g,conjecture,q(a,b))."
_CASES = "fof(a,axiom,![X]: (p(X) | q(X))). fof(b,axiom,![X]: (p(X) => q(X))). fof(g,conjecture,q(a))."
_UNFIXED = "fof(a,axiom,![X]: f(X) != X)."
PROBLEMS = {
    "datalog": 'fof(d,axiom,![X]: (p(X) <=> (X = "a" | X = "b"))). fof(g,conjecture,p("a") & ~p("c")).',
    "ctr": "fof(a,axiom,![X]: f(f(X)) = X). fof(g,conjecture,![Y]: ?[X]: f(X) = Y).",
    "sat": _CASES,
    "models": _UNFIXED,
    "finite": _UNFIXED,
    "chase": "fof(a,axiom,p(a)). fof(b,axiom,![X]: (p(X) => ?[Y]: q(X,Y))). fof(g,conjecture,?[Y]: q(a,Y)).",
    "completion": _HORN,
    "proper": 'fof(a,axiom,p("a") & ~p("b")). fof(g,conjecture,?[X]: ~p(X)).',
    "local": _HORN,
    "access": _HORN,
    "linear": "tff(t,type,x: $int). tff(a,axiom,$less(0,x) & $less(x,3)). tff(g,conjecture,x = 1 | x = 2).",
    "instances": "tff(g,conjecture,![X: $int]: ?[Y: $int]: $less(X,Y)).",
}


def _seconds(command: list[str]) -> float:
    started = perf_counter()
    subprocess.run(command, stdout=subprocess.DEVNULL, check=True)  # dbd fails if it has no verdict
    return perf_counter() - started


def _row(engine: str, path: Path, repeats: int) -> list[str]:
    path.write_text(PROBLEMS[engine])
    command = [f"{sysconfig.get_path('scripts')}/dbd", "--engine", engine, str(path)]
    pairs = [(_seconds([sys.executable, "-c", "pass"]), _seconds(command)) for _ in range(repeats)]
    bare, whole = (f"{1000 * median(series):.1f}" for series in zip(*pairs, strict=True))
    return [engine, whole, bare, f"{median(own / python for python, own in pairs):.2f}"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=positive_integer, default=40)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        rows = [_row(engine, Path(scratch) / "problem.p", options.repeats) for engine in ENGINES]
    print(table(["Engine", "dbd (ms)", "Python (ms)", "Ratio"], rows))


if __name__ == "__main__":
    main()
