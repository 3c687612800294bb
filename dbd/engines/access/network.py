"""The operations of access-limited logic: assert, query and assume, on a stack of knowledge bases.

Asking for a slot starts its if-needed rules, and adding a fact its if-added rules. A rule that reads a slot stays
there to see later facts, so recursion ends and no match is made twice. Only slots on these paths are touched.

    [a] ... f    [a] ... ~f
    -----------------------   reductio: the top knowledge base is dropped
              ~a

The stack is one knowledge base and a trail that undoes its changes.

Source: Crawford and Kuipers, Negation and Proof by Contradiction in Access-Limited Logic (1991), figure 2.
"""

from __future__ import annotations

from array import array
from collections import deque
from collections.abc import Callable, Sequence

from dbd.analysis.clausify.clause import Literal
from dbd.datalog.database import Database
from dbd.datalog.program import Program
from dbd.engines.access.rules import FRAMES, Rule, frame_literal, instance
from dbd.engines.access.slots import Arguments, Fact, Reader, Reductio, SignedRelation, Slot, Slots
from dbd.logic._names import Names
from dbd.logic.deadline import Deadline
from dbd.logic.hints import TypeVar
from dbd.logic.problem import Facts
from dbd.logic.terms import Constant, Substitution, term_variables

Item = TypeVar("Item")


