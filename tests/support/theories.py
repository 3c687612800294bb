"""Seeded random problems: complete theories in every spelling, and mixed ones with near misses."""

import os
import random
from itertools import combinations, product

from trees import Case

VARIABLES = ["X", "Y", "Z"]


def seeds(default):
    """The seeds of a random test. The environment variable DBD_CASES overrides their number."""
    return range(int(os.environ.get("DBD_CASES", default)))


class Maker:
    def __init__(self, seed, quoted=False):
        self.rng = random.Random(seed)
        self.names = [f'"{name}"' if quoted else name for name in "abcd"[: self.rng.choice([1, 2, 2, 3, 3, 3])]]
        self.terms = list(self.names)
        self.predicates = []
        self.functions = []

    def shuffled(self, items):
        return self.rng.sample(list(items), len(items))

    def equation(self, left, right):
        return ("=", left, right) if self.rng.random() < 0.7 else ("=", right, left)

    def nested(self, connective, parts):
        if len(parts) > 2 and self.rng.random() < 0.5:
            cut = self.rng.randrange(1, len(parts))
            return connective, [self.nested(connective, parts[:cut]), self.nested(connective, parts[cut:])]
        return connective, parts

    def term(self, scope, depth=1):
        if self.functions and depth and self.rng.random() < 0.25:
            function, arity = self.rng.choice(self.functions)
            return (function, *(self.term(scope, depth - (self.rng.random() < 0.7)) for _ in range(arity)))
        return self.rng.choice(scope if scope and self.rng.random() < 0.8 else self.terms)

    def formula(self, scope, depth, connectives="~&|><!?", equality=True, rank=2):
        """A formula over the predicates so far. `connectives` has > for => and < for <=>."""
        kind = self.rng.choice(connectives)
        if depth == 0 or (kind in "!?" and rank == 0):
            if not self.predicates or (equality and self.rng.random() < 0.25):
                return self.equation(self.term(scope), self.term(scope)) if equality else ("&", [])
            predicate, arity = self.rng.choice(self.predicates)
            return "atom", predicate, [self.term(scope) for _ in range(arity)]
        if kind in "!?":
            variable = self.rng.choice(VARIABLES)
            return kind, [variable], self.formula([*scope, variable, variable], depth, connectives, equality, rank - 1)
        parts = [self.formula(scope, self.rng.randrange(depth), connectives, equality, rank) for _ in range(3)]
        if kind in "&|":
            return kind, parts[: self.rng.choice([2, 2, 3])]
        return ("~", parts[0]) if kind == "~" else ("=>" if kind == ">" else "<=>", *parts[:2])

    def closure(self, names):
        cases = [self.equation("X", name) for name in self.shuffled(names)]
        return self.rng.choice(
            [
                ("!", ["X"], self.nested("|", cases)),
                ("~", ("?", ["X"], self.nested("&", [("~", case) for case in cases]))),
                ("!", ["X"], ("=>", ("~", cases[0]), ("|", cases[1:]))),
            ]
        )

    def size_limit(self):
        """A clause of equations that limits the number of elements, or just fails to."""
        sides = [*VARIABLES, *VARIABLES, self.term([]), self.term(VARIABLES)]
        clause = "|", [("=", *self.rng.sample(sides, 2)) for _ in range(self.rng.randint(1, 3))]
        outer = self.rng.randrange(len(VARIABLES))
        return "?", VARIABLES[:outer], ("!", VARIABLES[outer:], clause)

    def differences(self, names):
        if len(names) < 2 or names[0].startswith('"'):
            return []
        pairs = [("~", self.equation(*pair)) for pair in combinations(names, 2)]
        mixed = [("$distinct", names[:2]), *pairs[1:]]
        return self.rng.choice([pairs, [self.nested("&", pairs)], [("$distinct", names)], mixed])

    def one_of(self, variables, rows):
        return self.nested("|", [("&", self.shuffled(list(map(self.equation, variables, row)))) for row in rows])

    def spelled(self, head, variables, body):
        """Axioms that say `head <=> body`."""
        return self.rng.choice(
            [
                [("!", variables, ("<=>", head, body))],
                [("!", variables, ("<=>", body, head))],
                [("!", variables, ("<=>", ("~", head), ("~", body)))],
                [("!", variables, ("=>", body, head)), ("!", variables, ("|", [("~", head), body]))],
                [("!", variables, ("&", [("=>", head, body), ("=>", body, head)]))],
                [("!", variables, ("|", [("&", [head, body]), ("&", [("~", body), ("~", head)])]))],
            ]
        )

    def table(self, closed):
        """A new predicate's definition, and axioms that say the same; in a `closed` domain, maybe by listing."""
        predicate, arity = f"p{len(self.predicates)}", self.rng.choice([1, 1, 2, 2])
        variables = VARIABLES[:arity]
        tuples = list(product(self.names, repeat=arity))
        rows = [row for row in tuples if self.rng.random() < 0.5]
        head, body = ("atom", predicate, variables), self.one_of(variables, rows)
        self.predicates.append((predicate, arity))
        only_if = ("!", variables, ("=>", head, self.one_of(variables, self.shuffled(rows))))
        facts = [("atom", predicate, row) for row in rows]
        clauses = [("!", variables, ("=>", self.one_of(variables, [row]), head)) for row in rows]
        spellings = [self.spelled(head, variables, body), [*facts, only_if], [*clauses, only_if]]
        if closed:
            spellings.append(facts + [("~", ("atom", predicate, row)) for row in tuples if row not in rows])
        return ("!", variables, ("<=>", head, body)), self.rng.choice(spellings)

    def view(self, **style):
        predicate, arity = f"p{len(self.predicates)}", self.rng.choice([0, 1, 1, 2, 2])
        variables = VARIABLES[:arity]
        head, body = ("atom", predicate, variables), self.formula(variables, 2, rank=1, **style)
        self.predicates.append((predicate, arity))
        return ("!", variables, ("<=>", head, body)), self.spelled(head, variables, body)

    def function_table(self):
        function, arity = f"f{len(self.functions)}", self.rng.choice([1, 1, 2])
        self.functions.append((function, arity))
        return [("=", (function, *row), self.rng.choice(self.names)) for row in product(self.names, repeat=arity)]

    def listing(self):
        """Ground literals that give a new predicate a value on all tuples of names."""
        predicate, arity = f"p{len(self.predicates)}", self.rng.choice([1, 2])
        self.predicates.append((predicate, arity))
        atoms = [("atom", predicate, row) for row in product(self.names, repeat=arity)]
        return [atom if self.rng.random() < 0.5 else ("~", atom) for atom in atoms]


