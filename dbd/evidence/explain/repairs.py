"""The fewest rows to add or remove so that a sentence holds. Near misses suggest them, and evaluation confirms them."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from heapq import heappop, heappush
from itertools import combinations, count, islice, product

from dbd.datalog.database import Database
from dbd.evidence.explain.world import Change, World
from dbd.logic.budget import OutOfWorkError
from dbd.logic.errors import InappropriateError
from dbd.logic.formulas import And, Atom, Exists, Forall, Formula, Iff, Not, OneOf, Or, conjoin, each_row
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.terms import EQUALITY, Constant, Symbol, Variable
from dbd.logic.traversal import Vocabulary, free_variables, substitute

Changes = frozenset[Change]

MOST_CHANGES = 5
MOST_TRIED = 150  # sets of changes
MOST_SHOWN = 3
BINDINGS, OPTIONS, MOST_CONJUNCTS = 6, 12, 12  # of one near miss, of one formula, and to pick the missed ones from


def smallest_changes(world: World, sentence: Formula, constraints: list[Formula]) -> list[Changes]:
    """Some of one size, under which the constraints still hold too. It returns what it has when its work is spent."""
    wanted, found = negation_normal_form(conjoin([sentence, *constraints])), list[Changes]()
    queue, seen, order = [(0, 0, Changes())], set[Changes](), count(1)
    with suppress(OutOfWorkError, InappropriateError):
        for _ in range(MOST_TRIED):
            if not queue or len(found) == MOST_SHOWN or (found and queue[0][0] > len(found[0])):
                break
            changes = heappop(queue)[-1]
            database = world.changed(changes, [wanted]) if changes else world.database
            if database.holds(wanted):
                found.append(changes)
                continue
            for more in () if found else _Suggestions(world, database).least(wanted, MOST_CHANGES - len(changes)):
                if (both := changes | more) not in seen and len({change[:2] for change in both}) == len(both):
                    seen.add(both)
                    heappush(queue, (len(both), next(order), both))
    return found


class _Suggestions:
    def __init__(self, world: World, database: Database) -> None:
        self._world = world
        self._database = database
        self._unfolding: list[Symbol] = []

    def least(self, sentence: Formula, most: int) -> list[Changes]:
        """Those of the smallest size that there is any of, and some that are larger by one."""
        for size in range(1, most + 1):
            if found := self._for(sentence, size):
                return found + (self._for(sentence, size + 1) if size < most else [])
        return []

    def _for(self, sentence: Formula, most: int) -> list[Changes]:
        """Of a false sentence in negation normal form. Each has at most so many changes, and mends at least a part."""
        options = dict.fromkeys(islice(self._options(sentence, most), 4 * OPTIONS))
        return sorted(options, key=len)[:OPTIONS]

    def _options(self, sentence: Formula, most: int) -> Iterator[Changes]:
        holds = self._database.holds
        if isinstance(sentence, Iff):
            for side in sentence.left, sentence.right:
                yield from self._for(negation_normal_form(side, not holds(side)), most)
        elif isinstance(sentence, Or):
            yield from (changes for part in sentence.parts for changes in self._for(part, most)[:BINDINGS])
        elif isinstance(sentence, And):
            false = list(islice((part for part in sentence.parts if not holds(part)), 2 * most))
            unions = (Changes().union(*choice) for choice in product(*[self._for(part, most) for part in false]))
            yield from (changes for changes in islice(unions, 1000) if len(changes) <= most)
        elif isinstance(sentence, Forall):
            for values in self._bindings(Not(sentence.body), sentence.variables, 1):
                yield from self._for(negation_normal_form(substitute(sentence.body, values)), most)
        elif isinstance(sentence, Exists):
            yield from self._near_misses(sentence, most)
        elif (
            isinstance(atom := sentence.body if isinstance(sentence, Not) else sentence, Atom)
            and atom.predicate != EQUALITY
        ):
            yield from self._literal(atom, atom is sentence, most)

    def _literal(self, atom: Atom, value: bool, most: int) -> Iterator[Changes]:
        world, predicate = self._world, atom.predicate
        if world.is_table(predicate):
            row = tuple([term for term in atom.arguments if isinstance(term, int)])
            if row == atom.arguments and row and all(map(world.theory.is_name, row)):
                yield Changes([Change(predicate, row, value)])
        elif predicate in world.components and not value:
            chain = world.recursion(predicate, self._database).chain(atom)
            for link in chain.links[: 4 * OPTIONS] if chain else ():
                is_fact = isinstance(link, Atom) and link.predicate in world.components
                yield from () if is_fact else self._for(negation_normal_form(link, False), most)
        elif self._unfolding.count(predicate) < 2:
            self._unfolding.append(predicate)
            found = self._for(negation_normal_form(world.body(atom), value), most)
            self._unfolding.pop()
            yield from found

    def _near_misses(self, sentence: Exists, most: int) -> Iterator[Changes]:
        parts = sentence.body.parts if isinstance(sentence.body, And) else (sentence.body,)
        missable = [part for part in parts if Vocabulary([part]).predicates][:MOST_CONJUNCTS]
        for missed in (each for size in range(1, most + 1) for each in combinations(missable, size)):
            met = [part for part in parts if part not in missed]
            loose = [variable for variable in sentence.variables if variable not in free_variables(conjoin(met))]
            guard = conjoin([*met, *(self._usual(variable, missed) for variable in loose)])
            for values in self._bindings(guard, sentence.variables, 2 if loose else BINDINGS):
                yield from self._for(negation_normal_form(substitute(conjoin(missed), values)), most)[:2]

    def _usual(self, variable: Variable, parts: tuple[Formula, ...]) -> Formula:
        """That the variable has a value which its column already has, if it has any."""
        for atom in parts:
            if isinstance(atom, Atom) and variable in atom.arguments:
                general = Atom(
                    atom.predicate, tuple([t if t == variable else f"Any'{n}" for n, t in enumerate(atom.arguments)])
                )
                if rows := self._database.query(general, (), (variable,)).rows(limit=BINDINGS):
                    return OneOf((variable,), rows)
        return And(())

    def _bindings(
        self, formula: Formula, variables: tuple[Variable, ...], limit: int
    ) -> list[dict[Variable, Constant]]:
        rows = self._database.query(formula, (), variables).rows(limit=limit)
        return [dict(zip(variables, row, strict=True)) for row in each_row(rows, len(variables))]
