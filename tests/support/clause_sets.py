"""Seeded random sets of clauses."""

import random

from theories import VARIABLES, Maker
from trees import Case


def random_clauses(maker, count, lengths, equality=True):
    def literal():
        atom = maker.formula(VARIABLES[: maker.rng.choice([0, 1, 2, 3])], 0, equality=equality)
        return atom if maker.rng.random() < 0.5 else ("~", atom)

    return [("!", VARIABLES, ("|", [literal() for _ in range(maker.rng.choice(lengths))])) for _ in range(count)]


def tables_and_clauses(seed):
    """Tables, unknowns and many short clauses, so that about half are refuted, and not at once."""
    maker = Maker(seed, quoted=True)
    rng = maker.rng
    maker.names = ['"a"', '"b"', '"c"', '"d"'][: rng.choice([2, 3, 4])]
    maker.terms = maker.names + ["k", "m", "k"][: rng.choice([0, 1, 2, 3])]
    axioms = [maker.closure(maker.names)] if rng.random() < 0.4 else []
    axioms += [maker.table(False)[0] for _ in range(rng.choice([1, 2]))]
    maker.predicates += [("q", 1), ("r", 2), ("q", 1), ("r", 2)]
    maker.functions = [("f", 1)] if rng.random() < 0.3 else []
    return Case(axioms + random_clauses(maker, rng.randint(4, 12), [2, 2, 3, 3]))


def equations(seed):
    maker = Maker(seed)
    rng = maker.rng
    maker.functions = [("f", 1), ("g", 2), ("h", 1)][: rng.choice([1, 2, 3])]

    def term(depth):
        if depth == 0 or rng.random() < 0.3:
            return rng.choice(["a", "b", "c", "X", "Y"][: rng.choice([3, 5])])
        function, arity = rng.choice(maker.functions)
        return function, *(term(depth - 1) for _ in range(arity))

    def literal():
        atom = ("=", term(2), term(2)) if rng.random() < 0.8 else ("atom", "p", [term(2)])
        return atom if rng.random() < 0.6 else ("~", atom)

    clauses = [[literal() for _ in range(rng.choice([1, 1, 2, 3]))] for _ in range(rng.randint(3, 8))]
    return Case([("!", ["X", "Y"], ("|", clause)) for clause in clauses])


def propositions(seed):
    """Three-literal clauses near the threshold of satisfiability, for the SAT solver under splitting."""
    rng = random.Random(seed)
    atoms = [("atom", f"p{number}", []) for number in range(rng.randint(6, 24))]
    clauses = [rng.sample(atoms, 3) for _ in range(int(4.6 * len(atoms)))]
    return Case([("|", [atom if rng.random() < 0.5 else ("~", atom) for atom in clause]) for clause in clauses])


def definitions(seed):
    """Definitions and sparse clauses, so that preprocessing has much to remove."""
    maker = Maker(seed)
    rng = maker.rng
    maker.functions = [("f", 1), ("g", 2)]
    maker.predicates = [(f"p{number}", rng.choice([0, 1, 1, 2])) for number in range(rng.randint(2, 5))]
    has_equality = rng.random() < 0.6
    sentences = random_clauses(maker, rng.randint(4, 11), [1, 2, 2, 3], has_equality)
    name, arity = maker.predicates.pop()
    head = VARIABLES[:arity]
    sentences.append(("!", VARIABLES, ("<=>", ("atom", name, head), maker.formula(head, 2, equality=has_equality))))
    if has_equality:
        x, y = VARIABLES[:2]
        sentences.append(("!", [x, y], ("=", ("g", x, y), rng.choice([x, ("f", y), ("f", ("f", x)), "a"]))))
    return Case(sentences)
