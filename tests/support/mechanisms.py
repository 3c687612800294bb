"""Seeded random problems that are built to set off one mechanism each, or just to miss it."""

import random
from itertools import permutations, product

from trees import Case


def atom(predicate, *terms):
    return "atom", predicate, list(terms)


def both(*parts):
    return "&", list(parts)


def either(*parts):
    return "|", list(parts)


def no(formula):
    return "~", formula


def variables_in(tree):
    if isinstance(tree, str):
        return [tree] if tree[0].isupper() else []
    if tree and tree[0] in ("!", "?"):
        return [variable for variable in variables_in(tree[2]) if variable not in tree[1]]
    return list(dict.fromkeys(variable for part in tree for variable in variables_in(part)))


class Builder:
    def __init__(self, seed, least=3, most=4):
        self.rng = random.Random(seed)
        self.names = [f'"n{i}"' for i in range(self.rng.randint(least, most))]
        self.axioms = []

    def chance(self, probability):
        return self.rng.random() < probability

    def some_rows(self, arity, density, names=None):
        return [row for row in product(names or self.names, repeat=arity) if self.chance(density)]

    def table(self, predicate, arity, rows):
        variables = list("XYZ"[:arity])
        cases = [both(*(("=", v, c) for v, c in zip(variables, row, strict=True))) for row in rows]
        self.axioms.append(("!", variables, ("<=>", atom(predicate, *variables), either(*cases))))

    def rule(self, premises, conclusions=()):
        """In any spelling: an implication, a contrapositive, a clause or a denial."""
        literals = [*map(no, premises), *conclusions]
        self.rng.shuffle(literals)
        cut = self.rng.randint(0, len(literals))
        flipped = [literal[1] if literal[0] == "~" else no(literal) for literal in literals[:cut]]
        formula = ("=>", both(*flipped), either(*literals[cut:])) if cut else either(*literals)
        self.axioms.append(("!", variables_in(formula), formula))

    def maybe(self, probability, *parts):
        return [part for part in parts if self.chance(probability)]

    def facts(self, predicate, arity, density, negated=0.0):
        for row in self.some_rows(arity, density):
            self.axioms.append(no(atom(predicate, *row)) if self.chance(negated) else atom(predicate, *row))

    def finish(self, conjecture=None, closed=0.4):
        if self.chance(closed):
            self.axioms.append(("!", ["X"], either(*(("=", "X", name) for name in self.names))))
        self.rng.shuffle(self.axioms)
        return Case(self.axioms, conjecture)


def exclusion(seed):
    """Choices against keys: direct, through a table, of a conjunction, or with a literal too many or too few."""
    b = Builder(seed, 3, 5)
    b.table("item", 1, b.some_rows(1, 0.85))
    b.table("fits", 2, b.some_rows(2, 0.65))
    b.table("site", 2, b.some_rows(2, 0.3))
    order = [pair for pair in permutations(b.names, 2) if pair[0] < pair[1] and b.chance(0.93)]
    b.table("less", 2, order + b.some_rows(2, 0.02))
    b.rule([atom("item", "X")], [("?", ["Y"], both(atom("fits", "X", "Y"), atom("at", "X", "Y")))])
    for _ in range(b.rng.randint(1, 2)):
        body = b.rng.choice(
            [
                [atom("at", "X", "K"), atom("at", "Y", "K")],
                [atom("at", "K", "X"), atom("at", "K", "Y")],
                [atom("at", "X", "K"), atom("at", "K", "Y")],
                [atom("at", "X", "A"), atom("at", "Y", "B"), atom("site", "A", "K"), atom("site", "B", "K")],
                [atom("at", "X", "A"), atom("at", "Y", "B"), atom("site", "A", "K"), atom("site", "K", "B")],
                [atom("at", "X", "K"), atom("at", "Y", "K"), atom("on", "X"), atom("on", "Y")],
                [atom("at", "X", "K"), atom("at", "Y", "K"), atom("site", "X", "Y")],
            ]
        )
        apart = b.rng.choice([no(("=", "X", "Y"))] * 3 + [atom("less", "X", "Y")])
        b.rule([*body, apart, *b.maybe(0.1, atom("item", "X"), atom("on", "Y"))], b.maybe(0.08, atom("on", "K")))
    b.facts("on", 1, 0.7, 0.3)
    b.facts("at", 2, 0.08, 0.7)
    return b.finish()


