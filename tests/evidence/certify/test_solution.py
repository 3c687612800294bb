import re
import shutil
import subprocess

import pytest
from evidence import checked, solution_of
from theories import complete_theory, mixed_theory

from dbd.formats.tptp.reader import parse_problem
from dbd.logic.deadline import Deadline
from dbd.pipeline.evidence import solution_for
from dbd.pipeline.turns import prepare

needs_eprover = pytest.mark.skipif(not shutil.which("eprover"), reason="E is not installed")


def verified(text, engine="datalog", **options):
    solution = solution_of(text, engine, **options)
    assert checked(text, solution, **options).startswith("verified"), solution
    return solution


def leaves(solution):
    return set(re.findall(r"file\('toy.p',(\w+)\)", solution))


def chain(length):
    rows = " | ".join(f'(X = "n{i}" & Y = "n{i + 1}")' for i in range(length))
    return f"""
        fof(edge, axiom, ![X,Y]: (edge(X,Y) <=> ({rows}))).
        fof(hop, axiom, ![X,Z]: (hop(X,Z) <=> ?[Y]: (edge(X,Y) & edge(Y,Z)))).
    """


def test_a_positive_answer_cites_only_the_facts_it_used():
    facts = "".join(f"fof(e{i}, axiom, edge(n{i},n{i + 1}))." for i in range(9))
    rows = " | ".join(f"(X = n{i} & Y = n{i + 1})" for i in range(9))
    text = f"""{facts}
        fof(only, axiom, ![X,Y]: (edge(X,Y) => ({rows}))).
        fof(goal, conjecture, ?[Y]: (edge(n3,Y) & edge(Y,n5))).
    """
    assert leaves(verified(text)) == {"e3", "e4", "goal"}


def test_a_negative_answer_takes_as_many_steps_however_long_the_table():
    goal = 'fof(goal, conjecture, ~hop("n1","n4")).'
    assert verified(chain(8) + goal).count("\n") == verified(chain(400) + goal).count("\n") < 15


def test_many_cases_are_gathered_in_small_steps():
    solution = verified(chain(100) + "fof(goal, conjecture, ![X,Y]: (hop(X,Y) => ~edge(X,Y))).")
    assert max(parents.count(",") for parents in re.findall(r"\[([\w,]*)\]\)\)\.", solution)) < 40


def test_differences_come_from_the_input():
    text = """
        fof(red, axiom, ![X]: (red(X) <=> (X = a | X = b))).
        fof(ab, axiom, a != b). fof(ac, axiom, c != a). fof(rest, axiom, $distinct(b,c,d) & a != d).
        fof(goal, conjecture, ~red(c)).
    """
    assert leaves(verified(text)) == {"red", "ac", "rest", "goal"}


@pytest.mark.parametrize(
    "goal",
    [
        "?[X]: (p(X) | ~p(X))",
        "![Z]: ?[X]: Z = X",
        "![X]: ?[Y]: (X = Y & (p(X) => p(Y)))",
        "(![X]: p(X)) | ?[X]: X != a",
    ],
)
def test_unguarded_quantifiers_in_an_open_domain_still_get_a_proof(goal):
    assert "Refutation" in verified(f"fof(p, axiom, ![X]: (p(X) <=> X = a)). fof(goal, conjecture, {goal}).")


def test_contradictory_axioms_are_refuted_without_the_conjecture():
    solution = verified("fof(p, axiom, ![X]: (p(X) <=> X = a)). fof(no, axiom, ~p(a)). fof(goal, conjecture, q).")
    assert "ContradictoryAxioms" in solution and "goal" not in leaves(solution)


@pytest.mark.parametrize(("fact", "form"), [("~p(a)", "Refutation"), ("p(a)", "FiniteModel")])
def test_another_engine_steps_in_for_one_without_evidence(fact, form):
    text = f"fof(p, axiom, ![X]: (p(X) <=> X = a)). fof(fact, axiom, {fact})."
    verdict = prepare(parse_problem(text, "toy.p"), Deadline(60)).run()
    verdict.outcome.evidence = None
    solution = solution_for(verdict, "toy")
    assert form in solution and checked(text, solution).startswith("verified")


