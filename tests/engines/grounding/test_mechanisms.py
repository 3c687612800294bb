"""Problems that are out of reach unless one mechanism works. Effort is counted, never timed."""

import random

import pytest
from evidence import checked, solution_of
from proving import status_of
from theories import seeds

from dbd.engines.grounding.solving import portfolio, solvers
from dbd.formats.tptp.reader import parse_problem
from dbd.logic.deadline import Deadline
from dbd.pipeline.turns import prepare


def table(predicate, rows):
    variables = "XYZ"[: len(rows[0])]
    cases = " | ".join(
        "(" + " & ".join(f'{v} = "{c}"' for v, c in zip(variables, row, strict=True)) + ")" for row in rows
    )
    return f"fof({predicate},axiom,![{','.join(variables)}]: ({predicate}({','.join(variables)}) <=> ({cases})))."


def closure(names):
    return "fof(closure,axiom,![X]: (" + " | ".join(f'X = "{name}"' for name in names) + "))."


def solved(text):
    verdict = prepare(parse_problem(text), Deadline(100), "sat").run()
    return verdict.status, verdict.outcome.statistics


@pytest.mark.parametrize(("goal", "status"), [("n1999", "Unsatisfiable"), ("elsewhere", "Satisfiable")])
def test_horn_problems_end_at_the_bounds_and_derive_only_what_is_demanded(goal, status):
    edges = "".join(f"cnf(e,axiom,edge(n{i},n{i + 1}))." for i in range(2000))
    rules = "cnf(a,axiom,~edge(X,Y) | path(X,Y)). cnf(b,axiom,~path(X,Y) | ~edge(Y,Z) | path(X,Z))."
    found, statistics = solved(f"{edges}{rules} cnf(g,negated_conjecture,~path(n0,{goal})).")
    assert found == status
    assert "ground clauses" not in statistics
    assert statistics["possible atoms"] < 10_000


def test_a_function_into_a_small_table_has_few_options():
    nodes, colours = [f"v{i}" for i in range(1001)], ["red", "blue"]
    text = closure(nodes + colours) + table("edge", list(zip(nodes, nodes[1:] + nodes[:1], strict=True)))
    text += table("node", [(v,) for v in nodes]) + table("colour", [(c,) for c in colours])
    text += (
        "fof(a,axiom,![X]: (node(X) => colour(paint(X)))). fof(b,axiom,![X,Y]: (edge(X,Y) => paint(X) != paint(Y)))."
    )
    found, statistics = solved(text)
    assert found == "Unsatisfiable"  # an odd cycle
    assert statistics["ground clauses"] < 5000


@pytest.mark.parametrize(
    ("closed", "approved", "status"), [(True, 5, "Theorem"), (False, 5, "Theorem"), (True, 4, "CounterSatisfiable")]
)
def test_listed_function_values_need_no_choice(closed, approved, status):
    users, teams = [f"u{i}" for i in range(2000)], [f"t{i}" for i in range(5)]
    text = table("user", [(u,) for u in users]) + table("approved", [(t,) for t in teams[:approved]])
    text += "".join(f'fof(v{i},axiom,team("{u}") = "{teams[i % 5]}").' for i, u in enumerate(users))
    text += closure(users + teams) * closed + "fof(g,conjecture,![U]: (user(U) => approved(team(U))))."
    found, statistics = solved(text)
    assert (found, statistics["possible atoms"] < 10_000) == (status, True)


def test_a_rule_too_large_to_ground_is_checked_lazily():
    items = [(f"i{i}",) for i in range(200)]
    text = table("item", items) + "fof(a,axiom,![X]: (item(X) => (on(X) | off(X))))."
    text += "fof(b,axiom,![X,Y,Z]: ((on(X) & lit(Y) & warm(Z)) => (X = Y | Y = Z | X = Z)))."
    text += "fof(d,axiom,![X]: (on(X) => (lit(X) & warm(X))))."
    for forced, status in (2, "Satisfiable"), (3, "Unsatisfiable"):
        found, statistics = solved(
            text + "".join(f'fof(c,axiom,~off("i{i}") & ![X]: ~off("i{i}")).' for i in range(forced))
        )
        assert (found, statistics["lazy rules"]) == (status, 1)
        assert statistics["ground clauses"] < 100_000


