import random
from collections import Counter
from itertools import product

from calculi import agrees_with_z3, checked_status
from proving import task_of
from steps import term_tree, tree_of
from theories import seeds
from trees import Case, is_variable

from dbd.engines.local.recogniser import recognise
from dbd.engines.local.rules import HornTheory
from dbd.logic.deadline import Deadline

VARIABLES = ["X", "Y", "Z"]


def random_atom(rng, leaves, nesting, equality=0.0):
    def term():
        return (rng.choice("ffg"), term()) if rng.random() < nesting else rng.choice(leaves)

    if rng.random() < equality:
        return "=", term(), term()
    predicate = rng.choice("pqrr")
    return "atom", predicate, [term() for _ in range(2 if predicate == "r" else 1)]


def random_rules(rng, equality=0.0):
    """Each is a list of atoms, the conclusion first."""
    leaves = rng.choice([VARIABLES, VARIABLES[:2], [*VARIABLES[:2] * 3, "a"]])
    sizes = rng.choices([1, 2, 2, 2, 3, 3], k=rng.randint(2, 5))
    return [[random_atom(rng, leaves, 0.25, equality) for _ in range(size)] for size in sizes]


def sentences_of(rules):
    return [("!", VARIABLES, ("=>", ("&", body), head)) for head, *body in rules]


def with_subterms(terms):
    return {*terms, *with_subterms([term[1] for term in terms if not isinstance(term, str)])} if terms else set()


def instance(term, values):
    return values.get(term, term) if isinstance(term, str) else (term[0], instance(term[1], values))


def derivable(rules, facts, bound):
    """Forward chaining by ground instances whose terms are all in `bound`."""
    instances = set()
    for rule in rules:
        used = [v for v in VARIABLES if v in with_subterms([term for atom in rule for term in atom[2]])]
        for row in product(bound, repeat=len(used)):
            values = dict(zip(used, row, strict=True))
            atoms = tuple((predicate, *(instance(term, values) for term in terms)) for _, predicate, terms in rule)
            instances |= {atoms} if all(bound.issuperset(atom[1:]) for atom in atoms) else set()
    known = {(predicate, *terms) for _, predicate, terms in facts}
    while new := {head for head, *body in instances if head not in known and known.issuperset(body)}:
        known |= new
    return known


def ground_part(rules):
    terms = with_subterms([term for rule in rules for atom in rule for term in atom[2]])
    return {term for term in terms if not any(map(is_variable, with_subterms([term])))}


def test_a_local_rule_set_gains_nothing_from_more_terms_and_a_feedback_event_is_real():
    seen = Counter()
    for seed in seeds(300):
        rng = random.Random(seed)
        rules = [rule for rule in random_rules(rng) if rule[0] not in rule[1:]]
        task = task_of(Case(sentences_of(rules)).text)
        names, schemas = task.problem.signature.names, HornTheory(task).schemas
        rules = [[tree_of(atom, names) for atom in (rule.head, *rule.body)] for rule in schemas]
        is_local, _, event = recognise(schemas, Deadline(), 1000)
        seen[is_local] += 1
        if event:
            frozen = event.substituted({f"X{n}": names.intern(f"c{n}") for n in range(50)})
            facts, (_, predicate, terms) = [tree_of(a, names) for a in frozen.known], tree_of(frozen.conclusion, names)
            bound = with_subterms(["any", *[term_tree(term, names) for term in frozen.bound]]) | ground_part(rules)
            assert (predicate, *terms) not in derivable(rules, facts, bound), seed
            assert (predicate, *terms) in derivable(rules, facts, bound | {term_tree(frozen.alpha, names)}), seed
        for _ in range(3 if is_local else 0):
            facts = [random_atom(rng, "ab", 0.2) for _ in range(rng.randint(1, 5))]
            bound = with_subterms([term for fact in facts for term in fact[2]]) | ground_part(rules)
            wider = derivable(rules, facts, bound | set(product("fg", bound)))
            assert {fact for fact in wider if bound.issuperset(fact[1:])} == derivable(rules, facts, bound), seed
    assert min(seen[True], seen[False]) > 30


def test_verdicts_agree_with_z3():
    seen = Counter()
    for seed in seeds(150):
        rng, equality = random.Random(seed), 0.15 * (seed % 2)
        names = ["a", "b"] if seed % 4 < 3 else ["a", '"x"', '"y"']
        facts = [random_atom(rng, names, 0.3, equality) for _ in range(6)]
        goal = "?", ["X"], random_atom(rng, names + ["X"] * (seed % 3 == 0), 0.3, equality)
        extra = [("=>", facts[0], facts[1]), ("~", facts[2])] if seed % 5 == 0 else facts[:2]
        case = Case(sentences_of(random_rules(rng, equality)) + extra + facts[3:], goal)
        status = checked_status(case.text, "local")
        seen[status] += 1
        if status != "GaveUp":
            assert agrees_with_z3(case, status), seed
    assert min(seen["Theorem"], seen["CounterSatisfiable"]) > 20
