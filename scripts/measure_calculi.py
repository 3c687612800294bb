#!/usr/bin/env python3
"""Measure the proper, local and access engines: how they scale, and how E fares on lattice non-theorems.

Each figure is one run of a whole process, reading included, in seconds of CPU.
"""

from __future__ import annotations

import argparse
import re
import resource
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Iterator
from functools import reduce
from pathlib import Path

from dbd.front.bench.tables import table
from dbd.front.cli.options import positive_integer

PROBLEMS = Path(__file__).parent.parent / "problems"


def _fof(axioms: Iterable[str], conjecture: str) -> str:
    lines = [f"fof(a{number},axiom,{axiom})." for number, axiom in enumerate(axioms)]
    return "\n".join([*lines, f"fof(goal,conjecture,{conjecture}).\n"])


def building(facts: int) -> str:
    """Half of the facts say who is where, a quarter are a closed table, and a quarter exceptions to a co-finite one."""
    staff = facts // 4
    manages = " | ".join(f'(X="m{n // 10}" & Y="p{n}")' for n in range(staff))
    doubtful = " | ".join(f'(X="p{n}" & Y="p{n + 1}")' for n in range(staff))
    axioms = [f'in("p{n}","r{n // 5}")' for n in range(2 * staff)]
    axioms += [f"![X,Y]: (manages(X,Y) <=> ({manages}))", f"![X,Y]: (~({doubtful}) => compatible(X,Y))"]
    return _fof(axioms, "![M,X]: (manages(M,X) => (compatible(M,X) & ?[R]: in(X,R)))")


def family(strangers: int) -> str:
    """A line of 20 ancestors, and facts about people who are no relation."""
    rules = ["![X,Y]: (parent(X,Y) => ancestor(X,Y))", "![X,Y,Z]: ((ancestor(X,Y) & parent(Y,Z)) => ancestor(X,Z))"]
    line = [f"parent(a{n},a{n + 1})" for n in range(20)]
    return _fof([*rules, *line, *(f"parent(s{n},s{n // 2})" for n in range(strangers))], "ancestor(a0,a20)")


def _fold(operation: str, terms: Iterable[str]) -> str:
    return reduce(lambda left, right: f"{operation}({left},{right})", terms)


def lattice_non_theorems() -> Iterator[tuple[str, str]]:
    rules = re.sub(r"(?m)^(%|fof\(\w+, conjecture).*", "", (PROBLEMS / "lattice_distributive.p").read_text())
    yield "modular law", rules + _fof(["leq(a,c)"], "leq(meet(join(a,b),c),join(a,meet(b,c)))")
    for count in 2, 10, 100:
        names = [f"b{n}" for n in range(count)]
        left, right = f"meet(a,{_fold('join', names)})", _fold("join", [f"meet(a,{name})" for name in names])
        yield f"distributive law over {count} terms", rules + _fof([], f"leq({left},{right})")


def _run(command: list[str], path: Path) -> tuple[str, str, dict[str, str]]:
    """The SZS status, the seconds, and the statistics."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    output = subprocess.run([*command, str(path)], capture_output=True, text=True, check=False).stdout
    seconds = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    status = re.search(r"SZS status (\w+)", output)
    return status[1] if status else "no status", f"{seconds:.2f}", dict(re.findall(r"(?m)^% ([a-z ]+): (.*)", output))


def _run_dbd(engine: str, text: str, path: Path) -> tuple[str, str, dict[str, str]]:
    path.write_text(text)
    return _run([sys.executable, "-P", "-m", "dbd", "-t", "60", "--stats", "--engine", engine], path)


def _scaling(engine: str, texts: Iterable[tuple[int, str]], size_name: str, counter: str, path: Path) -> str:
    rows = []
    for size, text in texts:
        status, seconds, statistics = _run_dbd(engine, text, path)
        rows.append([f"{size:,}", status, seconds, statistics.get(counter, "")])
    return table([size_name, "Status", "Seconds", counter.capitalize()], rows, left=2)


def _comparison(limit: int, path: Path) -> str:
    rows = []
    for name, text in lattice_non_theorems():
        own = _run_dbd("local", text, path)[:2]
        command = ["eprover", "--auto", "--silent", f"--cpu-limit={limit}"]
        rows.append([name, *own, *(_run(command, path)[:2] if shutil.which("eprover") else ("not installed", ""))])
    return table(["Non-theorem", "dbd", "Seconds", "E", "Seconds"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--facts", type=positive_integer, default=10**6, help="the most facts (default: %(default)s)")
    parser.add_argument("--seconds", type=positive_integer, default=5, help="E's limit (default: %(default)s)")
    options = parser.parse_args()
    sizes = [max(4, options.facts // divisor) for divisor in (100, 10, 1)]
    with tempfile.TemporaryDirectory() as directory:
        path = Path(directory) / "problem.p"
        guarded = _scaling("proper", ((size, building(size)) for size in sizes), "Facts", "rows visited", path)
        print(f"## proper: a guarded query\n\n{guarded}\n", flush=True)
        print(f"## local: lattice non-theorems\n\n{_comparison(options.seconds, path)}\n", flush=True)
        paths = _scaling(
            "access", ((size, family(size)) for size in (0, *sizes)), "Inaccessible facts", "lookups", path
        )
        print(f"## access: a query along a path\n\n{paths}")


if __name__ == "__main__":
    main()