class Network:
    """`lookups` counts the slots and facts that were read. `contradiction` is one that rests on no assumption."""

    def __init__(self, names: Names, blocks: list[Facts], deadline: Deadline) -> None:
        self.names = names
        self.deadline = deadline
        self.slots = Slots(blocks, Database(Program(), array("i"), deadline))
        self.rules: list[Rule] = []
        self.lookups = 0
        self.contradiction = next(self.slots.contrary_rows(), None)
        self._if_needed: dict[tuple[SignedRelation, Arguments | None], list[Rule]] = {}  # by the name of the frame
        self._if_added: dict[SignedRelation, list[Rule]] = {}
        self._asked: dict[SignedRelation, dict[Arguments, None]] = {}
        self._agenda: deque[Reader] = deque()
        self._trail: list[Callable[[], object]] = []
        self._assumptions: list[tuple[Fact, int]] = []  # each with the length of the trail before it
        self._conflict: tuple[Fact, Fact] | None = None

    @property
    def height(self) -> int:
        """The number of assumptions in force."""
        return len(self._assumptions)

    def add_if_needed(self, rule: Rule) -> None:
        relation, frame = rule.head[:2], rule.head.arguments[:1]
        self._append(self.rules, rule)
        self._append(self._if_needed.setdefault((relation, None if term_variables(frame) else frame), []), rule)
        for asked in self._asked.get(relation, ()):
            self._start(rule, asked)

    def add_if_added(self, rule: Rule) -> None:
        """The rule starts from each fact that matches the first literal of its path; without a path it is a fact."""
        if not rule.path:
            self._agenda.append(Reader(rule, {}))
            return
        self._append(self.rules, rule)
        self._append(self._if_added.setdefault(rule.path[0][:2], []), rule)
        for fact in self.slots.all_facts(rule.path[0][:2]):
            self._show(fact, Reader(rule, {}))

    def query(self, path: Sequence[Literal]) -> list[Substitution]:
        """The values that make the path true; none if asking refutes an assumption."""
        height = self.height
        while True:
            self.settle()
            if self.height < height:
                return []
            found: list[Substitution] = [{}]
            for literal in path:
                facts = ((values, fact) for values in found for fact in self._read(instance(literal, values)))
                matches = (_match(literal.arguments, fact.literal.arguments, values) for values, fact in facts)
                found = [values for values in matches if values is not None]
            if not self._agenda:
                return found

    def query_all(self) -> None:
        """Ask for every slot that has an if-needed rule."""
        for (positive, predicate), frame in [key for key, rules in self._if_needed.items() if rules]:
            for arguments in ((Constant(n),) for n in range(len(self.names))) if frame is None else (frame,):
                self.deadline.check()
                self._ask(Literal(positive, predicate, arguments))
        self.settle()

    def assume(self, literal: Literal) -> None:
        self.settle()
        assumption = Fact(literal)
        self._assumptions.append((assumption, len(self._trail)))
        self._add(assumption)
        self.settle()

    def retract(self) -> Fact:
        """Drop the last assumption, and all that has happened since."""
        assumption, length = self._assumptions.pop()
        while len(self._trail) > length:
            self._trail.pop()()
        self._agenda.clear()
        self._conflict = None
        return assumption

    def is_awaited(self, literal: Literal) -> bool:
        """Whether some rule would see the fact at once."""
        readers = self.slots.of(literal).readers
        return bool(readers.get(None) or readers.get(literal.arguments) or self._if_added.get(literal[:2]))

    def settle(self) -> None:
        """Apply the rules that are due. After an interruption, another call goes on."""
        while self._conflict or self._agenda or self._list_new_frames():
            self.deadline.check()
            if conflict := self._conflict:
                assumption = self.retract()
                self._add(Fact(assumption.literal.negated(), Reductio(assumption, conflict)))
            else:
                self._advance(self._agenda[0])
                self._agenda.popleft()

    def _list_new_frames(self) -> bool:
        """Bring the slot of all frames up to date, if it is read, and say whether that woke a rule."""
        if self.slots.is_in_use((True, FRAMES)):
            for number in range(len(self.slots.of(frame_literal("X")).facts), len(self.names)):
                self._add(Fact(frame_literal(Constant(number))))
        return bool(self._agenda)

    def _advance(self, reader: Reader) -> None:
        rule, values, premises = reader
        if len(premises) == len(rule.path):
            self._add(Fact(instance(rule.head, values), reader))
            return
        literal = instance(rule.path[len(premises)], values)
        for fact in self._read(literal):
            self._show(fact, reader)
        awaited = None if term_variables(literal.arguments) else literal.arguments
        self._append(self.slots.of(literal).readers.setdefault(awaited, []), reader)

    def _read(self, literal: Literal) -> list[Fact]:
        """Ask for the literal's slot, and return the facts in it so far that may match."""
        facts = self._ask(literal).facts
        if term_variables(literal.arguments):
            found = list(facts.values())
        else:
            found = [facts[literal.arguments]] if literal.arguments in facts else []
        self.lookups += 1 + len(found)
        return found

    def _ask(self, literal: Literal) -> Slot:
        slot, relation, frame = self.slots.of(literal), literal[:2], literal.arguments[:1]
        asked = self._asked.setdefault(relation, {})
        if frame not in asked:
            asked[frame] = None
            self._record(asked.popitem)
            for rule in (*self._if_needed.get((relation, frame), ()), *self._if_needed.get((relation, None), ())):
                self._start(rule, frame)
        return slot

    def _start(self, rule: Rule, frame: Arguments) -> None:
        values = _match(rule.head.arguments[:1], frame, {})
        if values is not None:
            self._agenda.append(Reader(rule, values))

    def _show(self, fact: Fact, reader: Reader) -> None:
        rule, values, premises = reader
        extended = _match(rule.path[len(premises)].arguments, fact.literal.arguments, values)
        if extended is not None:
            self._agenda.append(Reader(rule, extended, (*premises, fact)))

    def _add(self, fact: Fact) -> None:
        literal = fact.literal
        slot, contrary = self.slots.of(literal), self.slots.find(literal.negated())
        self.lookups += 2
        if literal.arguments in slot.facts:
            return
        slot.facts[literal.arguments] = fact
        self._record(slot.facts.popitem)
        if contrary and self._assumptions:
            self._conflict = fact, contrary
        elif contrary:
            self.contradiction = self.contradiction or (fact, contrary)
        started = [Reader(rule, {}) for rule in self._if_added.get(literal[:2], ())]
        for reader in (*slot.readers.get(None, ()), *slot.readers.get(literal.arguments, ()), *started):
            self.lookups += 1
            self._show(fact, reader)

    def _append(self, items: list[Item], item: Item) -> None:
        items.append(item)
        self._record(items.pop)

    def _record(self, undo: Callable[[], object]) -> None:
        if self._assumptions:
            self._trail.append(undo)


def _match(pattern: Arguments, row: Arguments, values: Substitution) -> Substitution | None:
    extended = dict(values)
    for argument, name in zip(pattern, row, strict=True):
        if (extended.setdefault(argument, name) if isinstance(argument, str) else argument) != name:
            return None
    return extended
