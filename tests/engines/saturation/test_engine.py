"""The ctr engine on chosen problems: the paper's, and one for each condition that a verdict rests on."""

import re
from pathlib import Path

import pytest
from proving import status_of, task_of
from steps import check_steps

from dbd.engines.outcome import Finding
from dbd.engines.protocol import Settings
from dbd.engines.saturation import engine, inputs
from dbd.engines.saturation.engine import Portfolio, Runs, Saturation
from dbd.engines.saturation.schedule import growing
from dbd.engines.saturation.strategy import PORTFOLIO
from dbd.formats.tptp.writer import format_formula
from dbd.logic.budget import OutOfWorkError

PROBLEMS = Path(__file__).parents[3] / "problems"
COMPLETE = [strategy for strategy in PORTFOLIO if strategy.is_complete]

TABLE = 'fof(t, axiom, ![X]: (t(X) <=> (X = "a" | X = "b"))).'
PAIRS = 'fof(e, axiom, ![X, Y]: (e(X, Y) <=> ((X = "a" & Y = "b") | (X = "b" & Y = "c")))).'
CLOSED = 'fof(dca, axiom, ![X]: (X = "a" | X = "b" | X = "c")).'


def clauses(*texts):
    return "".join(f"cnf(c{number}, axiom, {text})." for number, text in enumerate(texts))


def alone(task, strategy):
    return Portfolio(task, growing([strategy]))


def finding(text, strategy):
    return alone(task_of(text), strategy).advance().finding


@pytest.mark.parametrize("name", ["two_choices", "two_choices_unbounded", "neither", "neither_open"])
def test_examples_of_the_paper(name):
    text = (PROBLEMS / f"{name}.p").read_text()
    assert status_of(text, "ctr") == re.search(r"% Status : (\w+)", text)[1]


@pytest.mark.parametrize(
    ("text", "has_model"),
    [
        (clauses("p(X, X)", "~ p(Y, f(Y))"), True),  # the occurs check
        (clauses("p(X) | p(Y)", "~ p(X) | ~ p(Y)"), False),
        (clauses("p(X, Y) | p(Y, X)", "~ p(X, Y) | ~ p(Y, X)"), False),  # needs factoring
        (clauses("f(X) = g(X) | f(X) = h(X)", "g(X) = h(X)", "f(a) != g(a)"), False),
        (clauses("f(X, Y) = f(Y, X)", "f(a, b) != f(b, a)"), False),  # an equation that cannot be oriented
        (clauses("f(X, Y) = f(Y, X)", "f(a, b) != f(a, a)"), True),
        (clauses("X = Y", "p(a)", "~ p(f(b))"), False),  # superposition from a variable
        (clauses("X != f(X) | q", "~ q", "f(a) = b"), True),
        (clauses('X = "a" | X = "b"', 'p("c")', "~ p(k)"), False),  # too few elements for the names
        (clauses('f(X) = "a"', 'f("a") = "b"'), False),
        (TABLE + clauses("t(k)", 'k != "a"'), True),
        (TABLE + clauses("t(k)", 'k != "a"', 'k != "b"'), False),
        (TABLE + clauses("~ t(k)", "q(k)", '~ q("c")'), True),  # k is unnamed
        (TABLE + CLOSED + clauses("~ t(k)", "q(k)", '~ q("c")'), False),
        (TABLE + clauses("t(X) | q(X)", "~ q(k)", 'k != "a"', 'k != "b"'), False),  # X is not only the names
        (TABLE + clauses("t(X)", "q(k)", "~ q(m)"), True),
        (TABLE + clauses("t(X)", "k != m", "m != n", "k != n"), False),
        (TABLE + clauses("t(f(X))", "f(X) != X", "f(f(X)) != f(X)", 'f("a") != "b"'), False),
        (PAIRS + clauses("e(k, m)", "e(m, n)", 'n != "c"'), False),
        (PAIRS + clauses("e(k, m)", "e(m, n)"), True),
        (PAIRS + CLOSED + clauses("e(X, f(X))"), False),
        (CLOSED + clauses("f(X) != X", "f(f(X)) = X"), False),  # three elements do not pair off
    ],
)
def test_side_conditions(text, has_model):
    expected = Finding.SATISFIED if has_model else Finding.REFUTED
    assert [finding(text, strategy) for strategy in COMPLETE] == [expected] * len(COMPLETE)


