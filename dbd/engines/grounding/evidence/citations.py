"""What an instance of a rule rests on: its sentence, the facts that it reads, and lemmas for its guards."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from types import MappingProxyType

from dbd.datalog.backtrace import Values, row_under
from dbd.engines.grounding.narrowing.tabling import CELL
from dbd.engines.grounding.translation.rules import Rule, row_of
from dbd.logic.derivation import Step, UnderivableError, input_step, theory_step
from dbd.logic.formulas import Atom, Formula, OneOf, Row
from dbd.logic.problem import Facts
from dbd.logic.rows import Positions
from dbd.logic.terms import EQUALITY
from dbd.logic.traversal import substitute

NO_ROWS: Mapping[int, Row] = MappingProxyType({})


class Citations:
    """`origins` has the block and the row of each fact that was cited."""

    def __init__(self, blocks: Iterable[Facts]) -> None:
        self.origins: dict[Step, tuple[Facts, Row]] = {}
        self._blocks = {id(facts.rows): facts for facts in blocks}
        self._sentences: dict[Callable[[], Step], Step] = {}
        self._theory: dict[Formula, Step] = {}
        self._facts: dict[tuple[Facts, Row], Step] = {}
        self._members: dict[int, Positions] = {}

    def ask(self, sentence: Formula) -> Step:
        return self._theory.setdefault(sentence, theory_step(sentence))

    def sentence(self, rule: Rule) -> Step:
        if rule.justify is None:
            raise UnderivableError
        if rule.justify not in self._sentences:
            self._sentences[rule.justify] = rule.justify()
        return self._sentences[rule.justify]

    def block_of(self, guard: Formula) -> Facts | None:
        return self._blocks.get(id(guard.rows)) if isinstance(guard, OneOf) else None

    def fact(self, facts: Facts, row: Row) -> Step:
        if (facts, row) not in self._facts:
            if (position := facts.find(row)) is None:
                raise UnderivableError
            claim, leaf = (
                substitute(facts.pattern, dict(zip(facts.variables, row, strict=True))),
                input_step(facts.origin(position)),
            )
            self._facts[facts, row] = step = leaf if leaf.formula == claim else Step(claim, "split_conjunct", (leaf,))
            self.origins[step] = facts, row
        return self._facts[facts, row]

    def parents(self, rule: Rule, values: Values, rows: Mapping[int, Row] = NO_ROWS) -> list[Step]:
        """`rows` has, by their place among the guards, tables whose row is not the one that the values give."""
        own = rule.members[0] if rule.members else rule
        for place, guard in enumerate(rule.guards):
            if place == 0 and (facts := self.block_of(guard)) and (rule.facts is facts or not _is_stored(facts)):
                return self.guards(rule, values, rows)  # the fact is the rule's sentence
            if rule.members and isinstance(guard, OneOf) and str(guard.arguments[0]).startswith(CELL):
                positions = self._members.setdefault(id(guard.rows), Positions(guard.rows, len(guard.arguments)))
                own = rule.members[positions.of(rows.get(place) or _row(guard, values)) or 0]
        return [self.sentence(own), *self.guards(rule, values, rows)]

    def guards(self, rule: Rule, values: Values, rows: Mapping[int, Row]) -> list[Step]:
        """A table that is not facts is no part of the sentence. Nor is a guard that spares a function some values."""
        is_totality = rule.chosen and not rule.premises and not rule.option_guards and not rule.members
        steps = []
        for place, guard in enumerate(
            () if is_totality and rule.conclusions[0].predicate.name[0] == "=" else rule.guards
        ):
            if not isinstance(guard, OneOf):
                steps.append(self.ask(substitute(guard, values)))
            elif facts := self.block_of(guard):
                steps.append(self.fact(facts, rows.get(place) or _row(guard, values)))
        return steps


def _is_stored(facts: Facts) -> bool:
    """Whether its table may stand for a predicate in any rule."""
    return isinstance(facts.pattern, Atom) and facts.pattern.arguments == facts.variables


def _row(table: OneOf, values: Values) -> Row:
    return row_under(row_of(Atom(EQUALITY, table.arguments)), values)
