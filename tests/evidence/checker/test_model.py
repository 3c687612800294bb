import random
from itertools import product

import pytest
from evidence import block, checked
from oracles import truth
from theories import Maker, seeds
from trees import Case

PROBLEM = """
fof(next, axiom, ![X]: (red(X) <=> ~red(next(X)))).
fof(start, axiom, red(c)).
fof(link, axiom, ![X,Y]: (link(X,Y) => next(X) = Y)).
fof(goal, conjecture, ![X]: red(X)).
"""
MODEL = """fof(m, interpretation, (
    ![X]: (X = "0" | X = "1") & c = "0" & next("0") = "1" & next("1") = "0" & red("0") & ~red("1")
  & ![X,Y]: (link(X,Y) <=> (X = "0" & Y = "1")) ))."""
OLDER = """
fof(domain, fi_domain, ![X]: (X = e0 | X = e1)).
fof(distinct, fi_domain, e0 != e1).
fof(functors, fi_functors, c = e0 & next(e0) = e1 & ![X]: (X != e0 => next(X) = e0)).
fof(red, fi_predicates, (red(e0) <=> $true) & (red(e1) <=> $false)).
fof(link, fi_predicates, ![X]: ~link(X,e0) & link(e0,e1) & ~link(e1,e1)).
"""


def result(model=MODEL, status="CounterSatisfiable", problem=PROBLEM, **options):
    return checked(problem, block(status, "FiniteModel", model), **options)


@pytest.mark.parametrize("model", [MODEL, OLDER, MODEL.replace("interpretation", "interpretation-mappings")])
def test_each_format_is_read(model):
    assert result(model) == "verified: a model of size 2"


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ('c = "0"', 'c = "1"', "axiom start (toy.p:3) is false"),
        ('next("1") = "0"', 'next("1") = "1"', 'axiom next (toy.p:2) is false in the model, for X = "1"'),
        ('Y = "1"))', 'Y = "0"))', "axiom link (toy.p:4) is false"),
        ('~red("1")', '~red("1") & red("1")', "red both true and false"),
        ('next("1") = "0"', 'next("1") = "0" & ![X]: next(X) = "1"', "next two values"),
        ('c = "0"', 'c = "0" & c = "1"', "contradicts itself"),
        ('c = "0"', 'c = "0" & $false', "contradicts itself"),
    ],
)
def test_a_changed_entry_is_rejected(old, new, fault):
    assert old in MODEL
    line = result(MODEL.replace(old, new))
    assert line.startswith("rejected") and fault in line


def test_the_conjecture_must_fail():
    assert "goal (toy.p:5) is true" in result(problem=PROBLEM.replace("![X]: red(X))", "?[X]: red(X))"))


@pytest.mark.parametrize("status", ["Satisfiable", "Theorem"])
def test_the_status_must_be_the_one_that_the_model_shows(status):
    assert result(status=status).startswith("rejected")


def test_an_omitted_entry_is_open():
    assert result(MODEL.replace('& ~red("1")', "")).startswith("unchecked: the interpretation leaves red open")


@pytest.mark.parametrize(("entry", "fault"), [("", "not in the domain"), ('& "b" = "a"', "are the same element")])
def test_distinct_objects_differ(entry, fault):
    model = f'fof(m, interpretation, ![X]: X = "a" {entry}).'
    assert fault in result(model, "Satisfiable", 'fof(a, axiom, "a" = "b").')


def test_a_closed_domain_has_no_unnamed_element():
    assert "assumed_closure is false" in result(closed_domain=True)


def test_a_saturation_is_never_verified():
    assert checked(PROBLEM, block("CounterSatisfiable", "Saturation", MODEL)).startswith("unchecked")


def test_guards_spare_the_product_of_the_domain():
    size = 2000
    domain = " | ".join(f'X = "{i}"' for i in range(size))
    rows = " | ".join(f'(X = "{i}" & Y = "{i + 1}")' for i in range(size - 1))
    model = f"fof(m, interpretation, ![X]: ({domain}) & ![X,Y]: (e(X,Y) <=> ({rows})))."
    problem = "fof(a, axiom, ![A,B,C,D]: ~(e(A,B) & e(C,D) & e(B,C) & e(D,A)))."
    assert result(model, "Satisfiable", problem) == f"verified: a model of size {size}"


def random_structure(maker, elements):
    """Its cells, and the conjuncts of an interpretation that says the same."""
    rng = random.Random(maker.rng.random())
    cells = {(name,): rng.choice(elements) for name in maker.names}
    parts = [f"![X]: ({' | '.join(f'X = {e}' for e in elements)})", *(f"{c} = {e}" for (c,), e in cells.items())]
    for name, arity in maker.functions:
        for row in product(elements, repeat=arity):
            cells[name, *row] = rng.choice(elements)
            parts.append(f"{name}({','.join(row)}) = {cells[name, *row]}")
    for name, arity in maker.predicates:
        for row in product(elements, repeat=arity):
            cells[name, *row] = rng.random() < 0.5
            parts.append(f"{'' if cells[name, *row] else '~'}{name}{f'({chr(44).join(row)})' if row else ''}")
    return cells, parts


def test_evaluation_agrees_with_the_definition_of_truth():
    values = set()
    for seed in seeds(600):
        maker = Maker(seed)
        maker.predicates, maker.functions = [("p", 1), ("r", 2), ("t", 3), ("q", 0)], [("f", 1), ("g", 2)][: seed % 3]
        elements = [f'"{number}"' for number in range(1 + seed % 4)]
        cells, parts = random_structure(maker, elements)
        sentence = ("!?"[seed % 2], ["X", "Y"], maker.formula(["X", "Y"], 4))
        line = result(f"fof(m, interpretation, {' & '.join(parts)}).", "Satisfiable", Case([sentence]).text)
        value = truth(sentence, elements, cells, {})
        assert line.startswith("verified" if value else "rejected: axiom a0"), f"seed {seed}"
        values.add(value)
    assert values == {True, False}


def test_classes_are_transitive_unless_an_element_has_two():
    values = set()
    for seed in seeds(60):
        rng, elements = random.Random(seed), [f'"{number}"' for number in range(5)]
        rows = {(rng.choice(elements), rng.choice(elements[:2])) for _ in range(5)}
        tables = [" | ".join(f"({v} = {a} & L = {b})" for a, b in sorted(rows)) for v in "XY"]
        model = f"""fof(m, interpretation, ![X]: ({" | ".join(f"X = {e}" for e in elements)})
            & ![X,Y]: (same(X,Y) <=> ?[L]: (({tables[0]}) & ({tables[1]}))))."""
        cells = {
            ("same", a, b): any((b, k) in rows for own, k in rows if own == a) for a, b in product(elements, repeat=2)
        }
        first, second, third = (
            ("atom", "same", rng.choices("XYZ", k=2) if seed % 2 else list(own)) for own in ("XY", "YZ", "XZ")
        )
        sentence = "!", list("XYZ"), ("=>", ("&", [first, second]), third)
        value = truth(sentence, elements, cells, {})
        assert result(model, "Satisfiable", Case([sentence]).text).startswith("verified" if value else "rejected")
        values.add((seed % 2, value))
    assert len(values) == 4