def colouring(seed):
    """Cliques of conflicts, lists of colours, symmetry, and rules that forbid all but some rows of a table."""
    b = Builder(seed, 4, 6)
    colours = b.names[: b.rng.randint(2, 3)]
    b.table("edge", 2, [(x, y) for x, y in b.some_rows(2, 0.7) if x < y])
    b.table("may", 2, [(x, c) for x in b.names for c in colours if seed % 2 or b.chance(0.85)])
    b.table("node", 1, b.some_rows(1, 0.9))
    b.table("goes", 2, b.some_rows(2, 0.6, colours))
    if seed % 3:
        b.rule([atom("node", "X")], [("?", ["C"], both(atom("may", "X", "C"), atom("has", "X", "C")))])
        edge = [atom("edge", "X", "Y"), atom("has", "X", "C")]
        b.rule([*edge, atom("has", "Y", "C")] if b.chance(0.6) else [*edge, atom("has", "Y", "D"), *_misfit(b)])
        b.facts("has", 2, 0.04, 0.5)
    else:
        b.rule([atom("node", "X"), *b.maybe(0.4, atom("may", "X", "X"))], [atom("may", "X", ("paint", "X"))])
        ends = ("paint", "X"), ("paint", "Y")
        b.rule([atom("edge", "X", "Y")], [no(("=", *ends)) if b.chance(0.6) else atom("goes", *ends)])
    return b.finish()


def subsets(seed):
    """Slots that choose values, and rules about the values of different slots."""
    b = Builder(seed, 3, 5)
    b.table("slot", 1, b.some_rows(1, 0.6))
    b.table("may", 2, b.some_rows(2, 0.8))
    b.table("goes", 2, b.some_rows(2, 0.6))
    b.rule([atom("slot", "K")], [("?", ["V"], both(atom("may", "K", "V"), atom("at", "K", "V")))])
    pair = [atom("at", "K", "V"), atom("at", "L", "W"), *b.maybe(0.9, no(("=", "K", "L")))]
    pair += b.maybe(0.15, atom("goes", "K", "L"), atom("goes", "K", "W"), atom("on", "V"))
    b.rule(pair, [atom("goes", "V", "W"), *b.maybe(0.15, atom("on", "W"), atom("at", "K", "W"), ("=", "V", "W"))])
    b.facts("on", 1, 0.7, 0.5)
    b.facts("at", 2, 0.06, 0.6)
    return b.finish()


def _misfit(b):
    return [no(atom("goes", "C", "D")), *b.maybe(0.15, no(("=", "C", "D")))]


def orders(seed):
    """Transitive and nearly transitive predicates, with and without cycles, totality, symmetry and readers."""
    b, r = Builder(seed), lambda *ends: atom("r", *ends)
    b.table("node", 1, b.some_rows(1, 0.8))
    b.table("edge", 2, b.some_rows(2, 0.3))
    b.table("near", 2, b.some_rows(2, 0.3))
    within = [atom("node", v) for v in "XYZ" if b.chance(0.9)] if b.chance(0.25) else []
    recursions = [[r("X", "Y"), r("Y", "Z")]] * 5 + [[r("Y", "X"), r("Y", "Z")], [r("X", "Y"), atom("edge", "Y", "Z")]]
    b.rule(b.rng.choice(recursions) + within + b.maybe(0.06, no(("=", "X", "Y")), no(("=", "X", "Z"))), [r("X", "Z")])
    rules = [
        (0.8, [atom("edge", "X", "Y")], [r("X", "Y")]),
        (0.3, [atom("near", "X", "Y")], [r("X", "Y"), r("Y", "X")]),
        (0.15, [atom("node", "X")], [("?", ["Y"], both(atom("near", "X", "Y"), r("X", "Y")))]),
        (0.2, [atom("node", "X"), atom("node", "Y")], [r("X", "Y"), r("Y", "X"), ("=", "X", "Y")]),
        (0.2, [r("X", "Y")], [r("Y", "X")]),
        (0.1, [], [r("X", "X")]),
        (0.25, [r("X", "X"), *b.maybe(0.2, atom("node", "X"))], []),
        (0.25, [r("X", "Y"), r("Y", "X")], b.maybe(0.6, ("=", "X", "Y"))),
        (0.2, [r("X", "Y"), atom("near", "Y", "X")], b.maybe(0.4, atom("on", "X"))),
        (0.25, [r("X", "Y"), atom("on", "X")], [atom(b.rng.choice(["on", "off"]), "Y")]),
        (0.1, [r("X", "Y"), atom("off", "Y")], [r("Y", "X")]),
    ]
    for probability, premises, conclusions in rules:
        if b.chance(probability):
            b.rule(premises, conclusions)
    b.facts("r", 2, 0.08, 0.7)
    b.facts("on", 1, 0.4, 0.4)
    b.facts("off", 1, 0.3, 0.7)
    return b.finish()


def _body(b, head, predicates, depth):
    if depth == 0 or b.chance(0.15):
        predicate = b.rng.choice(["mark", "mark", *predicates] if len(head) > 1 else ["mark"] * 9 + predicates)
        leaf = atom(predicate, head[-1])
        return no(leaf) if b.chance(0.4) else leaf
    if b.chance(0.45):
        return b.rng.choice(["&", "|"]), [_body(b, head, predicates, depth - 1) for _ in range(2)]
    if b.chance(0.1):
        return "<=>", _body(b, head, predicates, depth - 1), _body(b, head, predicates, depth - 1)
    inner = f"Y{depth}"
    step = atom("edge", head[-1], inner) if b.chance(0.95) else no(atom("mark", inner))
    body = atom(b.rng.choice(predicates), inner) if b.chance(0.6) else _body(b, [*head, inner], predicates, depth - 1)
    body = no(body) if b.chance(0.4) else body
    return ("?", [inner], both(step, body)) if b.chance(0.5) else ("!", [inner], ("=>", step, body))


