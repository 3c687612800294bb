import random
from array import array
from itertools import product

from theories import seeds

from dbd.datalog._relation import Relation
from dbd.datalog.fixpoint import Fixpoint, growing_source
from dbd.datalog.goals import Goal
from dbd.datalog.views import Planner
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import each_row


def test_the_fixpoint_equals_naive_iteration_and_joins_each_combination_once():
    for seed in seeds(200):
        rng, elements = random.Random(seed), range(4)
        sources = [growing_source(2) for _ in range(3)]
        atoms = [(rng.randrange(3), tuple(rng.choices(["X", "Y", "Z", "X", "Y", "Z", 0], k=2))) for _ in range(16)]
        rules = [(atoms[i], atoms[i + 1 : i + rng.randint(2, 4)]) for i in range(0, 16, 4)]
        fixpoint = Fixpoint(Planner(array("i", elements), Deadline()))
        logs = [Relation(3, bag=True) for _ in rules]
        for log, ((head, arguments), body) in zip(logs, rules, strict=True):
            heads = [(log, ("X", "Y", "Z")), (sources[head].relation, arguments)]
            fixpoint.add_rule(heads, [Goal(sources[p], terms) for p, terms in body])
        true = set()
        for _ in range(2):  # the second batch of facts extends a finished fixpoint
            for p, x, y in (rng.choices(range(3), k=3) for _ in range(4)):
                true.add((p, x, y))
                sources[p].relation.add_row((x, y))
            fixpoint.run()

        def ground(atom, row):
            return (atom[0], *(row["XYZ".index(t)] if isinstance(t, str) else t for t in atom[1]))

        before = None
        while before != len(true):
            before = len(true)
            fired = [[r for r in product(elements, repeat=3) if true >= {ground(a, r) for a in b}] for _, b in rules]
            true |= {ground(head, row) for (head, _), rows in zip(rules, fired, strict=True) for row in rows}
        assert {(p, *row) for p in range(3) for row in each_row(sources[p].relation.rows(), 2)} == true, seed
        assert [sorted(each_row(log.rows(), 3)) for log in logs] == fired, seed
