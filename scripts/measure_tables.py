#!/usr/bin/env python3
"""Time the loading of a frame against DuckDB, and a question after one changed row against a rebuild.

Prints Markdown tables. All runs are in this process, on one core. It needs DuckDB, pandas, Polars and PyArrow.
"""

from __future__ import annotations

import argparse
from collections.abc import Callable
from functools import partial
from random import Random
from statistics import median
from time import perf_counter
from typing import Any

import duckdb
import pyarrow as pa

import dbd

Row = tuple[object, ...]
CAN = "fof(c,axiom,![U,P]: (can(U,P) <=> ?[R]: (big(U,R) & small(R,P))))."
BELOW = 'fof(a,axiom,below("n0")). fof(b,axiom,![X,Y]: ((below(Y) & big(X,Y)) => below(X))).'
SPENT = """tff(b,type,big: ($i * $int) > $o). tff(s,type,spent: $i > $int).
    tff(d,axiom,![U]: spent(U) = $$sum(?[N:$int]: big(U,N)))."""
ALONE = "fof(a,axiom,![U]: (alone(U) <=> (?[V]: big(U,V) & ![V]: (big(U,V) => ~?[W]: (big(V,W) & W != U)))))."


def _seconds(work: Callable[[], object]) -> float:
    started = perf_counter()
    work()
    return perf_counter() - started


def _copy(frame: Any) -> None:
    with duckdb.connect(config={"threads": 1}) as database:
        database.register("frame", frame)
        database.execute("CREATE TABLE big AS SELECT * FROM frame")


def loading(count: int, rng: Random) -> None:
    import polars as pl

    shapes: dict[str, dict[str, list[Any]]] = {
        "users and 1,000 roles": {
            "a": [f"u{rng.randrange(count // 5)}" for _ in range(count)],
            "b": [f"r{rng.randrange(1000)}" for _ in range(count)],
        },
        "a key and two columns": {
            "a": [f"order-{n}" for n in range(count)],
            "b": rng.choices(["open", "paid", None], k=count),
            "c": [f"c{rng.randrange(count // 20)}" for _ in range(count)],
        },
        "two columns of integers": {key: [rng.randrange(count // 5) for _ in range(count)] for key in "ab"},
    }
    print("| Frame | Library | dbd (ms) | DuckDB (ms) | Ratio |\n|---|---|--:|--:|--:|")
    for shape, columns in shapes.items():
        arrow = pa.table(columns)
        for library, frame in ("pandas", arrow.to_pandas()), ("Polars", pl.from_arrow(arrow)), ("Arrow", arrow):
            own = min(_seconds(partial(dbd.Theory, tables={"big": frame})) for _ in range(3))
            peer = min(_seconds(partial(_copy, frame)) for _ in range(3))
            print(f"| {shape} | {library} | {1000 * own:.0f} | {1000 * peer:.0f} | {own / peer:.1f} |", flush=True)


def _after_changes(
    text: str, rows: list[Row], others: dict[str, Any], query: str, complete: list[str], rng: Random
) -> str:
    frame = pa.table(dict(zip("ab", zip(*rows, strict=True), strict=True)))

    def built() -> dbd.Theory:
        theory = dbd.Theory(text, tables={"big": frame, **others}, complete=complete)
        theory.ask(query, {"U": rows[-1][0]}, answers="P" in query)
        return theory

    rebuild, theory, times = min(_seconds(built) for _ in range(2)), built(), list[float]()
    for row in rng.sample(rows, 20):
        before = theory.ask(query, {"U": row[0]}, answers="P" in query) if times else None
        for change in theory.remove, theory.add:
            started = perf_counter()
            assert change("big", [row]) == 1
            result = theory.ask(query, {"U": row[0]}, answers="P" in query)
            times.append(perf_counter() - started)
        assert before is None or (before.status, sorted(before.answers)) == (result.status, sorted(result.answers))
    return f"{1000 * rebuild:.0f} | {1000 * times[0]:.1f} | {1000 * median(times):.2f} | {rebuild / median(times):.0f}"


def changing(count: int, rng: Random) -> None:
    def pairs(left: str, right: str, width: int) -> list[Row]:
        return [(f"{left}{n // 5}", f"{right}{m}") for n in range(0, count, 5) for m in rng.sample(range(width), 5)]

    grants = {"small": [(f"r{role}", f"p{rng.randrange(500)}") for role in range(1000) for _ in range(3)]}
    tree: list[Row] = [(f"n{n}", f"n{rng.randrange(n)}") for n in range(1, count + 1)]
    sums: list[Row] = [(f"u{n // 5}", 1000 * (n % 5) + rng.randrange(1000)) for n in range(count)]
    jobs: dict[str, tuple[str, list[Row], dict[str, Any], str, list[str]]] = {
        "A user's permissions": (CAN, pairs("u", "r", 1000), grants, "can(U,P)", []),
        "Below the root of a tree": (BELOW, tree, {}, "below(U)", ["below"]),
        "A sum for one user": (SPENT, sums, {}, "$less(12000,spent(U))", []),
        "Nested negations over a graph": (ALONE, pairs("n", "n", count // 5), {}, "alone(U)", []),
    }
    print("\n| Question | Rebuild (ms) | First change (ms) | Median change (ms) | Ratio |\n|---|--:|--:|--:|--:|")
    for name, job in jobs.items():
        print(f"| {name} | {_after_changes(*job, rng)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=1_000_000)
    parser.add_argument("--only", choices=["loading", "changing"])
    options = parser.parse_args()
    for part in loading, changing:
        if options.only in (None, part.__name__):
            part(options.rows, Random(0))


if __name__ == "__main__":
    main()