KINDS = ["closed", "unknowns", "functions", "open", "merging", "herbrand"]


def complete_theory(seed, kind):
    """The problem as dbd gets it, the same as plain definitions, and a bound on the size of its smallest model."""
    maker = Maker(seed, quoted=kind not in ("merging", "herbrand") and seed % 3 == 0)
    closed = kind in ("closed", "unknowns", "functions")
    style = {"merging": {"connectives": "&|?"}, "herbrand": {"connectives": "~&|><", "equality": False}}.get(kind, {})
    domain = [maker.closure(maker.names)] if closed else []
    if kind not in ("merging", "herbrand"):
        domain += maker.differences(maker.names)
    if kind == "functions":
        domain += maker.function_table()
    if kind == "herbrand":
        domain += maker.listing() + maker.listing()
    definitions = [maker.table(closed) for _ in range(0 if kind == "herbrand" else maker.rng.choice([1, 2]))]
    definitions += [maker.view(**style) for _ in range(maker.rng.choice([0, 1, 2]))]
    if kind == "unknowns":
        maker.terms += ["killer", "killer", "victim"]
    constraints = [maker.formula([], 2)] if not style and maker.rng.random() < 0.3 else []
    conjecture = ("?", ["X"], maker.formula(["X"], 2, **style)) if kind == "herbrand" else maker.formula([], 3, **style)
    spelled = [axiom for _, axioms in definitions for axiom in axioms]
    return (
        Case(maker.shuffled(domain + spelled + constraints), conjecture),
        Case(domain + [definition for definition, _ in definitions] + constraints, conjecture),
        len(maker.names) + (4 if kind == "open" else 0),
    )