@pytest.mark.parametrize(("pigeons", "status"), [(21, "Unsatisfiable"), (20, "Satisfiable")])
def test_interchangeable_names_tame_the_pigeonhole_problem(pigeons, status):
    text = table("pigeon", [(f"p{i}",) for i in range(pigeons)]) + table("hole", [(f"h{i}",) for i in range(20)])
    text += "fof(a,axiom,![X]: (pigeon(X) => ?[H]: (hole(H) & in(X,H))))."
    text += "fof(c,axiom,![X,H]: (in(X,H) => takes(X,H)))."  # the detour hides the rule below from counting
    assert solved(text + "fof(b,axiom,![X,Y,H]: ((in(X,H) & takes(Y,H)) => X = Y)).")[0] == status


@pytest.mark.parametrize(("covered", "status"), [(2000, "Theorem"), (1999, "CounterSatisfiable")])
def test_a_claim_about_everyone_splits_into_cases(covered, status):
    users = [(f"u{i}",) for i in range(2000)]
    text = table("user", users) + table("covered", users[:covered])
    text += "fof(a,axiom,![U]: (user(U) => (day(U) | night(U)))). fof(b,axiom,![U]: (day(U) => paid(U)))."
    text += "fof(c,axiom,![U]: ((night(U) & covered(U)) => paid(U))). fof(g,conjecture,![U]: (user(U) => paid(U)))."
    assert solved(text)[0] == status


def test_sorts_keep_unguarded_variables_to_their_own_constants():
    facts = (
        "".join(f"cnf(f,axiom,thing(t{i}))." for i in range(200)) + "cnf(l,axiom,level(low)). cnf(h,axiom,level(high))."
    )
    rules = "cnf(a,axiom,above(X,Y,Z) | above(Y,Z,X)). cnf(b,axiom,~level(X) | ~above(X,X,X) | ~thing(Y) | ~broken(Y))."
    found, statistics = solved(facts + rules + "cnf(c,axiom,broken(t7)).")
    assert found == "Unsatisfiable"
    assert statistics["possible atoms"] < 500


def test_a_model_leaves_out_the_columns_that_make_no_difference():
    wide = ",".join(f"X{i}" for i in range(12))
    text = f"cnf(a,axiom,p({wide},Y) | q(Y)). cnf(b,axiom,~q(no)). cnf(c,axiom,~p({wide},yes)). cnf(d,axiom,r(other))."
    solution = solution_of(text, "sat")
    assert checked(text, solution).startswith("verified")
    assert "X0 =" not in next(line for line in solution.splitlines() if "(p(" in line)
    assert len(solution) < 1000


def test_many_constants_may_merge():
    chain = "".join(f"cnf(a,axiom,next(a{i},a{i + 1})). cnf(b,axiom,next(b{i},b{i + 1}))." for i in range(100))
    text = chain + "cnf(f,axiom,~next(X,Y) | ~next(X,Z) | Y = Z). fof(g,conjecture,a100 = b100)."
    assert solved(text)[0] == "CounterSatisfiable"
    assert solved(text + "cnf(e,axiom,a0 = b0).")[0] == "Theorem"


def test_the_schedule_tries_one_element_before_it_merges_a_large_table():
    rows = " | ".join(f"(X = c{i} & Y = c{i + 1})" for i in range(3000))
    text = f"fof(w,axiom,![X,Y]: (west(X,Y) <=> ({rows}))). fof(g,conjecture,~west(c9,c0))."
    verdict = prepare(parse_problem(text), Deadline(100)).run()
    assert (verdict.status, verdict.outcome.statistics) == ("CounterSatisfiable", {"elements": 1})


