import random
from array import array

import pytest

from dbd.datalog._relation import Relation
from dbd.datalog.fixpoint import Fixpoint, growing_source
from dbd.datalog.goals import Goal, Source
from dbd.datalog.views import Planner
from dbd.logic.budget import Budget, OutOfWorkError
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import each_row


def planner_with(cores, size):
    budget = Budget(Deadline())
    budget.cores = cores
    return Planner(array("i", range(size)), budget), budget


def graph(seed, size, count):
    rng = random.Random(seed)
    edges = sorted({(rng.randrange(size), rng.randrange(size)) for _ in range(count)})
    after = {node: set() for node in range(size)}
    for start, end in edges:
        after[start].add(end)
    return Source(Relation(2, array("i", [cell for edge in edges for cell in edge]))), after


@pytest.mark.parametrize("cores", [1, 3])
@pytest.mark.parametrize("turn", [10**12, 50_000])
def test_a_fixpoint_is_the_same_on_several_cores_and_in_turns(cores, turn):
    (edge, after), (planner, budget) = graph(0, 500, 1500), planner_with(cores, 500)
    path, fixpoint = growing_source(2), Fixpoint(planner)
    fixpoint.add_rule([(path.relation, ("X", "Y"))], [Goal(edge, ("X", "Y"))])
    fixpoint.add_rule([(path.relation, ("X", "Z"))], [Goal(path, ("X", "Y")), Goal(edge, ("Y", "Z"))])
    while True:
        try:
            with budget.allowing(turn):
                fixpoint.run()
            break
        except OutOfWorkError:
            turn += turn // 8
    expected = set()
    for start, first in after.items():
        seen, front = set(), first
        while front:
            seen |= front
            front = {end for node in front for end in after[node]} - seen
        expected |= {(start, end) for end in seen}
    assert sorted(each_row(path.relation.rows(), 2)) == sorted(expected)


@pytest.mark.parametrize("limit", [2**31 - 1, 1500])
def test_a_cyclic_join_is_shared_out_and_keeps_its_limit(limit):
    edge, after = graph(1, 2000, 40_000)
    expected = {(x, y, z) for x in after for y in after[x] for z in after[y] if x in after[z]}
    ticks = []
    for cores in 1, 4:
        (planner, _), found = planner_with(cores, 2000), Relation(3)
        found.limit = limit
        planner.plan([Goal(edge, tuple(pair)) for pair in ("XY", "YZ", "ZX")], (), [(found, tuple("XYZ"))]).run()
        assert set(each_row(found.rows(), 3)) <= expected
        assert len(found) == min(limit, len(expected))
        ticks.append(planner.clock.ticks)
    assert ticks[1] < ticks[0]  # helpers are charged as one
