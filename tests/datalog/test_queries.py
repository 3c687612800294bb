import random
from array import array
from itertools import product

import pytest
from oracles import truth
from theories import Maker, seeds
from trees import show

import dbd
from dbd.datalog import assembly, translation, views
from dbd.datalog._join import WorkLimitError
from dbd.datalog._relation import Relation
from dbd.datalog.database import Database
from dbd.datalog.program import Program
from dbd.formats.tptp.reader import parse_formula
from dbd.logic.deadline import Deadline, OutOfTimeError
from dbd.logic.formulas import OneOf, each_row
from dbd.logic.signature import Signature
from dbd.logic.terms import Symbol, numbered_variables


class World:
    """A database over the constants c0, c1, ..., which are the integers 0, 1, ..."""

    def __init__(self, size, deadline=None):
        self.signature = Signature()
        elements = array("i", [self.signature.names.intern(f"c{i}") for i in range(size)])
        self.database = Database(Program(), elements, deadline or Deadline())

    def parse(self, text):
        return parse_formula(text, self.signature, allow_free=True)

    def table(self, name, arity, rows):
        variables = numbered_variables(arity)
        cells = array("i", [cell for row in rows for cell in row])
        self.database.program.define(Symbol(name, arity), variables, OneOf(variables, cells))

    def define(self, name, variables, text):
        self.database.program.define(Symbol(name, len(variables)), tuple(variables), self.parse(text))

    def holds(self, text):
        return self.database.holds(self.parse(text))

    @property
    def work(self):
        return self.database.planner.clock.ticks


def test_queries_equal_nested_loops(monkeypatch):
    monkeypatch.setattr(assembly, "WORTH_PROJECTING", 0)
    monkeypatch.setattr(views, "FIRST_ROWS", 2)
    for seed in seeds(400):
        maker, size = Maker(seed), 2 + seed % 4
        world, rng, elements = World(size), maker.rng, range(size)
        maker.terms = ["c0", "c1"]
        cells = {("c0",): 0, ("c1",): 1}
        for number in range(6):
            name, arity = f"p{number}", rng.choice([1, 2, 2, 3])
            tuples, variables = list(product(elements, repeat=arity)), "XYZ"[:arity]
            if number < 3:
                values = [rng.random() < 0.4 for _ in tuples]
                world.table(name, arity, [row for row, value in zip(tuples, values, strict=True) if value])
            else:
                body = maker.formula(list(variables), 3, rng.choice(["~&|><!?", "&&&?"]))
                values = [truth(body, elements, cells, dict(zip(variables, row, strict=True))) for row in tuples]
                world.define(name, variables, show(body))
            cells |= {(name, *row): value for row, value in zip(tuples, values, strict=True)}
            maker.predicates.append((name, arity))
        formula = maker.formula(["X", "Y", "Z"], 3, rng.choice(["~&|><!?", "&&&?"]))
        query = world.database.query(world.parse(show(formula)), ["X"], ["Y", "Z"])
        for x in elements:
            pairs = product(elements, repeat=2)
            expected = [(y, z) for y, z in pairs if truth(formula, elements, cells, {"X": x, "Y": y, "Z": z})]
            assert sorted(each_row(query.rows([x]), 2)) == expected, seed
            assert len(query.rows([x], limit=2)) == 2 * min(2, len(expected))


def test_a_triangle_join_does_not_cost_its_pairwise_products():
    n = 5000
    world = World(n)
    for name in "rst":
        world.table(name, 3, [row for i in range(1, n) for row in ((0, i, i), (i, 0, i))])
    assert not world.holds("?[X,Y,Z,U,V,W]: (r(X,Y,U) & s(Y,Z,V) & t(Z,X,W))")
    assert world.work < 50 * n


def test_a_path_query_does_not_enumerate_paths():
    world = World(41)
    world.table("e", 2, list(product(range(40), repeat=2)))
    steps = " & ".join(f"e(X{i},X{i + 1})" for i in range(12))
    assert not world.holds(f"?[{','.join(f'X{i}' for i in range(13))}]: ({steps} & ~e(X12,X12))")
    assert world.work < 100_000


