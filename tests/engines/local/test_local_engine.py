import pytest
from calculi import check_examples_in_docs, checked_status, checked_verdict, example, fof, interrupted_outcome
from proving import task_of

from dbd.engines.local.applicability import applies
from dbd.engines.outcome import Finding

EXAMPLES = {
    "congruence": "Theorem",
    "monotone_operator": "CounterSatisfiable",
    "lattice_monotone": "Theorem",
    "lattice_distributive": "CounterSatisfiable",
    "grammar_brackets": "CounterSatisfiable",
}


def asking(name, conjecture):
    axioms = [line for line in example(name).splitlines() if ", conjecture," not in line]
    return "\n".join([*axioms, fof(conjecture=conjecture)])


@pytest.mark.parametrize(("name", "status"), EXAMPLES.items())
def test_the_examples(name, status):
    assert applies(task_of(example(name)))
    assert checked_status(example(name), "local") == status


@pytest.mark.parametrize("word", ["()", "(())()", "(()(()))", "(", ")(", "(()))", "())(()"])
def test_a_grammar_parses_and_its_non_theorems_have_a_model(word):
    term, rest = "nil", word
    for letter in reversed(word):
        term, rest = f"cons({'open' if letter == '(' else 'close'},{term})", rest.replace("()", "")
    verdict = checked_verdict(asking("grammar_brackets", f"generated({term})"), "local")
    assert verdict.status == ("CounterSatisfiable" if rest else "Theorem")
    assert verdict.outcome.evidence


@pytest.mark.parametrize(
    ("axioms", "conjecture"),
    [
        (["p(a)", "![X]: (p(X) => q(f(X)))", "![X]: (q(f(X)) => r(X))"], "r(a)"),
        (["![X]: p(f(X))"], "?[X]: p(X)"),
        (["![X]: g(f(X)) = X", "![X]: f(X) = c"], "a = b"),
        (["p(a) | q(a)", "![X]: (p(X) => r(X))", "![X]: (q(X) => r(X))"], "r(a)"),
    ],
)
def test_a_theorem_without_a_local_horn_derivation_gets_no_verdict(axioms, conjecture):
    assert checked_status(fof(*axioms, conjecture=conjecture), "local") == "GaveUp"


def test_a_derivation_counts_even_if_the_rules_are_not_local():
    axioms = "p(a)", "![X]: (p(X) => q(f(X)))", "![X]: (q(f(X)) => r(X))", "s(f(a)) & (t | u)"
    assert checked_status(fof(*axioms, conjecture="r(a)"), "local") == "Theorem"


@pytest.mark.parametrize(
    ("axioms", "conjecture", "status"),
    [
        (["a = b", "c = d", "p(g(a,c))"], "p(g(b,d))", "Theorem"),
        (["a = b", "p(g(a,c))"], "p(g(b,d))", "CounterSatisfiable"),
        (["a = b", "p(a,b,c,f(d))"], "p(b,a,c,f(c))", "CounterSatisfiable"),
        (['f(a) = "x"', 'f(b) = "y"'], "a != b", "Theorem"),
        (['f(a) = "x"', 'f(a) = "y"'], "p", "ContradictoryAxioms"),
        (['f(a) = "x"', 'f(b) = "y"'], "a = b", "CounterSatisfiable"),
        (["![X]: (X = a => p(X))"], "p(a)", "Theorem"),
        (["![X]: p(X)"], "?[X]: p(X)", "Theorem"),
    ],
)
def test_equality_is_equality(axioms, conjecture, status):
    assert checked_status(fof(*axioms, conjecture=conjecture), "local") == status


@pytest.mark.parametrize(
    "axiom",
    [
        "![X,Y,Z]: m(m(X,Y),Z) = m(X,m(Y,Z))",
        "![X,Y]: t(i(X,i(Y,X)))",
        "![X]: (p(X) | p(f(X)))",
        "![X]: ?[Y]: r(f(X),Y)",
        "![X,Y]: (r(X,Y) => r(Y,X))",
    ],
)
def test_ordinary_problems_are_not_scheduled(axiom):
    assert not applies(task_of(fof(axiom, conjecture="p(a)")))


def test_the_manual(monkeypatch):
    check_examples_in_docs("local", monkeypatch)


def test_an_interrupted_run_goes_on(monkeypatch):
    outcome, calls = interrupted_outcome(example("lattice_distributive"), "local")
    assert outcome.finding is Finding.SATISFIED
    assert calls > 5