def test_a_negative_query_without_unique_names_fails_in_one_element():
    text = "fof(w,axiom,![X,Y]: (west(X,Y) <=> ((X = a & Y = b) | (X = b & Y = c)))). fof(g,conjecture,~west(c,a))."
    verdict = prepare(parse_problem(text), Deadline(), "finite").run()
    assert (verdict.status, len(verdict.outcome.evidence().elements)) == ("CounterSatisfiable", 1)


@pytest.mark.parametrize(
    ("text", "status"),
    [
        ("cnf(a,axiom,p(X) | q(X)). cnf(b,axiom,~p(X) | X != Y). cnf(c,axiom,~q(X) | ~q(Y)).", "Unsatisfiable"),
        ("cnf(a,axiom,X = Y). cnf(b,axiom,p(a) | q). cnf(c,axiom,~p(b)).", "Satisfiable"),
        ('cnf(a,axiom,X = l | X = r). cnf(b,axiom,p(f("x"),"y","z")).', "Unsatisfiable"),
        ("cnf(a,axiom,X = a | X = b). cnf(b,axiom,f(X) != X). fof(g,conjecture,![X]: f(f(X)) = X).", "Theorem"),
        ("fof(a,axiom,p | q). fof(g,conjecture,p | q). fof(h,conjecture,p).", "CounterSatisfiable"),
        ("fof(a,axiom,p(a) & ![X]: (p(X) => q(X)) & ~q(a)). fof(g,conjecture,r).", "ContradictoryAxioms"),
    ],
)
def test_small_traps(text, status):
    assert status_of(text, "sat") == status


def has_matching(able, workers, taken=()):
    jobs = [job for worker, job in able if worker == workers[0] and job not in taken] if workers else None
    return jobs is None or any(has_matching(able, workers[1:], (*taken, job)) for job in jobs)


@pytest.mark.parametrize("most_pairs", [0, 10**6])
@pytest.mark.parametrize(
    "rule",
    [
        "![W,V,J]: ((does(W,J) & does(V,J)) => W = V)",
        "![W,V,J,K,S]: ((does(W,J) & site(J,S) & does(V,K) & site(K,S)) => W = V)",
        "![W,V,J,K,S]: ((does(W,J) & site(J,S) & does(V,K) & site(K,S)) => (V = W & J = K))",
    ],
)
def test_at_most_one_and_counting_agree_with_a_search_for_a_matching(rule, most_pairs, monkeypatch):
    monkeypatch.setattr(solvers, "MOST_PAIRS", most_pairs)
    seen = set()
    for seed in seeds(40):
        rng = random.Random(seed)
        workers = [f"w{i}" for i in range(rng.choice([3, 4, 10]))]
        site = {f"j{i}": f"s{rng.randrange(len(workers) + 1)}" for i in range(len(workers) + rng.randrange(-1, 9))}
        able = [(w, j) for w in workers for j in {"j0", *rng.sample(list(site), 2)}]
        text = table("worker", [(w,) for w in workers]) + table("able", able) + table("site", list(site.items()))
        text += f"fof(a,axiom,![W]: (worker(W) => ?[J]: (able(W,J) & does(W,J)))). fof(b,axiom,{rule})."
        expected = has_matching({(w, site[j] if "site" in rule else j) for w, j in able}, workers)
        assert status_of(text, "sat") == ("Satisfiable" if expected else "Unsatisfiable"), seed
        seen.add(expected)
    assert seen == {True, False}


