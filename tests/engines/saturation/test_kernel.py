"""The kernel's indexes against plain scans."""

import random
from itertools import permutations

from proving import task_of
from theories import seeds

from dbd.analysis.clausify.clause import Literal, tidied
from dbd.engines.saturation.kernel._kernel import PAUSED, Kernel
from dbd.engines.saturation.options import Queue, Selection, Splitting, Strategy
from dbd.engines.saturation.precedence import Declarations
from dbd.engines.saturation.relevance import Choice
from dbd.engines.saturation.symbols import SymbolTable
from dbd.logic.terms import Application, Symbol, substitute_terms, subterms

P, Q, F, G = Symbol("p", 2), Symbol("q", 2), Symbol("f", 1), Symbol("g", 2)
STRATEGY = Strategy((Queue(1),), Selection.LARGEST, Splitting.NEVER)


def random_term(rng, depth, variables="XYZ"):
    if depth == 0 or rng.random() < 0.25:
        return rng.choice([*variables, 0, 1])
    function = rng.choice([F, G, G])
    return Application(function, tuple(random_term(rng, depth - 1, variables) for _ in range(function.arity)))


def drained(clauses, infers):
    """A kernel that has selected and activated the clauses in order, and their symbols."""
    task = task_of("fof(a, axiom, p(a, b)).")
    table = SymbolTable(task.splits.stated.theory, task.problem.signature.names)
    codes = [table.encode(clause) for clause in clauses]
    options = {
        "has_equality": False,
        "has_theory": False,
        "shows_each_given": False,
        "filler": 0,
        "set_of_support": not infers,
    }
    kernel = Kernel(STRATEGY.queues, STRATEGY._asdict() | options)
    Declarations(kernel, table, Choice([], True, frozenset(), {}), STRATEGY).update()
    for tag, code in enumerate(codes):
        kernel.add_input(code, tag, 0, False, False)
    while kernel.run(10_000) == PAUSED:
        pass
    return kernel, table


def matches(patterns, terms, bindings):
    for pattern, term in zip(patterns, terms, strict=True):
        if isinstance(pattern, str):
            if bindings.setdefault(pattern, term) != term:
                return False
        elif isinstance(pattern, Application) and isinstance(term, Application) and pattern.function == term.function:
            if not matches(pattern.arguments, term.arguments, bindings):
                return False
        elif pattern != term:
            return False
    return True


def subsumes(general, specific):
    def maps(targets):
        bindings = {}
        pairs = zip(general, targets, strict=True)
        return all(a[:2] == b[:2] and matches(a.arguments, b.arguments, bindings) for a, b in pairs)

    return any(map(maps, permutations(specific, len(general))))


def unifiable(lefts, rights):
    if not lefts:
        return True
    (left, *lefts), (right, *rights) = lefts, rights
    if left == right:
        return unifiable(lefts, rights)
    if isinstance(right, str):
        left, right = right, left
    if isinstance(left, str):
        rest = (substitute_terms(tuple(side), {left: right}) for side in (lefts, rights))
        return left not in subterms((right,)) and unifiable(*rest)
    same_head = isinstance(left, Application) and isinstance(right, Application) and left.function == right.function
    return same_head and unifiable([*left.arguments, *lefts], [*right.arguments, *rights])


def test_the_active_set_is_just_the_clauses_that_no_other_subsumes():
    removed = 0
    for seed in seeds(40):
        rng = random.Random(seed)
        clauses = [
            tidied(
                Literal(True, rng.choice([P, Q]), (random_term(rng, 1), random_term(rng, 2)))
                for _ in range(rng.choice([1, 2, 2, 3, 3]))
            )
            for _ in range(25)
        ]
        kernel, table = drained(clauses, infers=False)
        active = [table.literals(kernel.literals(clause)) for clause in kernel.active()]
        assert all(any(subsumes(kept, clause) for kept in active) for clause in clauses), seed
        assert not any(subsumes(*pair) for pair in permutations(active, 2)), seed
        removed += len(clauses) - len(active)
    assert removed > len(seeds(40))


def test_units_are_refuted_just_if_two_of_them_unify():
    answers = set()
    for seed in seeds(300):
        rng = random.Random(seed)
        depth = rng.choice([2, 3, 7])  # the deepest are longer than the index stores
        positive, negative = (
            [(random_term(rng, depth, variables), random_term(rng, depth, variables)) for _ in range(2)]
            for variables in ("XY", "UV")
        )
        units = [[Literal(True, P, each)] for each in positive] + [[Literal(False, P, each)] for each in negative]
        kernel, _ = drained(rng.sample(units, len(units)), infers=True)
        expected = any(unifiable(left, right) for left in positive for right in negative)
        assert (kernel.refutation() is not None) == expected, seed
        answers.add(expected)
    assert answers == {True, False}
