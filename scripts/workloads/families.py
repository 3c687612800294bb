"""The families by name. Each status follows from how the problem is built, never from a prover."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path
from random import Random
from typing import NamedTuple

from workloads import assignment, combinatorial, grid, orders, planning, policy, recursion
from workloads.workload import Workload

SIZE_NAMES = ("small", "medium", "large")


class Family(NamedTuple):
    build: Callable[[int, Random], Workload]
    sizes: tuple[int, int, int]  # in the order of SIZE_NAMES; the first is the least that the family allows

    def size(self, name_or_number: str) -> int:
        return self.sizes[SIZE_NAMES.index(name_or_number)] if name_or_number in SIZE_NAMES else int(name_or_number)


FAMILIES = {
    "grid-pos": Family(grid.positive, (4, 20, 60)),
    "grid-neg": Family(partial(grid.negative, is_quoted=False), (4, 20, 30)),
    "grid-named": Family(partial(grid.negative, is_quoted=True), (4, 20, 100)),
    "grid-all": Family(grid.asymmetric, (4, 20, 40)),
    "grid-false": Family(grid.total, (4, 20, 40)),
    "policy": Family(partial(policy.separation_of_duty, is_breached=False), (10, 1000, 100_000)),
    "policy-breach": Family(partial(policy.separation_of_duty, is_breached=True), (10, 1000, 100_000)),
    "policy-open": Family(partial(policy.unknown_roles, asks_of_all=False), (10, 1000, 100_000)),
    "policy-open-all": Family(partial(policy.unknown_roles, asks_of_all=True), (10, 1000, 50_000)),
    "colouring": Family(partial(combinatorial.colouring, is_possible=True), (12, 500, 20_000)),
    "colouring-none": Family(partial(combinatorial.colouring, is_possible=False), (12, 500, 20_000)),
    "latin": Family(combinatorial.latin_square, (4, 12, 25)),
    "reach": Family(partial(combinatorial.reachability, is_connected=True), (20, 2000, 200_000)),
    "reach-none": Family(partial(combinatorial.reachability, is_connected=False), (20, 2000, 200_000)),
    "sudoku": Family(assignment.sudoku, (4, 16, 36)),
    "exams": Family(assignment.exams, (6, 500, 5000)),
    "hotel": Family(assignment.crowded_hotel, (9, 500, 20_000)),
    "isomorphism": Family(assignment.isomorphism, (5, 40, 100)),
    "dominoes": Family(assignment.dominoes, (4, 20, 50)),
    "workshop": Family(orders.workshop, (6, 200, 3000)),
    "round-trip": Family(orders.round_trip, (5, 100, 500)),
    "ranking": Family(orders.ranking, (4, 60, 250)),
    "segregation": Family(orders.segregation, (4, 500, 10_000)),
    "features": Family(planning.features, (6, 2000, 30_000)),
    "robots": Family(planning.robots, (6, 100, 2000)),
    "layers": Family(planning.layers, (5, 500, 10_000)),
    "register": Family(planning.shift_register, (3, 60, 400)),
    "game": Family(recursion.game, (4, 2000, 100_000)),
    "assembly": Family(recursion.assembly, (4, 2000, 100_000)),
    "islands": Family(recursion.islands, (4, 2000, 100_000)),
    "unification": Family(recursion.unification, (4, 2000, 100_000)),
    "exchange": Family(recursion.exchange, (4, 2000, 100_000)),
    "ancestry": Family(recursion.ancestry, (8, 2000, 100_000)),
    "value-flow": Family(recursion.value_flow, (4, 2000, 50_000)),
    # Nothing is tuned on these.
    "desks": Family(assignment.desks, (4, 60, 400)),
    "rooks": Family(assignment.rooks, (4, 60, 400)),
    "transmitters": Family(assignment.transmitters, (10, 200, 5000)),
    "hierarchy": Family(orders.hierarchy, (4, 300, 10_000)),
    "releases": Family(orders.releases, (4, 200, 3000)),
    "admissions": Family(planning.admissions, (3, 25, 60)),
    "gates": Family(recursion.gates, (4, 2000, 100_000)),
    "aliases": Family(recursion.aliases, (4, 2000, 100_000)),
    "supply": Family(recursion.supply, (4, 2000, 100_000)),
    "dependencies": Family(recursion.dependencies, (4, 400, 2000)),
}


def write_workload(folder: Path, family: str, size: int, seed: int = 0) -> Path:
    """Write FAMILY.SIZE.p and FAMILY.SIZE.lp, and return the path of the first."""
    workload = FAMILIES[family].build(size, Random(seed))
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{family}.{size}.p"
    path.write_text(workload.as_tptp())
    path.with_suffix(".lp").write_text(workload.as_program())
    return path
