"""Problems with numbers against enumeration, and against cvc5 where nothing is bounded."""

from contextlib import suppress
from random import Random

import cvc5
import pytest
from arithmetic import Case, NoValueError
from theories import seeds

import dbd
from dbd.datalog.numbers.planning import NumberPlanner
from dbd.formats.tptp.reader import parse_problem
from dbd.logic.budget import MILLISECOND, OutOfWorkError
from dbd.logic.deadline import Deadline
from dbd.pipeline.turns import prepare

PROVED = ("Theorem", "ContradictoryAxioms")


def status_by(text, engine, work=2000):
    turns = prepare(parse_problem(text), Deadline(), engine)
    with suppress(OutOfWorkError), turns.task.budget.allowing(work * MILLISECOND):
        return (verdict := turns.run()) and verdict.status
    return None


def check_verdicts(seed, engines):
    """Returns the engines that had one."""
    case = Case(seed)
    goal, holds = case.generator.formula({}, 3)
    text, is_theorem = f"{case.axioms}\ntff(g,conjecture,{goal}).", [all(map(holds, world)) for world in case.worlds]
    statuses = {engine: status_by(text, engine, 30 if engine == "ctr" else 2000) for engine in engines}
    for engine, status in statuses.items():
        assert not status or is_theorem == [status in PROVED] * 2, (seed, engine, status, text)
        assert status != "ContradictoryAxioms" or not any(case.worlds), (seed, engine, text)
    return {engine for engine, status in statuses.items() if status}


@pytest.mark.parametrize("engine", [None, "datalog", "linear", "instances", "ctr"])
def test_verdicts_agree_with_enumeration(engine):
    cases = seeds(120)
    assert sum(bool(check_verdicts(seed, [engine])) for seed in cases) > len(cases) * (0.1 if engine else 0.9)


def test_the_exact_twins_of_the_kernel_agree_too(monkeypatch):
    monkeypatch.setattr(NumberPlanner, "USES_WORDS", False)
    assert sum(bool(check_verdicts(seed, ["datalog"])) for seed in seeds(200)) > 20


