"""The E prover as the judge of steps."""

from __future__ import annotations

import re
import subprocess
from math import ceil

from dbd.formats.tptp.writer import format_formula
from dbd.logic._names import Names
from dbd.logic.deadline import Deadline
from dbd.logic.formulas import Atom, Distinct, Formula, OneOf
from dbd.logic.normal_forms import spelled_out
from dbd.logic.terms import EQUALITY, Application, Constant, Symbol, Term
from dbd.logic.traversal import children, with_children

RUN_SECONDS = 5  # for each of two strategies
MOST_OBJECTS = 100  # to state the differences of, pair by pair
_STATUS = re.compile(r"SZS status (\w+)")


class Eprover:
    """A `Judge`. E sees plain symbols only, for it reads `$distinct`, numbers and overloading in its own way."""

    def __init__(self, executable: str, names: Names, deadline: Deadline) -> None:
        self._executable = executable
        self._names = names
        self._deadline = deadline

    def __call__(self, premises: list[Formula], conclusion: Formula) -> bool | None:
        self._deadline.check()
        plain = _PlainSymbols(self._names)
        *axioms, goal = map(plain.formula, [*premises, conclusion])
        answer = self._ask(axioms, goal, plain.names)
        objects = tuple(map(Constant, plain.names.distinct_objects()))
        if answer is False and len(objects) > 1:  # E knows that they differ, but does not always use it
            differences = spelled_out(Distinct(objects))
            return self._ask([*axioms, differences], goal, plain.unquoted()) if len(objects) <= MOST_OBJECTS else None
        return answer

    def _ask(self, axioms: list[Formula], goal: Formula, names: Names) -> bool | None:
        lines = [f"fof(a{number},axiom,{format_formula(axiom, names)})." for number, axiom in enumerate(axioms)]
        lines.append(f"fof(goal,conjecture,{format_formula(goal, names)}).")
        for strategy in ["--auto"], []:
            seconds = max(1, ceil(min(RUN_SECONDS, self._deadline.remaining())))
            command = [self._executable, *strategy, "--silent", f"--cpu-limit={seconds}"]
            run = subprocess.run(command, input="\n".join(lines), capture_output=True, text=True, check=False)
            status = found[1] if (found := _STATUS.search(run.stdout)) else None
            if status in ("Theorem", "ContradictoryAxioms", "CounterSatisfiable"):
                return status != "CounterSatisfiable"
        return None


class _PlainSymbols:
    def __init__(self, original: Names) -> None:
        self.names = Names()
        self._original = original
        self._symbols: dict[tuple[str, Symbol], Symbol] = {}

    def unquoted(self) -> Names:
        """The same constants, with none of them a distinct object."""
        names = Names()
        for constant in range(len(self.names)):
            names.intern(f"c{constant}")
        return names

    def formula(self, formula: Formula) -> Formula:
        if isinstance(formula, (OneOf, Distinct)):
            return self.formula(spelled_out(formula))
        if isinstance(formula, Atom):
            predicate = EQUALITY if formula.predicate == EQUALITY else self._symbol("p", formula.predicate)
            return Atom(predicate, tuple(map(self._term, formula.arguments)))
        return with_children(formula, [self.formula(part) for part in children(formula)])

    def _term(self, term: Term) -> Term:
        if isinstance(term, Application):
            return Application(self._symbol("f", term.function), tuple(map(self._term, term.arguments)))
        if isinstance(term, str):
            return term
        return self.names.intern(f'"c{term}"' if self._original.is_distinct_object(term) else f"c{term}")

    def _symbol(self, stem: str, symbol: Symbol) -> Symbol:
        return self._symbols.setdefault((stem, symbol), Symbol(f"{stem}{len(self._symbols)}", symbol.arity))
