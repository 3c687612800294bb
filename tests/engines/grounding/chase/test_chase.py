"""What the chase does that small random problems do not reach: answers, long cascades, and termination."""

import mechanisms
import pytest
from oracles import z3_has_model
from proving import status_of, task_of
from theories import seeds
from trees import Case, constants_of

import dbd
from dbd.engines.grounding.chase.dependencies import Translation


def goal(term):
    return mechanisms.either(("atom", "q", [term]), ("?", ["Y"], ("atom", "s", [term, "Y"])))


def test_answers_are_those_that_z3_proves():
    counts = set()
    for seed in seeds(60):
        axioms = mechanisms.existential(seed).axioms
        case = Case(axioms, ("?", ["X"], goal("X")))
        doubts = {name: z3_has_model([*axioms, ("~", goal(name))], 150) for name in constants_of(axioms)}
        if None not in doubts.values() and z3_has_model(axioms, 150):
            result = dbd.prove(case.text.replace("conjecture", "question"), time_limit=30)
            assert {row[0] for row in result.answers} == {n for n in doubts if not doubts[n]}, f"{seed}\n{case.text}"
            counts.add(len(result.answers))
    assert counts >= {0, 1, 2}


def test_an_endless_chase_still_lists_every_answer():
    text = "".join(f"fof(f,axiom,parent(p{i},p{i + 1}) & parent(q{i},q{i + 1}))." for i in range(300))
    text += """fof(h,axiom,human(p0)). fof(k,axiom,![X,Y]: ((human(X) & parent(X,Y)) => human(Y))).
        fof(m,axiom,![X]: (human(X) => ?[Y]: (parent(Y,X) & human(Y)))). fof(q,question,?[X]: human(X))."""
    result = dbd.prove(text, time_limit=60)
    assert (sorted(result.answers), result.has_all_answers) == (sorted((f"p{i}",) for i in range(301)), True)


@pytest.mark.parametrize("link", ["next({},{})", "next({}) = {}"])
@pytest.mark.parametrize(("end", "status"), [(5000, "Theorem"), (4999, "CounterSatisfiable")])
def test_a_long_cascade_of_merges(link, end, status):
    text = "".join(f"fof(f,axiom,{link.format(f'{s}{i}', f'{s}{i + 1}')})." for s in "ab" for i in range(5000))
    if "=" not in link:
        text += "fof(key,axiom,![X,Y,Z]: ((next(X,Y) & next(X,Z)) => Y = Z))."
    assert status_of(f"{text} fof(e,axiom,a0 = b0). fof(g,conjecture,a5000 = b{end}).", "chase") == status


@pytest.mark.parametrize(
    ("rules", "ends"),
    [
        (["p(X) => ?[Y]: r(X,Y)", "r(X,Y) => p(X)"], True),
        (["p(X) => ?[Y]: r(X,Y)", "r(X,Y) => p(Y)"], False),
        (["p(X) => ?[Y]: r(X,Y)", "r(X,Y) => q(f(Y))"], True),
        (["p(X) => p(f(X))"], False),
        (["q(X) => ?[Y]: r(X,Y)", "q(X)"], False),
    ],
)
def test_weak_acyclicity(rules, ends):
    task = task_of("fof(a,axiom,p(a))." + "".join(f"fof(r,axiom,![X,Y]: ({rule}))." for rule in rules))
    assert Translation(task).finish().is_weakly_acyclic == ends


def test_a_witness_is_invented_only_where_there_is_none():
    text = "fof(a,axiom,p(a) & p(b) & r(a,a) & r(b,a)). fof(r,axiom,![X]: (p(X) => ?[Y]: (r(X,Y) & p(Y))))."
    result = dbd.prove(text, engine="chase")
    assert (result.status, result.statistics["invented elements"]) == ("Satisfiable", 0)


def test_an_endless_chase_whose_tables_explode_gives_up():
    text = """fof(a,axiom,p(a) & p(b)). fof(r,axiom,![X,Y]: ((p(X) & p(Y)) => p(f(X,Y)))).
        fof(k,axiom,![X,Y,Z,W]: (f(X,Y) = f(Z,W) => X = Z))."""
    assert status_of(text, "chase") == "GaveUp"
