"""Recursive biconditionals that have one solution, because the data gives their recursion an end.

Bodies that only ask for recursive atoms, under existentials, have a least solution. It is the only one if the
recursion follows an acyclic table in some column. Any other bodies become a circuit, with a gate for each subformula
and tuple that the tables lead to. What its evaluation finds holds in every model, so if it finds every value, the
predicates are complete. That needs no acyclic table, only that no cycle is left undecided.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from itertools import count, product

from dbd.analysis.definitions.theory import CompleteTheory
from dbd.datalog._circuit import Circuit
from dbd.datalog._relation import Relation
from dbd.datalog.fixpoint import Fixpoint, growing_source
from dbd.datalog.goals import Argument, Goal, Source
from dbd.logic.formulas import FALSE, And, Atom, Exists, Formula, Iff, Not, OneOf, Or, Rows, conjoin, disjoin, equation
from dbd.logic.hints import NamedTuple, TypeAlias
from dbd.logic.normal_forms import negation_normal_form
from dbd.logic.terms import Symbol, Term, Variable
from dbd.logic.traversal import Vocabulary, free_variables, replace_atoms, substitute

MOST_CASES = 200

Bodies: TypeAlias = dict[Symbol, tuple[tuple[Variable, ...], Formula]]
_Gates: TypeAlias = dict[Symbol, Relation]


class _UnsettledError(Exception):
    """The recursion is not confined to tables, or it has several solutions or none."""


class _Case(NamedTuple):
    """For some values of the further variables, the guards hold, and so do the parts that are recursive."""

    guards: list[Formula]
    parts: list[Formula]


def solutions(bodies: Bodies, theory: CompleteTheory) -> dict[Symbol, Formula] | None:
    """For each predicate, when it holds of its variables. All else that the bodies mention must be complete."""
    try:
        induction = _Induction(bodies, theory)
        return induction.least() or induction.evaluated()
    except _UnsettledError:
        return None


class _Induction:
    def __init__(self, bodies: Bodies, theory: CompleteTheory) -> None:
        self._bodies = {p: (head, negation_normal_form(body)) for p, (head, body) in bodies.items()}
        self._theory = theory
        self._planner = theory.database.planner
        self._numbers = count()
        self._cases_of: dict[Formula, list[_Case]] = {}
        self._case_count = 0

    def _cases(self, formula: Formula) -> list[_Case]:
        """Their disjunction is the formula, which is in negation normal form."""
        if formula not in self._cases_of:
            self._cases_of[formula] = list(self._split(formula))
        return self._cases_of[formula]

    def _split(self, formula: Formula) -> Iterator[_Case]:
        self._case_count += 1
        if self._case_count > MOST_CASES:
            raise _UnsettledError
        if not self._is_recursive(formula):
            yield _Case([formula], [])
        elif isinstance(formula, Exists):
            yield from self._split(substitute(formula.body, {v: self._fresh() for v in formula.variables}))
        elif isinstance(formula, Iff):
            for sign in True, False:
                sides = [negation_normal_form(side, sign) for side in (formula.left, formula.right)]
                yield from self._split(conjoin(sides))
        elif isinstance(formula, Or):
            for part in formula.parts:
                yield from self._split(part)
        elif isinstance(formula, And):
            recursive = list(filter(self._is_recursive, formula.parts))
            guards = [part for part in formula.parts if part not in recursive]
            each = [
                list(self._split(p)) if len(recursive) == 1 or _is_plain(p) else [_Case([], [p])] for p in recursive
            ]
            for choice in product(*each):
                yield _Case(guards + [g for case in choice for g in case.guards], [p for c in choice for p in c.parts])
        else:
            yield _Case([], [formula])

    def _is_recursive(self, formula: Formula) -> bool:
        return not self._bodies.keys().isdisjoint(Vocabulary([formula]).predicates)

    def _fresh(self) -> Variable:
        return f"Step'{next(self._numbers)}"

    def _confines(self, guards: list[Formula], variables: Sequence[Term]) -> bool:
        """Whether their conjunction and these variables need no element but the names."""
        formula, needed = conjoin(guards), [v for v in variables if isinstance(v, str)]
        found = self._theory.program.guards(formula)
        return self._theory.closed or (not found.rank and found.confines([*needed, *free_variables(formula)], True))

    def _join(self, goals: list[Goal], guards: list[Formula], terms: Sequence[Term], into: Relation) -> None:
        row: list[Argument] = [term if isinstance(term, (str, int)) else self._fresh() for term in terms]
        values = [equation(cell, term) for cell, term in zip(row, terms, strict=True) if cell != term]
        body = goals + self._theory.database.translator.goals(conjoin(guards + values))
        self._planner.plan(body, (), [(into, tuple(row))]).run()

    def least(self) -> dict[Symbol, Formula] | None:
        rules = [(p, head, case) for p, (head, body) in self._bodies.items() for case in self._cases(body)]
        atoms = [[part for part in case.parts if isinstance(part, Atom)] for _, _, case in rules]
        flat = not any(Vocabulary(own).functions for own in atoms)
        if not flat or any(len(own) < len(case.parts) for own, (_, _, case) in zip(atoms, rules, strict=True)):
            return None
        if not any(map(self._descends, range(min(predicate.arity for predicate in self._bodies)))):
            return None
        sources, fixpoint = {p: growing_source(p.arity) for p in self._bodies}, Fixpoint(self._planner)
        for own, (predicate, head, case) in zip(atoms, rules, strict=True):
            if not self._confines([*case.guards, *(OneOf(atom.arguments, array("i")) for atom in own)], head):
                return None
            reads = [
                Goal(sources[a.predicate], tuple([t for t in a.arguments if isinstance(t, (str, int))])) for a in own
            ]
            goals = self._theory.database.translator.goals(conjoin(case.guards))
            fixpoint.add_rule([(sources[predicate].relation, head)], reads + goals)
        fixpoint.run()
        return {p: _table(head, sources[p].relation.rows()) for p, (head, _) in self._bodies.items()}

    def _descends(self, column: int) -> bool:
        """Whether the steps that the recursion takes in this column have no cycle."""
        elements = {predicate: Relation(1) for predicate in self._bodies}
        steps = []
        for predicate, (head, body) in self._bodies.items():
            for guards, atom in self._occurrences(body, []):
                ends = head[column], atom.arguments[column]
                near = [guard for guard in guards if self._is_table(guard)]
                if not (near and self._confines(near, ends)):
                    return False
                self._join([], near, ends, rows := Relation(2))
                elements[predicate].add_rows(rows.rows()[::2])
                elements[atom.predicate].add_rows(rows.rows()[1::2])
                steps.append((rows, elements[predicate], elements[atom.predicate]))
        circuit = Circuit()
        for step in steps:
            circuit.connect(*step, True)
        return circuit.evaluate()

    def _is_table(self, guard: Formula) -> bool:
        return self._theory.program.guards(guard).confines(free_variables(guard), True)

    def _input(self, case: _Case) -> tuple[Formula, bool]:
        """One atom or subformula, which the case wants true or false."""
        formula = conjoin(case.parts)
        if isinstance(formula, Atom):
            return formula, True
        return negation_normal_form(formula, False), False

    def _occurrences(self, formula: Formula, context: list[Formula]) -> Iterator[tuple[list[Formula], Atom]]:
        """Each recursive atom, with the guards without which it does not matter."""
        for case in self._cases(formula):
            if case.parts:
                inner, _ = self._input(case)
                if isinstance(inner, Atom):
                    yield context + case.guards, inner
                else:
                    yield from self._occurrences(inner, context + case.guards)

    def evaluated(self) -> dict[Symbol, Formula]:
        gates = {predicate: Relation(predicate.arity, numbered=True) for predicate in self._bodies}
        for predicate, (head, body) in self._bodies.items():
            for guards, atom in self._occurrences(body, []):
                if not self._confines(guards, [*head, *free_variables(atom)]):
                    raise _UnsettledError
                self._join([], guards, head, gates[predicate])
                self._join([], guards, atom.arguments, gates[atom.predicate])
        circuit = Circuit()
        for predicate, (head, body) in self._bodies.items():
            circuit.connect(Relation(len(head)), gates[predicate], None, True)
            self._wire(circuit, body, head, gates[predicate], gates)
        if not circuit.evaluate():
            raise _UnsettledError
        found = {}
        for predicate, (head, body) in self._bodies.items():
            rest = negation_normal_form(replace_atoms(body, lambda a: FALSE if a.predicate in gates else a))
            true, false = (_table(head, circuit.rows_with(gates[predicate], value)) for value in (True, False))
            found[predicate] = negation_normal_form(disjoin([true, conjoin([rest, Not(false)])]))
        return found

    def _wire(
        self,
        circuit: Circuit,
        formula: Formula,
        key: tuple[Variable, ...],
        own: Relation,
        gates: dict[Symbol, Relation],
    ) -> None:
        """Give their inputs to the formula's `own` gates, which are values of `key`."""
        for case in self._cases(formula):
            inner, positive = self._input(case) if case.parts else (None, True)
            terms = () if inner is None else inner.arguments if isinstance(inner, Atom) else free_variables(inner)
            if not self._confines([OneOf(key, array("i")), *case.guards], terms):
                raise _UnsettledError
            if inner is None:
                self._join([Goal(Source(own), key)], case.guards, key, rows := Relation(len(key)))
                circuit.connect(rows, own, None, True)
                continue
            if isinstance(inner, Atom):
                inputs = gates[inner.predicate]
            else:  # it keeps all variables, so that its guards lead only where those around it do
                terms = wider = tuple(dict.fromkeys([*key, *free_variables(conjoin([*case.guards, inner]))]))
                self._join([Goal(Source(own), key)], case.guards, terms, inputs := Relation(len(terms), numbered=True))
                self._wire(circuit, inner, wider, inputs, gates)
            self._join([Goal(Source(own), key)], case.guards, key + terms, rows := Relation(len(key + terms), bag=True))
            circuit.connect(rows, own, inputs, positive)


def _is_plain(formula: Formula) -> bool:
    """Whether it has one case, so that a conjunction does not multiply out."""
    if isinstance(formula, Exists):
        return _is_plain(formula.body)
    return all(map(_is_plain, formula.parts)) if isinstance(formula, And) else not isinstance(formula, (Or, Iff))


def _table(variables: tuple[Variable, ...], rows: Rows) -> Formula:
    return OneOf(variables, rows) if rows else FALSE
