import random
import re

import pytest
from evidence import block, checked, solution_of
from theories import complete_theory, mixed_theory, seeds

PROBLEM = """
fof(a, axiom, ![X]: ?[Y]: (likes(X,Y) & big(Y))).
fof(b, axiom, ?[X]: ~big(X)).
fof(g, conjecture, ?[Y]: likes(c,Y)).
"""
PROOF = """\
fof(a,axiom,![X]: ?[Y]: (likes(X,Y) & big(Y)),file('toy.p',a)).
fof(b,axiom,?[X]: ~big(X),file('toy.p',b)).
fof(g,conjecture,?[Y]: likes(c,Y),file('toy.p',g)).
fof(n,negated_conjecture,~?[Y]: likes(c,Y),inference(negate,[status(cth)],[g])).
fof(s,plain,![X]: (likes(X,sK0(X)) & big(sK0(X))),inference(sk,[status(esa),skolemize(Y,sK0(X))],[a])).
fof(t,plain,~big(sK1),inference(sk,[status(esa),bind(X,$fot(sK1))],[b])).
fof(d,definition,sP0 <=> likes(c,sK0(c)),introduced(definition,[new_symbols(definition,[sP0])],[])).
fof(u,plain,sP0,inference(fold,[status(thm)],[s,d])).
fof(f,plain,$false,inference(resolve,[status(thm)],[n,u,d]))."""


def result(proof=PROOF, status="Theorem", problem=PROBLEM):
    return checked(problem, block(status, "Refutation", proof))


def test_a_sound_proof_is_verified_in_any_order():
    assert result() == result("\n".join(reversed(PROOF.splitlines()))) == "verified: a refutation of 9 steps"


@pytest.mark.parametrize(
    ("old", "new", "step", "fault"),
    [
        ("[n,u,d]", "[n,u]", "f", "does not follow"),
        ("[n,u,d]", "[n,u,e]", "f", "parent e is missing"),
        ("[s,d]", "[s,d,f]", "[uf]", "its own ancestors"),
        ("[n,u,d]", "[n,g]", "f", "without negating it"),
        ("plain,sP0,", "plain,~sP0,", "u", "does not follow"),
        ("fof(t,", "fof(s,", "s", "same name"),
        ("axiom,?[X]: ~big(X)", "axiom,![X]: ~big(X)", "b", "not the problem's formula b"),
        ("'toy.p',b", "'toy.p',z", "b", "no formula named z"),
        ("g,conjecture", "g,axiom", "g", "g is a conjecture"),
        ("a,axiom", "a,conjecture", "a", "a is not a conjecture"),
        ("~?[Y]: likes(c,Y)", "~?[X,Y]: likes(X,Y)", "n", "not the negation"),
        ("cth)],[g]", "cth)],[b]", "n", "only the conjecture"),
        ("sK1", "c", "t", "c is not new"),
        ("sK1", '"c"', "t", "not a new symbol"),
        ("sK0(X)", "sK0", "s", "not its parent with a Skolem term"),
        ("~big(sK1)", "big(sK1)", "t", "not its parent with a Skolem term"),
        ("sP0 <=> likes(c,sK0(c))", "sP0 <=> ~sP0", "d", "without recursion"),
        ("sP0 <=> likes(c,sK0(c))", "![X]: (sP0 <=> big(X))", "d", "defines one predicate"),
        ("sP0 <=> likes(c,sK0(c))", "![X]: (big(X) <=> $true)", "d", "big is not new"),
        ("introduced(definition,", "introduced(tautology,", "d", "not a tautology"),
        ("introduced(definition,", "introduced(assumption,", "d", "an assumption"),
        ("inference(fold,[status(thm)],[s,d])", "creator(me)", "u", "its source"),
    ],
)
def test_the_first_bad_step_is_named(old, new, step, fault):
    assert old in PROOF
    assert re.match(rf"rejected: step {step} \(line \d+\): .*{fault}", result(PROOF.replace(old, new)))


def test_a_skolem_symbol_serves_once():
    again = "fof(v,plain,~big(sK1),inference(sk,[status(esa),skolemize(X,sK1)],[b]))."
    assert "sK1 is not new" in result(f"{PROOF}\n{again}")


def test_definitions_may_not_go_round_in_a_circle():
    proof = """
        fof(d,definition,sP0 <=> sP1,introduced(definition,[],[])).
        fof(e,definition,sP1 <=> ~sP0,introduced(definition,[],[])).
        fof(f,plain,$false,inference(resolve,[status(thm)],[d,e])).
    """
    assert re.match("rejected: .* in terms of itself", result(proof))


def test_a_proof_must_reach_false():
    assert result(PROOF.rsplit("\n", 1)[0]) == "rejected: no step derives $false"
    leaf = "fof(g,conjecture,$false,file('toy.p',g))."
    assert result(leaf, problem="fof(g,conjecture,$false).") == "rejected: no step derives $false"


def test_one_of_several_conjectures_is_not_enough():
    assert "not the negation" in result(problem=f"{PROBLEM} fof(h, conjecture, big(c)).")


@pytest.mark.parametrize("status", ["ContradictoryAxioms", "Unsatisfiable", "CounterSatisfiable", "Satisfiable"])
def test_the_status_must_be_the_one_that_the_proof_shows(status):
    assert result(status=status).startswith("rejected")


def test_an_undeclared_skolemisation_is_unchecked():
    assert result(PROOF.replace(",skolemize(Y,sK0(X))", "")).startswith("unchecked: step s ")


def corruptions(solution, rng):
    """Copies with one formula negated, and with the last step cut off from a parent that is not a tautology."""
    lines = solution.splitlines()
    for number in rng.sample(range(2, len(lines) - 1), 2) if len(lines) > 4 else ():
        head, formula, source = re.fullmatch(
            r"(fof\(\w+,\w+,)(.*)(,(?:file|inference|introduced)\(.*)", lines[number]
        ).groups()
        yield "\n".join([*lines[:number], f"{head}~({formula}){source}", *lines[number + 1 :]])
    yield "\n".join([*lines[:-2], re.sub(r"\[[\w,]+\]\)\)\.$", "[])).", lines[-2]), lines[-1]])


def test_damaged_proofs_of_random_problems_are_rejected():
    outcomes = []
    for seed in seeds(60):
        for text in complete_theory(seed, "closed")[0].text, mixed_theory(seed).text:
            solution = solution_of(text, "datalog") or solution_of(text, "ctr", seconds=0.1)
            if solution and "status Theorem" in solution:
                damaged = [each for each in corruptions(solution, random.Random(seed)) if each != solution.rstrip()]
                outcomes += [checked(text, each).split(":")[0] for each in damaged]
    assert len(outcomes) > 100 and set(outcomes) == {"rejected"}