def mixed_theory(seed):
    """Complete and open predicates, with or without DCA, UNA and functions; often one axiom short of complete."""
    maker = Maker(seed, quoted=seed % 4 == 0)
    rng = maker.rng
    axioms = [maker.closure(maker.names)] if rng.random() < 0.5 else []
    axioms += maker.differences(maker.names) if rng.random() < 0.6 else []
    for _ in range(rng.choice([0, 1, 1, 2])):
        axioms += maker.table(rng.random() < 0.3)[1]
    if maker.predicates and rng.random() < 0.5:
        axioms += maker.view()[1]
    if axioms and rng.random() < 0.25:
        del axioms[rng.randrange(len(axioms))]
    maker.predicates += [(f"q{number}", rng.choice([0, 1, 1, 2, 2])) for number in range(rng.choice([1, 2, 3]))]
    maker.terms += ["k", "m"][: rng.choice([0, 0, 1, 2])]
    if rng.random() < 0.25:
        maker.functions = [("f", 1), ("g", 2)][: rng.choice([1, 1, 2])]
        axioms += [("=", ("f", name), rng.choice(maker.names)) for name in maker.names[: seed % 3]]
    if maker.predicates[0][0] == "p0" and seed % 5 == 0:
        variables = rng.choices(VARIABLES[:2], k=maker.predicates[0][1])
        axioms.append(
            (
                "!",
                ["X"],
                ("?", VARIABLES[seed % 2 : 2], ("&", [("atom", "p0", variables), maker.formula(VARIABLES[:2], 1)])),
            )
        )
    equality = rng.random() < 0.6
    for _ in range(rng.randint(1, 6)):
        if rng.random() < 0.6:
            atoms = [maker.formula(VARIABLES, 0, equality=equality) for _ in range(rng.choice([1, 2, 2, 3, 3, 4]))]
            axioms.append(("!", VARIABLES, ("|", [atom if rng.random() < 0.45 else ("~", atom) for atom in atoms])))
        else:
            axioms.append(maker.formula([], rng.choice([0, 2, 2]), equality=equality))
    if seed % 7 == 3:
        axioms.append(maker.size_limit())
    return Case(maker.shuffled(axioms), maker.formula([], 2, equality=equality) if rng.random() < 0.7 else None)


def clause_theory(seed):
    """Function-free clauses over more constants, mostly Horn and without positive equality."""
    maker = Maker(seed, quoted=seed % 2 == 0)
    rng = maker.rng
    axioms = maker.table(False)[1] if rng.random() < 0.4 else []
    maker.predicates += [(f"q{number}", rng.choice([1, 2, 2])) for number in range(4)]
    maker.terms += ["k", "m", "n"]
    axioms += [maker.formula([], 0, equality=False) for _ in range(rng.randint(2, 8))]
    for _ in range(seed % 4):
        axioms.append(("=>", maker.formula([], 0, equality=False), maker.formula([], 1, "|~", equality=False)))
    widest = rng.choice([1, 1, 2])
    for number in range(rng.randint(3, 8)):
        scope = VARIABLES if number else ["X", *maker.terms]
        premises = [maker.formula(scope, 0, equality=False) for _ in range(rng.choice([1, 2, 2, 3]))]
        count = rng.randint(1, widest) if number > seed % 2 else 0
        conclusions = [maker.formula(scope, 0, equality=False) for _ in range(count)]
        axioms.append(("!", VARIABLES, ("=>", ("&", premises), ("|", conclusions))))
    return Case(maker.shuffled(axioms))


def small_theory(seed):
    """Two or three short sentences, and a bound on the size of the smallest model; None if there is none to give."""
    maker = Maker(seed, quoted=seed % 2 == 0)
    rng = maker.rng
    is_closed = rng.random() < 0.85
    axioms = [maker.closure(maker.names)] if is_closed else []
    axioms += maker.differences(maker.names) if rng.random() < 0.8 else []
    axioms += maker.table(is_closed)[1] if rng.random() < 0.7 else []
    if not maker.predicates or rng.random() < 0.3:
        maker.predicates += [(f"q{number}", rng.choice([0, 1, 1, 2])) for number in range(rng.choice([1, 2]))]
        axioms.append(maker.formula([], 2))
    maker.terms += ["k"] * (rng.random() < 0.15)
    maker.functions += [("f", 1)] * (rng.random() < 0.1)
    return Case(maker.shuffled(axioms), maker.formula([], 2)), len(maker.names) if is_closed else None