def test_contradictory_axioms_are_told_from_theorems():
    assert status_of(clauses("p | q", "~ p", "~ q") + "fof(g, conjecture, r).", "ctr") == "ContradictoryAxioms"
    assert status_of(clauses("p | q", "~ p | q") + "fof(g, conjecture, q).", "ctr") == "Theorem"


def test_selected_axioms_never_give_a_model():
    chain = [f"~ p{n}(X) | p{n + 1}(X)" for n in range(100)]
    text = clauses("p0(a)", "~ p100(a)", *chain) + "fof(g, conjecture, r)."
    assert finding(text, PORTFOLIO[0]._replace(tolerance=100, depth=2)) is Finding.UNKNOWN
    assert status_of(text, "ctr") == "ContradictoryAxioms"


def test_triggers_refute_but_never_give_a_model():
    (strategy,) = [strategy for strategy in PORTFOLIO if strategy.matches_triggers]
    sets = "fof(d, axiom, ![X, A, B]: (in(X, meet(A, B)) <=> (in(X, A) & in(X, B))))."
    goal = "fof(g, conjecture, ![X, A, B]: (in(X, meet(A, B)) => in(X, meet(B, A))))."
    assert finding(sets + goal, strategy) is Finding.REFUTED
    without_ground_literal = clauses("p(X, a)", "~ p(b, Y) | q(Y, Z)", "~ q(Y, c) | r(Y, Z)", "~ r(Y, d)")
    assert finding(without_ground_literal, strategy) is Finding.UNKNOWN


def test_a_closure_that_was_cut_short_gives_no_model(monkeypatch):
    text = CLOSED + clauses("k != m", "k != n", "m != n", "f(k) != k", "f(k) != m", "f(k) != n")
    assert status_of(text, "ctr") == "Unsatisfiable"
    monkeypatch.setattr(inputs, "CLOSURE_LITERALS", 3)
    assert status_of(text, "ctr") == "GaveUp"


def test_a_conclusion_too_large_to_keep_gives_no_model():
    text = clauses("p(z, a)", "~ p(N, X) | p(s(N), f(X, X))", f"~ p({'s(' * 20}z{')' * 20}, X)")
    findings = {finding(text, strategy) for strategy in COMPLETE}
    assert Finding.UNKNOWN in findings
    assert Finding.SATISFIED not in findings


def policy(users, conjecture):
    def table(head, rows):
        cases = " | ".join("(" + " & ".join(map('{} = "{}"'.format, "XYZ", row)) + ")" for row in rows)
        return f"fof({head}, axiom, ![X, Y, Z]: ({head}({', '.join('XYZ'[: len(rows[0])])}) <=> ({cases})))."

    return (
        table("option", [(f"u{n}", f"r{n % 23}", f"r{n % 29}") for n in range(users)])
        + table("grants", [(f"r{n}", right) for n in range(29) for right in ("login", f"p{n}")])
        + table("revoked", [(f"u{n}", f"p{n % 31}") for n in range(users)])
        + "fof(h, axiom, ![U, R, S]: (option(U, R, S) => (holds(U, R) | holds(U, S))))."
        + "fof(m, axiom, ![U, R, P]: ((holds(U, R) & grants(R, P) & ~ revoked(U, P)) => may(U, P)))."
        + f"fof(g, conjecture, {conjecture})."
    )


