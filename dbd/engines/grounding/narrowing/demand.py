"""Demand: magic sets for clauses, so that a question about a few constants touches only what bears on them.

An atom is demanded if some rule would like it false: it is a premise of a rule whose conclusions are all demanded,
and the premises before it may hold. Any other atom can be taken to be true, which satisfies every rule that
concludes it. So a rule is ground only where all its conclusions are demanded.

Each predicate has one table of demands, on the columns that every use of it binds.
"""

from __future__ import annotations

from collections.abc import Iterator

from dbd.engines.grounding.translation.rules import Rule, by_conclusion, is_table, variables_of
from dbd.engines.grounding.translation.stages import Assignment, Extensions, Rewritten
from dbd.engines.grounding.translation.universe import Universe
from dbd.logic.formulas import TRUE, Atom, Formula, OneOf, disjoin, negate, table_of
from dbd.logic.terms import Symbol, Term, Variable, numbered_variables
from dbd.logic.traversal import free_variables

DEMAND = "?demand "
WORTH_CONSTANTS = 300  # elements; below that, grounding everything costs less than planning the extra rules
FEW_ROWS = 20  # a table is small if there are so many elements for each of its rows


def demand_by_constants(rules: list[Rule], universe: Universe) -> Rewritten:
    return _DemandByConstants(rules, universe) if len(universe.elements) >= WORTH_CONSTANTS else _Demand(rules)


def demand_by_predicates(rules: list[Rule], universe: Universe) -> Rewritten:
    return _Demand(rules)


class _Demand(Rewritten):
    """`columns` has the bound columns of each predicate that is demanded at all. Here no column is ever bound."""

    def __init__(self, rules: list[Rule]) -> None:
        self.columns: dict[Symbol, tuple[int, ...]] = {
            a.predicate: () for r in rules if r.chosen or r.is_whole for a in r.conclusions
        }
        concluding = by_conclusion(rules)
        pending = dict.fromkeys(rules)
        while pending:
            rule, _ = pending.popitem()
            for atom, bound, _ in self._uses(rule) if self._is_relevant(rule) else ():
                known = self.columns.get(atom.predicate)
                columns = bound if known is None else tuple([column for column in known if column in bound])
                if columns != known:
                    self.columns[atom.predicate] = columns
                    pending.update(dict.fromkeys(concluding.get(atom.predicate, ())))
        super().__init__([new for rule in rules if self._is_relevant(rule) for new in self._restricted(rule)])

    def restored(self, predicate: Symbol, after: Extensions, found: Assignment) -> Formula:
        if predicate not in self.columns:
            return TRUE
        if demanded := self._table_of(Atom(predicate, numbered_variables(predicate.arity))):
            return disjoin(
                [after(predicate), negate(table_of(demanded.arguments, found.possible_rows(demanded.predicate)))]
            )
        return after(predicate)

    def _is_relevant(self, rule: Rule) -> bool:
        return all(atom.predicate in self.columns for atom in rule.conclusions)

    def _table_of(self, atom: Atom) -> Atom | None:
        """The atom that says this one is demanded; None if all atoms of its predicate are."""
        columns = self.columns[atom.predicate]
        if not columns:
            return None
        table = Symbol(f"{DEMAND}{atom.predicate.name}/{atom.predicate.arity}", len(columns))
        return Atom(table, tuple([atom.arguments[column] for column in columns]))

    def _filters(self, rule: Rule) -> list[Atom]:
        return list(filter(None, map(self._table_of, rule.conclusions)))

    def _uses(self, rule: Rule) -> Iterator[tuple[Atom, tuple[int, ...], Rule]]:
        """Each premise, with its bound columns and the part of the body that binds them."""
        return ((atom, (), Rule([], [], [])) for atom in rule.premises)

    def _restricted(self, rule: Rule) -> Iterator[Rule]:
        filters = self._filters(rule)
        yield rule.changed(filters=filters) if filters else rule
        for atom, _, before in self._uses(rule):
            table = self._table_of(atom)
            if table and table not in filters:
                yield before.changed(conclusions=[table], filters=filters)


class _DemandByConstants(_Demand):
    def __init__(self, rules: list[Rule], universe: Universe) -> None:
        self._universe = universe
        super().__init__(rules)

    def _uses(self, rule: Rule) -> Iterator[tuple[Atom, tuple[int, ...], Rule]]:
        filters = self._filters(rule)
        before = rule.helper([] if filters or rule.conclusions else seeds(rule, self._universe), [], [])
        bound = variables_of([*filters, *before.guards])
        tables = [guard for guard in rule.guards if isinstance(guard, (Atom, OneOf)) and is_table(guard)]
        tables = [table for table in tables if table not in before.guards]
        premises = list(rule.premises)
        while premises:
            while table := next((table for table in tables if _bound_columns(table.arguments, bound)), None):
                tables.remove(table)
                bound |= variables_of([table])
                before = before.changed(guards=[*before.guards, table])
            atom = max(premises, key=lambda premise: len(_bound_columns(premise.arguments, bound)))
            premises.remove(atom)
            columns = _bound_columns(atom.arguments, bound)
            yield atom, columns, before
            if columns:  # otherwise its variables take all values, and would pass on no restriction
                bound |= variables_of([atom])
                before = before.changed(premises=[*before.premises, atom])


def seeds(rule: Rule, universe: Universe) -> list[Formula]:
    """The smallest table among the guards, if it is so small that its rows are as good as constants."""
    tables = [guard for guard in rule.guards if rule.premises and is_table(guard) and free_variables(guard)]
    few = [table for table in tables if FEW_ROWS * universe.rows_expected([table]) <= len(universe.elements)]
    return [min(few, key=lambda table: universe.rows_expected([table]))] if few else []


def is_demand(predicate: Symbol) -> bool:
    return predicate.name.startswith(DEMAND)


def _bound_columns(arguments: tuple[Term, ...], bound: dict[Variable, None]) -> tuple[int, ...]:
    return tuple([i for i, argument in enumerate(arguments) if not isinstance(argument, str) or argument in bound])