@pytest.mark.parametrize(
    ("body", "claim"),
    [
        ("$true", "p(X,Y)"),
        ("~e(X,Y)", "(p(X,Y) | e(X,Y))"),
        ("all(X) & all(Y)", "p(X,Y)"),
        ("X != Y", "(p(X,Y) | X = Y)"),
    ],
)
def test_a_complement_stays_symbolic(body, claim):
    n = 100_000
    world = World(n)
    world.table("e", 2, [(i, i // 2) for i in range(n)])
    world.table("all", 1, [(i,) for i in range(n)])
    world.define("p", "XY", body)
    assert world.holds(f"![X,Y]: {claim}")
    assert world.work < 5 * n


def test_a_ground_query_touches_only_what_it_needs():
    n = 50_000
    world = World(n)
    world.table("e", 2, [(i, (i + step) % n) for i in range(n) for step in (1, 2)])
    world.define("two", "XY", "?[Z]: (e(X,Z) & e(Z,Y))")
    world.define("four", "XY", "?[Z]: (two(X,Z) & two(Z,Y))")
    assert world.holds("four(c0,c8) & ~four(c0,c9)")
    assert world.work < 200


def test_a_view_that_is_dear_by_key_is_materialised():
    n = 3000
    world = World(n)
    world.table("e", 2, [(i, i + 1) for i in range(n - 1)])
    world.define("odd", "X", "?[Y,Z]: (e(Y,Z) & e(Z,Y) & X != Y & ?[W]: e(X,W))")
    query = world.database.query(world.parse("odd(X)"), ["X"])
    assert not any(query.holds([x]) for x in range(n))
    assert world.work < n * n // 10


def test_relations_survive_changing_between_hashing_and_bitsets():
    rng = random.Random(0)
    for arity in 1, 2, 3:
        relation, expected = Relation(arity), {}
        for largest in 20, 300, 1_000_000, 2**31 - 1:
            for _ in range(3000):
                row = tuple(rng.randrange(largest) for _ in range(arity))
                assert (row in relation) == (row in expected)
                assert relation.add_row(row) == (row not in expected)
                expected[row] = None
        assert list(each_row(relation.rows(), arity)) == list(expected)


HOPELESS = "?[A,B,C,D]: (A != B & B != C & C != D & ~e(A,D) & ~e(B,D) & ~e(A,C) & (A = B | C = D))"


def test_the_deadline_and_the_work_limit_stop_a_join():
    world = World(3000, Deadline(0.05))
    world.table("e", 2, [(0, 0)])
    with pytest.raises(OutOfTimeError):
        world.holds(HOPELESS)
    world.database.planner.clock.deadline = Deadline()
    with pytest.raises(WorkLimitError), world.database.planner.work_limit(100_000):
        world.holds(HOPELESS)


@pytest.mark.parametrize("connective", ["=>", "<=", "<=>"])
@pytest.mark.parametrize("confined", ["?[P]: has(B,P)", "item(B)"])
def test_division_through_candidates_agrees_with_sets(connective, confined, monkeypatch):
    monkeypatch.setattr(translation, "WORTH_CANDIDATES", 0)
    monkeypatch.setattr(assembly, "WORTH_PROJECTING", 0)
    monkeypatch.setattr(assembly, "MANY_MATCHES", 0)
    compare = {"=>": set.issubset, "<=": set.issuperset, "<=>": set.__eq__}[connective]
    for seed in seeds(20):
        rng = random.Random(seed)
        sets = {f"i{i}": set(rng.sample("abcde", rng.randint(seed % 2, 4))) for i in range(12)}
        tables = {"has": [(i, p) for i in sets for p in sets[i]], "item": [(i,) for i in sets]}
        text = f"fof(q,question,?[A,B]: (item(A) & {confined} & ![P]: (has(B,P) {connective} has(A,P))))."
        expected = {(a, b) for a in sets for b in sets if compare(sets[b], sets[a]) and (sets[b] or "m" in confined)}
        assert set(dbd.prove(text, tables=tables).rows) == expected, seed
