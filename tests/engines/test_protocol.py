"""What holds of every engine: it goes on where it stopped, and a turn keeps to its budget."""

import pytest
from agreement import judged
from arithmetic import Case
from proving import task_of
from theories import seeds

from dbd.engines.outcome import Finding
from dbd.engines.registry import ENGINES, engine_named
from dbd.logic.budget import MILLISECOND, STEP, Budget, OutOfWorkError
from dbd.logic.deadline import Deadline, OutOfTimeError

MOST = 30 * MILLISECOND


@pytest.mark.parametrize("name", [name for name in ENGINES if name not in ("linear", "instances")])
def test_many_short_turns_find_what_one_long_turn_does(name):
    resumed = 0
    for seed in seeds(60):
        case, has_model = judged(seed)
        if (whole := engine_named(name)(task_of(case.text)).run(MOST)) is None:
            continue
        engine, work = engine_named(name)(task_of(case.text)), STEP
        while (outcome := engine.run(work)) is None:
            work = work * 5 // 4 if engine.repeats_work else work
            resumed += 1
        assert (outcome.finding is Finding.UNKNOWN) == (whole.finding is Finding.UNKNOWN), seed
        if outcome.finding is not Finding.UNKNOWN:
            assert has_model in (None, outcome.finding is Finding.SATISFIED), seed
    assert resumed > 20


@pytest.mark.parametrize("name", ["linear", "instances"])
def test_so_they_do_with_numbers(name):
    resumed = 0
    for seed in seeds(40):
        text = (case := Case(seed)).axioms + f"tff(g,conjecture,{case.generator.formula({}, 2)[0]})."
        whole, engine, work = engine_named(name)(task_of(text)).run(), engine_named(name)(task_of(text)), STEP
        while (outcome := engine.run(work)) is None:
            work, resumed = work * 2 if engine.repeats_work else work, resumed + 1
        assert outcome.finding is whole.finding, seed
    assert resumed > 20


@pytest.mark.parametrize("name", ["ctr", "finite"])
def test_an_endless_search_keeps_to_each_turn(name):
    text = """cnf(a,axiom,m(m(X,Y),Z) = m(X,m(Y,Z))). cnf(e,axiom,m(e,X) = X). cnf(i,axiom,m(i(X),X) = e).
        cnf(six,axiom,m(X,m(X,m(X,m(X,m(X,X))))) = e). cnf(s,axiom,s(X) != s(Y) | X = Y). cnf(z,axiom,s(X) != e)."""
    engine = engine_named(name)(task := task_of(text))
    assert engine.offer().cost > 0
    for turns in range(1, 5):
        assert engine.run(MOST) is None
        assert turns * MOST < task.budget.spent < turns * MOST + 200 * MILLISECOND


@pytest.mark.parametrize("name", ["sat", "completion", "proper", "local", "access"])
def test_an_engine_that_is_no_use_makes_no_offer(name):
    assert engine_named(name)(task_of("cnf(a,axiom,f(g(X)) = X | p(f(X))).")).offer() is None


def test_allowances_nest():
    budget = Budget(Deadline())
    with budget.allowing(100), budget.allowing(10):
        with budget.uninterrupted():
            budget.spend(90)
            with pytest.raises(OutOfWorkError):
                budget.spend(20)
        with pytest.raises(OutOfWorkError), budget.allowing(1000):
            budget.spend(0)
    budget.spend(1000)
    with pytest.raises(OutOfTimeError), budget.until(Deadline(0)):
        budget.spend(0)
    assert budget.spent == 1110