def test_names_of_leaves_clash_neither_with_each_other_nor_with_steps():
    text = "cnf(s1, axiom, p(X) | X = a | X = b). cnf(s1, axiom, ~p(c)). fof(s2, conjecture, c = a | c = b)."
    assert re.search(r"^cnf\(s1,axiom,", verified(text, "ctr"), re.MULTILINE)


def test_assumptions_of_a_closed_domain_are_marked_and_need_the_flag():
    text = "fof(a, axiom, p(a) & p(b)). fof(goal, conjecture, a != b & ![X]: p(X))."
    solution = verified(text, None, closed_domain=True)
    assert solution.count("introduced(assumption") == 2
    assert "see --closed-domain" in checked(text, solution)


@pytest.mark.parametrize("goal", ["![X,Y]: X = Y", "?[X,Y]: X != Y"])
def test_a_closed_domain_without_constants_has_one_element(goal):
    verified(f"fof(goal, conjecture, {goal}).", None, closed_domain=True)


def test_a_model_grows_with_its_true_tuples():
    solution = verified(chain(300) + 'fof(goal, conjecture, hop("n0","n1")).')
    assert len(solution) < 100 * 300


def test_a_model_has_every_symbol_of_the_problem_and_none_of_the_prover():
    text = """
        fof(a, axiom, ![X]: ?[Y]: (r(X,Y) & X != Y)). fof(b, axiom, idle(f(c)) | ~idle(f(c))).
        fof(c, axiom, a != "a" & 'x"y' != a).
    """
    solution = verified(text, "finite")
    assert not re.search(r"\bs[KP]\d+\b(?!\")", solution)
    assert all(symbol in solution for symbol in ("idle(", "f(", "c = "))


def test_a_finite_model_is_preferred_to_a_saturation():
    assert "FiniteModel" in verified("cnf(a, axiom, p(X) | p(f(X))). cnf(b, axiom, ~p(c)).", "ctr")


def test_a_saturation_is_printed_when_every_model_is_infinite():
    text = "cnf(a, axiom, s(X) != z). cnf(b, axiom, pred(s(X)) = X)."
    solution = solution_of(text, "ctr")
    assert "output start Saturation" in solution and "pred(s(" in solution
    assert checked(text, solution) == "verified: a saturated set of 2 clauses"


def refutations_without_distinct():
    for seed in range(12):
        for text, engine in (complete_theory(seed, "closed")[0].text, "datalog"), (mixed_theory(seed).text, "ctr"):
            solution = solution_of(text, engine, seconds=0.2)
            if solution and "Refutation" in solution and "$distinct" not in text:
                yield text, solution


@needs_eprover
def test_e_reads_the_proofs_and_proves_their_steps():
    cases = list(refutations_without_distinct())
    assert len(cases) > 5
    for text, solution in cases:
        run = subprocess.run(["eprover", "--cnf", "--silent"], input=solution, capture_output=True, text=True)
        assert not run.stderr
        assert checked(text, solution, judge="eprover").startswith("verified")


def test_quoted_names_keep_their_declarations_and_suit_gdv():
    text = """tff(s,type,'$world': $tType). tff(w,type,'$here': '$world'). tff(p,type,'$p': '$world' > $o).
        tff('all:p',axiom,![W: '$world']: '$p'(W)). tff(g,conjecture,'$p'('$here'))."""
    solution = verified(text, None)
    assert solution.count(",type,") == 3
    assert solution.count("'all:p'") == 1


def test_a_large_table_in_a_formula_is_cited_by_its_rows():
    text = chain(1500) + 'fof(goal, conjecture, hop("n7","n9")).'
    solution = verified(text)
    assert len(solution) < 1500 and """axiom,edge("n8","n9"),file('toy.p',edge)""" in solution
    assert "it is not the problem's formula edge" in checked(text.replace('Y = "n9"', 'Y = "n1"'), solution)