def recursion(seed):
    """Recursive biconditionals along a table that is acyclic, or nearly so."""
    b = Builder(seed, 3, 5)
    b.table("edge", 2, [(x, y) for x, y in b.some_rows(2, 0.55) if x < y or b.chance(0.1)])
    b.table("mark", 1, b.some_rows(1, 0.5))
    if seed % 4 == 0:
        step = [atom("edge", "X", "Z"), atom("p", "Z", "Y")], [atom("p", "X", "Z"), atom("edge", "Z", "Y")]
        body = b.rng.choice([*step, *step, [atom("p", "X", "Z"), atom("p", "Z", "Y")], [step[0][0], no(step[0][1])]])
        start = b.rng.choice([atom("edge", "X", "Y")] * 3 + [("=", "X", "Y")])
        b.axioms.append(("!", ["X", "Y"], ("<=>", atom("p", "X", "Y"), either(start, ("?", ["Z"], both(*body))))))
        goal = atom("p", *b.rng.choices(b.names, k=2))
        return b.finish(b.rng.choice([goal, no(goal), ("!", ["X"], no(atom("p", "X", "X")))]))
    predicates = ["p", "q"][: b.rng.randint(1, 2)]
    for predicate in predicates:
        b.axioms.append(("!", ["X"], ("<=>", atom(predicate, "X"), _body(b, ["X"], predicates, 3))))
    goal = atom("p", b.rng.choice([*b.names, "X"]))
    return b.finish((b.rng.choice("!?"), ["X"], b.rng.choice([goal, no(goal)])))


def open_definitions(seed):
    """Definitions over open predicates, used in one polarity, in both, or not at all."""
    b = Builder(seed)
    b.table("edge", 2, b.some_rows(2, 0.4))
    b.table("mark", 1, b.some_rows(1, 0.5))
    for predicate, lower in ("p", ["on"]), ("q", ["on", "p"]), ("s", ["p", "q"]):
        b.axioms.append(("!", ["X"], ("<=>", atom(predicate, "X"), _body(b, ["X"], lower, 2))))
        b.facts(predicate, 1, 0.25, b.rng.choice([0, 1, 0.5]))
    b.facts("on", 1, 0.3, 0.5)
    return b.finish()


def existential(seed, disjunctive=0.04):
    """Horn rules that invent and equate elements, over constants that may merge and over names."""
    b = Builder(seed, 2, 3)
    rng, arities = b.rng, {"p": 1, "q": 1, "r": 2, "s": 2}
    b.names = [name if b.chance(0.5) else name.strip('"') for name in b.names]
    if objects := [name for name in b.names if name[0] == '"']:
        b.table("t", 1, b.some_rows(1, 0.7, objects))
        b.table("u", 2, b.some_rows(2, 0.7, objects))

    def term(variables):
        plain = rng.choice(variables if b.chance(0.88) else b.names)
        return ("f", term(variables)) if seed % 3 == 0 and b.chance(0.2) else plain

    def literal(variables):
        predicate = rng.choice(list(arities))
        return atom(predicate, *(term(variables) for _ in range(arities[predicate])))

    for predicate, arity in arities.items():
        b.facts(predicate, arity, 0.3 if predicate in "pr" else 0.04, 0.03)
    for _ in range(rng.randint(3, 8)):
        body = [literal(["X", "Y", "Z"]) for _ in range(rng.randint(1, 2))] + b.maybe(0.1, atom("t", "X"))
        bound, kind = variables_in(body) + b.maybe(0.1, "U") or b.names, rng.random()
        kind = 1 if kind > 0.25 and disjunctive > 0.5 and b.chance(0.93) else kind
        if kind < 0.4:
            head = [literal([*bound, "W", "W"]) for _ in range(rng.randint(1, 2))]
            b.rule(body, [("?", ["W"], both(*head, *b.maybe(disjunctive / 3, atom("u", rng.choice(bound), "W"))))])
        elif kind < 0.5:
            predicate, step = rng.choice("rs"), rng.choice([1, -1])
            b.rule([atom(predicate, *["K", v][::step]) for v in "XY"], [("=", "X", "Y")])
        elif kind < 0.65:
            b.rule(body + b.maybe(0.2, ("=", term(bound), term(bound))), [("=", term(bound), term(bound))])
        else:
            b.rule(body, [literal(bound), *b.maybe(0.04, atom("t", "X")), *b.maybe(disjunctive, literal(bound))])
    goal = both(*(literal(["X", "Y"]) for _ in range(rng.randint(1, 3 if disjunctive < 0.5 else 1))))
    return b.finish(("?", ["X", "Y"], goal) if b.chance(0.8) else ("=", term(b.names), term(b.names)), closed=0.03)


def disjunctive(seed):
    """The same with disjunctions, and seldom an equation."""
    return existential(seed, 0.6)
