"""The benchmark of Extensional Reasoning: a square grid as two tables, and four views over them."""

from __future__ import annotations

from itertools import chain, pairwise
from random import Random

from workloads.workload import Workload, column, numbered


def _cell(row: int, place: int) -> str:
    return f"c{row}_{place}"


def _cells(side: int) -> list[str]:
    return list(chain.from_iterable((_cell(row, place) for place in range(side)) for row in range(side)))


def _describe(grid: Workload, side: int, x: str = "X", y: str = "Y") -> None:
    """A ground query gives its constants as `x` and `y`, to be pushed into clingo's last rule."""
    grid.table("west", [(_cell(r, c), _cell(r, c + 1)) for r in range(side) for c in range(side - 1)])
    grid.table("north", [(_cell(r, c), _cell(r + 1, c)) for r in range(side - 1) for c in range(side)])
    for step in ("west", "north"):
        cases = []
        for length in range(1, side):
            via = numbered("Z", length - 1)
            links = [f"{step}({a},{b})" for a, b in pairwise(["X", *via, "Y"])]
            cases.append(f"(?[{','.join(via)}]: ({' & '.join(links)}))" if via else links[0])
            grid.rules.append(f"due{step}(X,Y) :- {', '.join(links)}.")
        grid.say(f"![X,Y]: (due{step}(X,Y) <=> ({' | '.join(cases)}))")
    grid.say(
        "![X,Y]: (vert(X,Y) <=> (duenorth(X,Y) | duenorth(Y,X)))",
        "vert(X,Y) :- duenorth(X,Y). vert(X,Y) :- duenorth(Y,X).",
    )
    grid.say(
        "![X,Y]: (westof(X,Y) <=> (duewest(X,Y) | ?[Z]: (vert(X,Z) & duewest(Z,Y))))",
        f"westof({x},{y}) :- duewest({x},{y}). westof({x},{y}) :- vert({x},Z), duewest(Z,{y}).",
    )


def positive(side: int, random: Random) -> Workload:
    """A cell in the north-west is west of one in the south-east. Nothing is said of names."""
    grid = Workload("Theorem", is_quoted=False)
    near = _cell(random.randrange(side // 4), random.randrange(side // 4))
    far = _cell(side - 1 - random.randrange(side // 4), side - 1)
    _describe(grid, side, near, far)
    grid.ask(f"westof({near},{far})", f":- westof({near},{far}).")
    return grid


def negative(side: int, _: Random, is_quoted: bool) -> Workload:
    """A cell is not west of another in its column. Names are distinct objects, or differ pair by pair."""
    grid = Workload("Theorem", is_quoted)
    if not is_quoted:
        grid.all_differ(_cells(side))
    top, bottom = grid.name(_cell(0, side // 2)), grid.name(_cell(side - 1, side // 2))
    _describe(grid, side, top, bottom)
    grid.ask(f"~westof({top},{bottom})", f":- not westof({top},{bottom}).")
    return grid


def asymmetric(side: int, _: Random) -> Workload:
    """No two cells are west of each other."""
    grid = Workload("Theorem")
    grid.close_domain(_cells(side))
    _describe(grid, side)
    grid.ask("![X,Y]: (westof(X,Y) => ~westof(Y,X))", "bad :- westof(X,Y), westof(Y,X). :- not bad.")
    return grid


def total(side: int, _: Random) -> Workload:
    """Of any two cells one is west of the other: false, for they may share a column."""
    grid = Workload("CounterSatisfiable")
    grid.close_domain(_cells(side))
    _describe(grid, side)
    grid.tell_clingo("cell", column(_cells(side)))
    grid.ask(
        "![X,Y]: (X=Y | westof(X,Y) | westof(Y,X))",
        "bad :- cell(X), cell(Y), X!=Y, not westof(X,Y), not westof(Y,X). :- not bad.",
    )
    return grid
