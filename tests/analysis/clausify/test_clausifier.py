"""The clausifier against Z3, and the sizes of its output."""

import pytest
from oracles import z3_has_model
from proving import task_of
from steps import check_steps, tree_of
from theories import Maker, seeds
from trees import Case

from dbd.analysis.clausify.clause import clause_sentence
from dbd.analysis.clausify.clausifier import Clausifier, fact_clauses
from dbd.formats.tptp.reader import parse_problem
from dbd.logic.deadline import Deadline, OutOfTimeError
from dbd.logic.derivation import input_step
from dbd.logic.terms import Application, subterms


def clausify(formula, **options):
    problem = parse_problem(f"fof(a, axiom, {formula}).")
    return Clausifier(problem.signature, None, Deadline(), **options).clauses(input_step(problem.axioms[0]))


def skolem_arities(clauses):
    terms = [term for clause in clauses for literal in clause.literals for term in subterms(literal.arguments)]
    return sorted(function.arity for function in {t.function for t in terms if isinstance(t, Application)})


def test_clauses_are_equisatisfiable_entail_the_sentence_and_have_derivations():
    decided = []
    for seed in seeds(30):
        maker = Maker(seed)
        maker.predicates = [("p", 0), ("q", 1), ("r", 2)]
        sentence = ("&", [maker.formula([], 4), maker.formula([], 3), ("<=>", *(maker.formula([], 2) for _ in "lr"))])
        problem = parse_problem(Case([("~", ("~", sentence))]).text)
        names = problem.signature.names
        clausifier = Clausifier(problem.signature, None, Deadline(), naming_limit=[1, 3, 12][seed % 3])
        clauses = [clause for axiom in problem.axioms for clause in clausifier.clauses(input_step(axiom))]
        clauses += [clause for facts in problem.facts for clause in fact_clauses(facts)]
        trees = [tree_of(clause_sentence(clause.literals), names) for clause in clauses]
        answers = [z3_has_model(sentences, 200) for sentences in ([sentence], trees, [*trees, ("~", sentence)])]
        assert {True, False} - set(answers[:2]), seed
        assert not answers[2], seed
        decided.append(None not in answers)
        for clause in clauses[:: max(1, len(clauses) // 2)]:
            assert clause.step.formula == clause_sentence(clause.literals)
            check_steps(clause.step, names)
    assert sum(decided) > 0.7 * len(decided)


def test_nested_equivalences_stay_linear():
    formula = "p0"
    for number in range(1, 101):
        formula = f"(p{number} <=> {formula})"
    assert len(clausify(formula)) < 800


def test_a_disjunction_of_conjunctions_stays_linear_and_is_named_in_one_direction():
    clauses = clausify(" | ".join(f"(p{n} & q{n})" for n in range(200)))
    assert len(clauses) < 420
    assert all(literal.positive for c in clauses for literal in c.literals if literal.predicate.name[0] in "pq")


def test_a_table_over_unknowns_stays_linear():
    clauses = clausify("![X]: (" + " | ".join(f"(f(X) = a{n} & X = b{n})" for n in range(300)) + ")")
    assert sum(len(clause.literals) for clause in clauses) < 300 * 15


def test_equal_subformulas_share_a_name():
    clauses = clausify("(a | (p & q)) & (b | (p & q)) & (c | d | e | (p & q))", naming_limit=1)
    more = clausify("(a | b | c | (p & q)) & (d | e | f | (p & q))", naming_limit=1)
    assert (len(clauses), len(more)) == (7, 4)


@pytest.mark.parametrize(
    ("formula", "arities"),
    [
        ("![X]: ?[Y]: r(X, Y)", [1]),
        ("![X]: ?[Y]: (p(X) & q(Y))", []),
        ("![X, Z]: ?[Y]: (r(X, Y) | s(Z, Y))", [1, 1]),
        ("![X]: ?[Y]: ![Z]: (p(Y) | r(X, Z))", []),
        ("![X, Z]: ?[Y]: (r(X, Y) & s(Z, Y))", [2]),
        ("![X]: ?[Y]: (r(X, Y) & ?[X]: s(Y, X))", [1, 1]),
    ],
)
def test_skolem_functions_take_only_the_variables_that_matter(formula, arities):
    assert skolem_arities(clausify(formula)) == arities


def test_truth_values_and_tautologies():
    assert clausify("![X]: (p(X) | ~ p(X))") == clausify("$true") == clausify("![X]: (X = X | q)") == []
    assert [clause.literals for clause in clausify("?[X]: (X != X & q)")] == [()]


def test_a_complete_subformula_becomes_one_literal():
    task = task_of(
        'fof(e, axiom, ![X, Y]: (e(X, Y) <=> ((X = "a" & Y = "b") | (X = "b" & Y = "c")))).'
        "fof(r, axiom, ![X]: ((?[Y]: (e(X, Y) & (e(Y, X) | ?[Z]: e(Y, Z)))) => (p(X) | q(X))))."
        "fof(s, axiom, (?[X]: e(X, X)) | u | v)."
    )
    theory = task.split.theory
    clausifier = Clausifier(task.problem.signature, theory, Deadline())
    (rule,), (choice,) = (clausifier.clauses(input_step(axiom)) for axiom in task.split.axioms)
    assert [theory.is_complete_for(literal.predicate) for literal in rule.literals] == [True, False, False]
    assert [literal.predicate.name for literal in choice.literals] == ["u", "v"]


def test_the_deadline_is_watched():
    problem = parse_problem("fof(a, axiom, p <=> q).")
    with pytest.raises(OutOfTimeError):
        Clausifier(problem.signature, None, Deadline(0)).clauses(input_step(problem.axioms[0]))