@pytest.mark.parametrize(
    ("recursion", "is_closure"),
    [
        ("~path(X,Y) | ~path(Y,Z) | path(X,Z)", True),
        ("~edge(X,Y) | ~path(Y,Z) | path(X,Z)", True),
        ("~path(X,Y) | ~edge(Y,Z) | path(X,Z)", True),
        ("~edge(Y,X) | ~path(Y,Z) | path(X,Z)", False),
        ("~path(X,Y) | ~edge(Z,Y) | path(X,Z)", False),
    ],
)
@pytest.mark.parametrize("question", ["~path(n0,Y) | ~last(Y)", "~first(X) | ~path(X,n399)", "~path(n399,n0) | ~q"])
def test_a_closure_is_searched_from_the_end_that_is_asked(recursion, is_closure, question):
    text = (
        "".join(f"cnf(e,axiom,edge(n{i},n{i + 1}))." for i in range(399)) + "fof(f,axiom,first(n0) & last(n399) & q)."
    )
    found, statistics = solved(
        f"{text} cnf(b,axiom,~edge(X,Y) | path(X,Y)). cnf(r,axiom,{recursion}). cnf(g,axiom,{question})."
    )
    is_reached = is_closure and "n399,n0" not in question
    assert found == ("Unsatisfiable" if is_reached else "Satisfiable")
    assert statistics["possible atoms"] < 4000 or not is_closure


def test_a_redirected_closure_still_gets_a_true_model():
    text = "".join(f"cnf(e{i},axiom,edge(n{i},n{i + 1}))." for i in range(0, 400, 2)) + "cnf(g,axiom,~path(n0,n5))."
    text += "cnf(b,axiom,~edge(X,Y) | path(X,Y)). cnf(r,axiom,~path(X,Y) | ~path(Y,Z) | path(X,Z))."
    assert checked(text, solution_of(text, "sat")).startswith("verified")


def test_cases_that_share_a_few_hub_atoms():
    users = [f"u{i}" for i in range(2000)]
    text = table("maybe", [(u, f"d{(i + k) % 7}") for i, u in enumerate(users) for k in (0, 1)])
    text += "fof(a,axiom,![U,E]: (maybe(U,E) => ?[D]: (maybe(U,D) & works(U,D)))). fof(b,axiom,![D]: (a(D) | b(D)))."
    text += "fof(g,conjecture,![U,D]: (maybe(U,D) => ok(U))). fof(c,axiom,![U,D]: ((works(U,D) & a(D)) => ok(U)))."
    assert solved(text)[0] == "CounterSatisfiable"
    assert solved(text + "fof(d,axiom,![U,D]: ((works(U,D) & b(D)) => ok(U))).")[0] == "Theorem"


@pytest.mark.parametrize(("own", "other"), ["rs", "sr"])
def test_names_are_not_swapped_without_their_terms(own, other, monkeypatch):
    monkeypatch.setattr(portfolio, "FIRST_TRY", 0)
    monkeypatch.setattr(portfolio, "PASSES", 0)
    text = table("n", [("a",), ("b",), ("c",)]) + "fof(a,axiom,![X]: (n(X) => ?[Y]: w(Y,X)))."
    text += "fof(b,axiom,![X,Y,Z]: ((w(Y,X) & n(Z)) => (r(Y,Z) | s(Y,Z))))."
    text += f"fof(c,axiom,![X,Y]: ~(w(Y,X) & {own}(Y,X)))."
    text += f"fof(d,axiom,![X,Y,Z]: ~(w(Y,X) & n(X) & n(Z) & X != Z & {other}(Y,Z)))."
    assert status_of(text, "sat") == "Satisfiable"


def test_a_term_that_must_be_in_a_table_is_no_new_element():
    text = table("n", [("a",)]) + table("edge", [("a", "b")]) + "fof(a,axiom,![X]: (n(X) => ?[Y]: w(Y,X)))."
    text += "fof(b,axiom,![X,Y]: (w(Y,X) => ?[Z]: (edge(Y,Z) & on(Z))))."
    assert status_of(text, "sat") in ("Satisfiable", "GaveUp")
    assert status_of(text) == "Satisfiable"
