import re
import signal
import subprocess
import time

import psutil
import pytest
from agreement import agrees, judged
from calculi import ROOT
from evidence import checked, solution_of
from proving import COMMAND, run_dbd
from theories import seeds

from dbd.formats.tptp.reader import parse_problem
from dbd.logic.budget import MILLISECOND
from dbd.logic.deadline import Deadline
from dbd.pipeline.schedule import SCHEDULE, Share
from dbd.pipeline.turns import prepare


def test_the_schedule_agrees_with_z3_and_answers_what_z3_does():
    for seed in seeds(400):
        is_known = judged(seed)[1] is not None
        assert agrees(seed, None, 30 if is_known else 0.2) or not is_known, seed


@pytest.mark.parametrize(
    ("text", "engine"),
    [
        ('fof(a,axiom,![X]: (p(X) <=> (X = "a" | X = "b"))). fof(g,conjecture,~p("c")).', "datalog"),
        (
            "cnf(a,axiom,p(a) | q(a)). cnf(b,axiom,~p(X) | r(X)). cnf(c,axiom,~q(X) | r(X)). fof(g,conjecture,r(a)).",
            "sat",
        ),
        ("cnf(a,axiom,p(a)). cnf(b,axiom,~p(X) | p(f(X))). fof(g,conjecture,p(f(f(a)))).", "local"),
        ("cnf(a,axiom,f(f(X)) = X). fof(g,conjecture,![Y]: ?[X]: f(X) = Y).", "ctr"),
        ("fof(a,axiom,p(a,b) & ~p(b,c)). fof(g,conjecture,?[X]: ~p(X,c)).", "proper"),
    ],
)
def test_the_shape_picks_the_engine(text, engine):
    verdict = prepare(parse_problem(text), Deadline()).run()
    assert (verdict.status, verdict.engine) == ("Theorem", engine)


# Saturation runs on for ever, and the smallest model is a group of six elements.
GROUP = """cnf(a,axiom,m(m(X,Y),Z) = m(X,m(Y,Z))). cnf(e,axiom,m(e,X) = X). cnf(i,axiom,m(i(X),X) = e).
    cnf(six,axiom,m(X,m(X,m(X,m(X,m(X,X))))) = e). cnf(g,axiom,m(a,b) != m(b,a))."""
ONLY_INFINITE = GROUP + "cnf(s,axiom,s(X) != s(Y) | X = Y). cnf(z,axiom,s(X) != e)."


@pytest.mark.parametrize("cores", [1, 2, 4])
def test_a_later_engine_answers_on_any_number_of_cores(cores):
    run = run_dbd("--cores", cores, "--stats", "-t", 100, "-", stdin=GROUP)
    assert re.findall(r"SZS status (\w+)|engine: (\w+)", run.stdout) == [("Satisfiable", ""), ("", "models")]


def test_a_signal_stops_every_engine(tmp_path):
    (tmp_path / "hard.p").write_text(ONLY_INFINITE)
    command = [*COMMAND, "--cores", "3", "-t", "60", tmp_path / "hard.p"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        while len(children := psutil.Process(process.pid).children(recursive=True)) < 4:
            time.sleep(0.02)
        process.send_signal(signal.SIGTERM)
        assert process.communicate()[0].startswith("% SZS status User for hard\n")
    assert not any(child.is_running() for child in children)


def test_the_schedule_goes_on_when_evaluation_has_a_verdict_but_no_proof():
    text = "fof(a,axiom,?[X]: ![Y]: X != Y)."
    assert checked(text, solution_of(text)).startswith("verified")


def test_the_manual_prints_the_schedule_as_it_is():
    page = (ROOT / "docs" / "reference" / "schedule.md").read_text()
    features = dict.fromkeys(feature for entry in SCHEDULE for feature in entry.when)
    for rows in (
        [entry.cells for entry in SCHEDULE],
        [(feature.name, feature.meaning) for feature in features],
        [(f"{share.weight:g}", share.why) for share in Share],
    ):
        assert "".join(f"| {' | '.join(row)} |\n" for row in rows) + "\n" in page + "\n"


def test_stats_print_the_rows_that_were_in_the_running():
    output = run_dbd("--cores", 1, "--stats", "-", stdin=GROUP).stdout
    _, *rows = (line.split(" | ") for line in re.findall(r"^% schedule: (.*)", output, re.M))
    assert [row[1] for row in rows] == ["datalog", "ctr", "models", "finite"]
    assert {tuple(row[:4]) for row in rows} <= {entry.cells for entry in SCHEDULE}
    assert 0 < int(rows[2][5]) < int(rows[1][5])


def test_the_model_finder_pays_for_its_elements_when_each_size_fails_at_once():
    turns = prepare(parse_problem("fof(a,axiom,![X]: p(f(X))). fof(b,axiom,![X]: ~p(X))."), Deadline(), "finite")
    assert turns.seats[0].engine.run(100 * MILLISECOND) is None
    assert len(turns.task.problem.signature.names) < 10_000