@pytest.mark.parametrize("engine", [None, "linear", "instances"])
def test_best_values_agree_with_enumeration(engine):
    proved = undecided = 0
    for seed in seeds(80):
        case, values = Case(seed), []
        (term, value), best = case.generator.term({}, 2), (min, max)[seed % 2]
        for env in case.worlds[0]:
            with suppress(NoValueError):
                values.append(value(env))
        if not case.divides_by_zero:
            result = dbd.prove(case.axioms, engine=engine, **{f"{best.__name__}imize": term})
            assert result.status in ("GaveUp", "Satisfiable" if values else "Unsatisfiable"), (seed, term, case.axioms)
            assert result.value in (None, *values), (seed, term, case.axioms)
            assert not result.is_optimal or result.value == best(values), (seed, term, case.axioms)
            proved += result.is_optimal
            undecided += not (result.is_optimal or result.status == "Unsatisfiable")
    assert proved > 10 and (engine or undecided <= len(seeds(80)) // 100)


def test_answers_agree_with_enumeration():
    listed = 0
    for seed in seeds(100):
        case = Case(seed)
        body, holds = case.generator.formula({"X": "$int", "N": "$i"}, 2)
        certain = {
            (n, str(x)) for n, x in case.generator.ages if all(holds(e | {"X": x, "N": n}) for e in case.worlds[0])
        }
        if case.worlds[0] and not case.divides_by_zero:
            result = dbd.prove(f"{case.axioms}\ntff(g,question,?[N,X:$int]:(age(N,X) & {body})).")
            assert set(result.answers) <= certain, (seed, body, case.axioms)
            assert not result.has_all_answers or set(result.answers) == certain, (seed, body, case.axioms)
            listed += bool(result.answers) and result.has_all_answers
    assert listed > 15


class Unbounded:
    """Each method gives TPTP and SMT-LIB."""

    TYPES = "s:$tType c:$int d:$int e:s f:$int>$int g:s>$int h:$int>s p:$int>$o q:(s*$int)>$o"
    SORTS = """(set-logic ALL)(declare-sort s 0)(declare-const c Int)(declare-const d Int)(declare-const e s)
    (declare-fun f (Int) Int)(declare-fun g (s) Int)(declare-fun h (Int) s)
    (declare-fun p (Int) Bool)(declare-fun q (s Int) Bool)"""

    def __init__(self, seed):
        self.random = Random(seed)

    def call(self, names, *parts):
        return f"{names[0]}({','.join(p[0] for p in parts)})", f"({names[-1]} {' '.join(p[1] for p in parts)})"

    def element(self, scope):
        name = self.random.choice([v for v in scope if v[0] == "S"] * 3 + ["e", "h"])
        return self.call("h", self.term(scope, 0)) if name == "h" else (name, name)

    def term(self, scope, depth):
        kind, number = self.random.randrange(8 if depth else 3), self.random.randint(-3, 3)
        if kind < 3:
            name = self.random.choice([v for v in scope if v[0] == "N"] * 3 + ["c", "d"])
            return (name, name) if kind else (str(number), str(number) if number >= 0 else f"(- {-number})")
        if kind < 5:
            return self.call("f", self.term(scope, depth - 1)) if kind == 3 else self.call("g", self.element(scope))
        names = (
            ("$sum", "+"),
            ("$product", "*"),
            self.random.choice((("$quotient_e", "div"), ("$remainder_e", "mod"))),
        )
        return self.call(names[kind - 5], self.term(scope, depth - 1), ("2", "2") if kind > 5 else self.term(scope, 0))

    def formula(self, scope, depth):
        kind = self.random.randrange(12 if depth else 5)
        if kind < 3:
            return self.call(
                (("$less", "<"), "q", "p")[kind],
                *[self.term(scope, 1), self.element(scope)][kind % 2 : kind % 2 + (kind < 2)],
                self.term(scope, 1),
            )
        if kind < 5:
            left, right = (self.term(scope, 1) if kind == 3 else self.element(scope) for _ in "lr")
            return f"({left[0]} = {right[0]})", f"(= {left[1]} {right[1]})"
        if kind < 9:
            sign, word = (("&", "and"), ("|", "or"), ("=>", "=>"), ("<~>", "xor"))[kind - 5]
            left, right = self.formula(scope, depth - 1), self.formula(scope, depth - 1)
            return f"({left[0]} {sign} {right[0]})", f"({word} {left[1]} {right[1]})"
        name, sort, own = self.random.choice([(f"N{depth}", "$int", "Int")] * 2 + [(f"S{depth}", "s", "s")])
        body, (sign, word) = self.formula([*scope, name], depth - 1), ("?", "exists") if kind == 9 else ("!", "forall")
        return f"({sign}[{name}:{sort}]:{body[0]})", f"({word} (({name} {own})) {body[1]})"


def cvc5_says(script):
    solver = cvc5.Solver(cvc5.TermManager())
    for option, value in ("rlimit", "30000"), ("mbqi", "true"):
        solver.setOption(option, value)
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "")
    while not (command := parser.nextCommand()).isNull():
        command.invoke(solver, parser.getSymbolManager())
    answer = solver.checkSat()
    return "Satisfiable" if answer.isSat() else "Unsatisfiable" if answer.isUnsat() else None


@pytest.mark.parametrize("engine", [None, "instances", "ctr"])
def test_unbounded_problems_agree_with_cvc5(engine):
    compared = []
    for seed in seeds(80):
        generator = Unbounded(seed)
        formulas = [generator.formula([], 3) for _ in range(4)]
        text = "".join(
            [*(f"tff(t,type,{t})." for t in generator.TYPES.split()), *(f"tff(f,axiom,{f})." for f, _ in formulas)]
        )
        if status := status_by(text, engine, 30 if engine == "ctr" else 100):
            expected = cvc5_says(generator.SORTS + "".join(f"(assert {f})" for _, f in formulas))
            assert expected in (None, status), (seed, text)
            compared += [expected] if expected else []
    assert len(compared) > 4
    assert engine != "ctr" or set(compared) == {"Unsatisfiable"}
