"""A join whose estimate is far out changes its order, and gives the same rows."""

import random
from array import array
from itertools import chain, product

from theories import seeds

from dbd.datalog import racing
from dbd.datalog._relation import Relation
from dbd.datalog.goals import Goal, Source
from dbd.datalog.views import Planner
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import each_row


def joined(tables, outputs, is_racing=True):
    planner, head = Planner(array("i", [0]), Deadline()), Relation(len(outputs))
    body = [Goal(Source(Relation(2, array("i", chain(*rows)))), tuple(ends)) for ends, rows in tables.items()]
    heads = [(head, tuple(outputs))]
    assert planner.whole_join(body, heads)() if is_racing else planner.plan(body, (), heads).run()
    return set(each_row(head.rows(), len(outputs))), planner.clock.ticks


def test_a_hub_that_the_averages_hide():
    hub, many = range(1, 8001), range(10_000, 90_000)
    tables = {
        "XY": [(x, 0) for x in hub],
        "YZ": [(0, z) for z in hub] + [(y, y) for y in many],
        "ZW": [(z, z) for z in many] + [(1, 1)],
    }
    (rows, raced), (same, planned) = joined(tables, "XW"), joined(tables, "XW", is_racing=False)
    assert rows == same == {(x, 1) for x in hub}
    assert 10 * raced < planned


def test_orders_that_take_turns_agree_with_nested_loops(monkeypatch):
    monkeypatch.setattr(racing, "OVERRUN", 0)
    monkeypatch.setattr(racing, "LEAST_WORK", 1)
    for seed in seeds(8):
        rng = random.Random(seed)
        pairs = list(product(range(40), repeat=2))
        tables = {ends: set(rng.sample(pairs, 700)) for ends in ("XY", "YZ", "ZW", "WX")}
        outputs = "".join(rng.sample("XYZW", rng.choice([3, 4])))
        matches = (
            {"X": x, "Y": y, "Z": z, "W": w}
            for (x, y), (z, w) in product(tables["XY"], tables["ZW"])
            if (y, z) in tables["YZ"] and (w, x) in tables["WX"]
        )
        assert joined(tables, outputs)[0] == {tuple(map(match.get, outputs)) for match in matches}, seed