def test_irrelevant_rows_generate_no_clauses():
    outcomes = [Saturation(task_of(policy(users, 'may("u25", "login")'))).run() for users in (50, 5000)]
    assert [outcome.finding for outcome in outcomes] == [Finding.REFUTED] * 2
    assert outcomes[0].statistics["clauses generated"] == outcomes[1].statistics["clauses generated"] < 30


def test_a_large_table_is_streamed_even_if_joins_are_not_deferred():
    text = policy(5000, "?[U, R]: holds(U, R)")
    outcome = alone(task_of(text), PORTFOLIO[0]._replace(defers_joins=False)).advance()
    assert outcome.finding is Finding.REFUTED
    assert outcome.statistics["clauses generated"] < 200


@pytest.mark.parametrize(("right", "status"), [("P", "Theorem"), ('"p3"', "CounterSatisfiable")])
def test_a_claim_about_every_row(right, status):
    assert status_of(policy(40, f"![U, R, S]: (option(U, R, S) => ?[P]: may(U, {right}))"), "ctr") == status


def test_interruptions_lose_no_work():
    text = policy(30, "![U, R, S]: (option(U, R, S) => ?[P]: may(U, P))")
    expected = alone(task_of(text), PORTFOLIO[0]).advance()
    task, outcome, interruptions, work = task_of(text), None, 0, 1
    portfolio = alone(task, PORTFOLIO[0])
    while outcome is None:
        try:
            with task.budget.allowing(work):
                outcome = portfolio.advance()
        except OutOfWorkError as stop:
            interruptions, work = interruptions + 1, 1 if stop.is_clean else 4 * work
    assert interruptions > 10
    assert (outcome.finding, outcome.statistics) == (Finding.REFUTED, expected.statistics)


GROUP = (
    clauses("m(e, X) = X", "m(i(X), X) = e", "m(m(X, Y), Z) = m(X, m(Y, Z))", "m(X, X) = e")
    + "fof(g, conjecture, ![X, Y]: m(X, Y) = m(Y, X))."
)


@pytest.mark.parametrize("variant", range(3))
def test_a_proof_rewrites_with_one_equation_in_each_step(variant):
    task = task_of(GROUP)
    last = Saturation(task, Settings(variant=variant)).run().evidence()
    assert {len(step.parents) for step in last.ancestry() if step.rule == "rewriting"} == {2}
    assert check_steps(last, task.problem.signature.names) >= 5


def test_the_last_run_outlives_the_memory_bound(monkeypatch):
    monkeypatch.setattr(engine, "MEMORY", 0)
    monkeypatch.setattr(engine, "TURN", 1)
    assert status_of(GROUP, "ctr") == "Theorem"


def test_a_saturated_set_has_one_case_and_the_derivations_of_its_inputs():
    task = task_of(clauses("p(a) | q(a)", "~ p(X) | r(X)", "~ q(X) | r(X)", "~ r(b)"))
    outcome = Runs(task).start(PORTFOLIO[0]).advance(10**6)
    found, names = outcome.evidence(), task.problem.signature.names
    assert outcome.finding is Finding.SATISFIED
    assert len({"p(a)", "q(a)"} & {format_formula(clause, names) for clause, _ in found.clauses}) == 1
    assert len(found.inputs) == 4
    assert all(check_steps(step, names) == (step.statement is None) for step in found.inputs)


def test_conditions_that_are_written_as_units_become_clauses():
    units = (
        "if(X, X, Y, Z) = Y",
        "if(p(X), t, if(q(X), t, r(X), t), t) = t",
        "p(a) = t",
        "both(r(a), p(a)) != both(t, t)",
    )
    strategy = PORTFOLIO[0]._replace(opens_conditions=True)
    assert finding(clauses(*units), strategy) is Finding.UNKNOWN
    task = task_of(clauses(*units, "q(X) = t"))
    last = alone(task, strategy).advance().evidence()
    assert [step.rule for step in last.ancestry()].count("congruence") == 4
    assert check_steps(last, task.problem.signature.names) >= 4
