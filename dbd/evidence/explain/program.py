"""The views of a complete theory, as the rules that the datalog engine makes of them."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator, Sequence

from dbd.datalog.goals import Argument, Goal, Source
from dbd.datalog.views import View
from dbd.evidence.explain.predicates import Predicates
from dbd.evidence.explain.wording import clipped
from dbd.logic._names import Names
from dbd.logic.formulas import Formula, OneOf
from dbd.logic.traversal import fresh_variable

MOST_RULES = 30
RULE_WIDTH = 116


class Listing:
    """Small views are unfolded into their users. `aux` predicates stand for subformulas, `list` for inline tables."""

    def __init__(self, predicates: Predicates, names: Names) -> None:
        self._theory = theory = predicates.theory
        self._names = names
        self._translator = theory.database.translator
        self._heads: deque[tuple[str, Sequence[Argument], list[list[Goal]]]] = deque()
        self._views = [predicate for predicate, kind in predicates.kinds.items() if kind == "view"]
        self._sources: dict[Source, tuple[str, bool]] = {s: (f.name, True) for f, s in theory.program.functions.items()}
        self._columns: dict[Source, list[int]] = {}
        self._invented = 0
        for predicate, (variables, body) in theory.program.definitions.items():
            view, positive = self._translator.predicate_view(predicate)
            self._sources[view] = predicate.name, positive
            if isinstance(body, OneOf) and len(body.arguments) == len(variables) and {*body.arguments} == {*variables}:
                table = theory.program.table(body.rows, len(variables))
                self._sources[table] = predicate.name, True
                self._columns[table] = [body.arguments.index(variable) for variable in variables]

    def lines(self, conjecture: Formula | None) -> list[str]:
        """With a conjecture that the theory can evaluate, its rules come last."""
        lines: list[str] = []
        for position, predicate in enumerate(self._views):
            if len(lines) >= MOST_RULES:
                lines.append(f"... and the rules of {len(self._views) - position:,} more views")
                break
            variables, body = self._theory.program.definitions[predicate]
            lines += self._rules(predicate.name, variables, body)
        return lines + (list(self._rules("conjecture", (), conjecture)) if conjecture else [])

    def _rules(self, name: str, variables: Sequence[Argument], body: Formula) -> Iterator[str]:
        self._heads = deque([(name, variables, self._translator.bodies(body))])
        room = MOST_RULES // 3
        while self._heads:
            name, variables, bodies = self._heads.popleft()
            for goals in bodies:
                if not room:
                    yield "..."
                    return
                room -= 1
                yield self._rule(name, variables, goals)

    def _rule(self, name: str, variables: Sequence[Argument], goals: list[Goal]) -> str:
        words: dict[str, str] = {}
        head = self._call(name, variables, words)
        body = ", ".join([self._goal(goal, words) for goal in goals[:RULE_WIDTH]])
        return clipped(f"{head} :- {body}." if body else f"{head}.", RULE_WIDTH)

    def _goal(self, goal: Goal, words: dict[str, str]) -> str:
        source = goal.source
        if source is None:
            return (" = " if goal.positive else " != ").join([self._word(side, words) for side in goal.arguments])
        if source not in self._sources:
            self._invented += 1
            self._sources[source] = f"{'aux' if isinstance(source, View) else 'list'}{self._invented}", True
            if isinstance(source, View):
                self._heads.append((self._sources[source][0], source.variables, source.bodies))
        name, positive = self._sources[source]
        arguments = [goal.arguments[column] for column in self._columns.get(source, range(len(goal.arguments)))]
        return ("" if positive == goal.positive else "not ") + self._call(name, arguments, words)

    def _call(self, name: str, arguments: Sequence[Argument], words: dict[str, str]) -> str:
        return f"{name}({','.join([self._word(argument, words) for argument in arguments])})" if arguments else name

    def _word(self, argument: Argument, words: dict[str, str]) -> str:
        """The translator numbers its variables; a rule needs only enough to keep them apart."""
        if not isinstance(argument, str):
            return self._names.spelling(argument)
        if argument not in words:
            words[argument] = fresh_variable(argument.partition("'")[0], words.values())
        return words[argument]
