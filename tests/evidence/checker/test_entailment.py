import random
from collections import Counter

import pytest
from oracles import z3_has_model
from theories import VARIABLES, Maker, mixed_theory, seeds
from trees import show

from dbd.evidence.checker.steps import entailment
from dbd.evidence.checker.steps.entailment import Entailment
from dbd.evidence.checker.steps.resolution import ClauseSearch, as_clause
from dbd.formats.tptp.reader import parse_formula
from dbd.logic.deadline import Deadline
from dbd.logic.signature import Signature

HALVES = [[("p", "XY"), ("q", "Z")], [("p", "XY"), ("q", "YZ")], [("p", "Xa"), ("p", "XYZ")]]


def follows(premises, conclusion):
    signature = Signature()
    *parents, child = [parse_formula(text, signature) for text in (*premises, conclusion)]
    return Entailment(signature.names, Deadline())(parents, child)


def near_miss(seed):
    """A formula and a copy with one small change: the cases where a wrong normal form would say yes."""
    maker = Maker(seed, quoted=seed % 2 == 0)
    maker.predicates, maker.functions = [("p", 1), ("r", 2), ("q", 0)], [("f", 1)][: seed % 3 == 0]

    def changed(formula):
        match formula:
            case ("!" | "?" as kind, variables, body):
                return (
                    (kind, variables, changed(body))
                    if maker.rng.random() < 0.6
                    else ("!?"[kind == "!"], variables, body)
                )
            case ("&" | "|" as kind, [first, *rest]) if maker.rng.random() < 0.8:
                return kind, [*rest, changed(first)]
            case ("=>" | "<=>" as kind, left, right):
                return (kind, left, changed(right)) if maker.rng.random() < 0.7 else (kind, right, left)
            case ("~", body):
                return "~", changed(body)
        return maker.rng.choice([("~", formula), ("&", [formula, formula]), ("|", [formula, maker.formula([], 1)])])

    formula = ("!", ["X"], ("?", ["Y"], maker.formula(["X", "Y"], 3)))
    return [formula], changed(formula)


def random_step(seed):
    case = mixed_theory(seed)
    return case.axioms, case.conjecture or ("|", [])


def equational_step(seed):
    """An atom in which some constants change, under an equation that accounts for most such changes."""
    rng = random.Random(seed)

    def twins(depth):
        if depth and rng.random() < 0.6:
            return tuple(("f", term) for term in twins(depth - 1))
        return rng.choice(["aa", "bb", "bb", "ab", "ba", "ac"])

    before, after = zip(*[twins(1 + seed % 2) for _ in range(3)], strict=True)
    return [("atom", "p", list(before))], ("=>", ("=", "a", "b"), ("atom", "p", list(after)))


def splitting_step(seed):
    """A clause cut in two and the halves named, whether or not they share a variable."""
    rng = random.Random(seed)
    halves = [[("atom", name, rng.choices(letters, k=2)) for _ in range(2)] for name, letters in rng.choice(HALVES)]
    names = [("atom", name, []) for name in "st"]
    definitions = [("<=>", name, ("!", VARIABLES, ("|", half))) for name, half in zip(names, halves, strict=True)]
    return [("!", VARIABLES, ("|", halves[0] + halves[1])), *definitions], ("|", names[: rng.choice([1, 2, 2, 2])])


@pytest.mark.parametrize("make", [near_miss, random_step, equational_step, splitting_step])
def test_entailment_agrees_with_z3(make, monkeypatch):
    monkeypatch.setattr(entailment, "EFFORTS", entailment.EFFORTS[:2])
    answers = Counter()
    for seed in seeds(120):
        premises, conclusion = make(seed)
        answer = follows(map(show, premises), show(conclusion))
        has_model = z3_has_model([*premises, ("~", conclusion)], 200)
        assert answer is None or has_model is None or answer != has_model, f"seed {seed}"
        answers[answer] += 1
    assert min(answers[True], answers[False]) > 4 * answers[None]


@pytest.mark.parametrize(
    ("premises", "conclusion"),
    [
        (["![X,Y]: (p(X,f(Y)) | q(Y))", "![Z,W]: (~p(g(Z),W) | r(Z))"], "![A,B]: (q(A) | r(B))"),
        (["![X]: f(X,e) = g(X)", "![Y,Z]: p(f(h(Y),Z))"], "![Y]: p(g(h(Y)))"),
        (["a = b", "f(b) = c", "p(f(a))"], "p(c)"),
        (["p(a,f(k))"], "p(k,f(k)) | a != k"),
        (["![X]: p(X,a,f(k))"], "a = k => ![X]: p(X,k,f(k))"),
        (['![X]: (X = "a" | X = "b")', 'k != "a"'], 'k = "b"'),
        (["![X]: (s(X) <=> (p(X) & q(X)))", "![X]: (r(X) | (p(X) & q(X)))"], "![X]: (r(X) | s(X))"),
        (['![X,Y]: (r(X,Y) <=> ((X = "a" & Y = "b") | (X = "b" & Y = "c")))', "![X,Y]: ~r(X,Y)", 'p("z")'], "$false"),
        (["$distinct(a,b,c)", "![X]: (X = a | X = b)"], "$false"),
        ([], '?[X]: X != "a" | "a" != "b"'),
    ],
)
def test_valid_steps(premises, conclusion):
    assert follows(premises, conclusion) is True


@pytest.mark.parametrize(
    ("premises", "conclusion"),
    [
        (["![X]: ?[Y]: r(X,Y)"], "?[Y]: ![X]: r(X,Y)"),
        (["![X]: (p(X) | q(X))"], "(![X]: p(X)) | ![X]: q(X)"),
        (["![X]: r(X,X)"], "![X,Y]: r(X,Y)"),
        (["![X]: r(X,f(X))", "![Y]: ~r(Y,Y)"], "$false"),
        (["![X]: (X != f(X) | p(X))"], "![X]: p(f(X))"),
        (["![X]: (p(X) <=> (X = a | X = b))"], "~p(c)"),
        (['![X]: (p(X) <=> (X = "a" | X = b))'], '~p("c")'),
        (["$distinct(a,b,c)"], "a != d"),
        (["![X]: (s(X) <=> ?[Y]: r(X,Y))", "?[Y]: r(Y,Y)"], "![Y]: s(Y)"),
    ],
)
def test_invalid_steps_have_a_countermodel(premises, conclusion):
    assert follows(premises, conclusion) is False


def test_a_resolvent_is_found_in_a_long_shuffled_chain():
    links = [f"~r(X{i},X{i + 1})" for i in range(40)]
    variables = ",".join(f"X{i}" for i in range(41))
    shuffled = random.Random(0).sample(links, len(links))
    parent = f"![{variables}]: ({' | '.join(shuffled)} | ~s(X0) | p(X40))"
    child = f"![{variables}]: ({' | '.join(links)} | ~s(X0) | q(X40))"
    signature = Signature()
    *parents, clause = [as_clause(parse_formula(text, signature)) for text in (parent, "![Y]: (~p(Y) | q(Y))", child)]
    assert ClauseSearch(parents, clause, lambda _: False).succeeds(10, Deadline())


def test_a_step_with_only_infinite_countermodels_is_undecided(monkeypatch):
    monkeypatch.setattr(entailment, "EFFORTS", entailment.EFFORTS[:1])
    assert follows(["![X]: s(X) != z", "![X]: pred(s(X)) = X"], "$false") is None
