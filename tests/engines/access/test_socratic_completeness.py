import random
from collections import Counter
from itertools import product

from calculi import checked_status
from oracles import has_model_up_to, z3_has_model
from theories import Maker, seeds
from trees import Case, show

from dbd.engines.access.knowledge_base import AccessKnowledgeBase

NAMES = "ab"
ATOMS = [(predicate, name) for predicate in "pqr" for name in NAMES]
LITERALS = [(sign, *atom) for atom in ATOMS for sign in (True, False)]


def negated(literal):
    return not literal[0], *literal[1:]


def tree(literal):
    atom = "atom", literal[1], [literal[2]]
    return atom if literal[0] else ("~", atom)


def random_rule(rng):
    """The conclusion, then the path. X can be read only if the conclusion's frame binds it."""
    frames = rng.choice([NAMES, "XXXab"])
    rule = [
        (rng.random() < 0.5, rng.choice("pqr"), rng.choice(frames)) for _ in range(rng.choice([1, 2, 2, 3, 3, 3, 3]))
    ]
    return rule if len(rule) > 1 and {rule[0][2], rule[1][2]} == {"X"} else at(rule, rng.choice(NAMES))


def at(rule, name):
    return [(sign, predicate, name if frame == "X" else frame) for sign, predicate, frame in rule]


def closure(instances, facts, depth):
    """All that follows with assumptions nested `depth` deep; every literal if there is a contradiction."""
    facts = set(facts)
    while not any(negated(fact) in facts for fact in facts):
        new = {head for head, *body in instances if facts.issuperset(body)} - facts
        open_literals = [a for a in LITERALS if depth and not new and a not in facts and negated(a) not in facts]
        new |= {negated(a) for a in open_literals if negated(a) in closure(instances, facts | {a}, depth - 1)}
        if not new:
            return facts
        facts |= new
    return set(LITERALS)


def told(rules, rng):
    base = AccessKnowledgeBase("fof(names, axiom, named(a) & named(b)).")
    for head, *body in rules:
        text = show(("=>", ("&", list(map(tree, body))), tree(head)) if body else tree(head))
        base.tell(text, if_added=rng.random() < 0.4)
    return base


def test_prove_finds_exactly_the_consequences_and_the_least_depth():
    seen = Counter()
    for seed in seeds(250):
        rng = random.Random(seed)
        rules = [random_rule(rng) for _ in range(rng.randint(5, 12))]
        instances = [at(rule, name) for rule in rules for name in NAMES]
        worlds = [{(s, *atom) for s, atom in zip(signs, ATOMS, strict=True)} for signs in product((0, 1), repeat=6)]
        models = [w for w in worlds if all(head in w or not w.issuperset(body) for head, *body in instances)]
        follows = [literal for literal in LITERALS if all(literal in model for model in models)]
        for goal in rng.sample(follows, min(2, len(follows))):
            least = next(depth for depth in range(len(ATOMS) + 1) if goal in closure(instances, (), depth))
            assert told(rules, rng).prove(show(tree(goal)), len(ATOMS)) == least, seed
            seen[least] += 1
        for goal in [literal for literal in LITERALS if literal not in follows][:1]:
            assert told(rules, rng).prove(show(tree(goal)), 2) is None, seed
    assert min(seen[0], seen[1], seen[2]) > 20


def test_the_engine_refutes_just_the_unsatisfiable_function_free_problems():
    seen = Counter()
    for seed in seeds(200):
        maker = Maker(seed)
        maker.terms, maker.predicates = list(NAMES), [("p", 1), ("r", 2), ("s", 0)]
        axioms = [("!", ["X", "Y"], maker.formula(["X", "Y"], 2, "~&|>>", equality=False)) for _ in range(3)]
        case = Case(axioms, ("?", ["X"], maker.formula(["X"], 1, "~&|", equality=False)))
        has_model = has_model_up_to(case.sentences, len(NAMES))
        status = checked_status(case.text, "access", 1 if has_model else 20)
        seen[status] += 1
        assert (status == "GaveUp") == has_model, seed
        assert status != "ContradictoryAxioms" or not z3_has_model(axioms), seed
    assert min(seen["Theorem"], seen["GaveUp"]) > 30
