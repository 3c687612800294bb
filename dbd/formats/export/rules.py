"""The complete part as safe, nonrecursive rules with negation, which every target can say.

They are the rules that the datalog engine would run, with `element` joined for each variable that no table binds.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from dbd.datalog.goals import Argument, Goal, Source
from dbd.datalog.strata import strong_components
from dbd.datalog.views import View
from dbd.formats.export.part import CompletePart
from dbd.logic.formulas import Exists, Forall, Formula, OneOf, Rows
from dbd.logic.terms import Variable
from dbd.logic.words import unquote

HOLDS, ANSWER, COUNTEREXAMPLE, ELEMENT = "holds", "answer", "counterexample", "element"

# Words that clingo, Souffle or the preprocessor of Souffle would not take for the name of a relation.
KEYWORDS = """
    as autoinc band bnot bor brie bshl bshr bshru btree btree_delete bxor cat choice contains count debug_delta default
    eqrel false fold inline input land linux lnot lor lxor magic match max mean min nil no_inline no_magic not ord
    output overridable printsize range recursive_iteration_cnt stateful strlen substr sum to_float to_number to_string
    to_unsigned true unix
"""


class Literal(NamedTuple):
    """Without a `relation` it says that its two arguments differ."""

    relation: str | None
    arguments: tuple[Argument, ...]
    positive: bool


class Rule(NamedTuple):
    """The positive literals come first, and bind every variable."""

    head: tuple[Argument, ...]
    body: list[Literal]


class Relation(NamedTuple):
    """It holds of the `rows` if it has them, and otherwise of what the `rules` derive."""

    name: str
    columns: list[str]
    rows: Rows | None
    rules: list[Rule]


class Identifiers:
    """Words that differ even when case is ignored, as it is in SQL."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = set(taken)
        self._counts: Counter[str] = Counter()

    def fresh(self, text: str) -> str:
        word = stem = re.sub(r"[^A-Za-z0-9_]", "_", text)
        while word.lower() in self._taken:
            self._counts[stem] += 1
            word = f"{stem}_{self._counts[stem]}"
        self._taken.add(word.lower())
        return word


class RuleProgram:
    """Each of `relations` comes after those that it uses. `outputs` are those that answer the query."""

    def __init__(self, part: CompletePart) -> None:
        self.values = part.values
        self._theory = theory = part.theory
        self._identifiers = Identifiers([HOLDS, ANSWER, COUNTEREXAMPLE, ELEMENT, *KEYWORDS.split()])
        self._names: dict[Source, str] = {}
        self._needs_elements = False
        wanted = self._name_symbols()
        outputs = [] if part.query is None else self._query_views(part.query)
        needs: dict[Source, list[Source]] = {}
        pending: list[Source] = [*wanted, *outputs]
        for source in pending:
            if source not in needs:
                bodies = source.bodies if isinstance(source, View) else []
                needs[source] = [goal.source for body in bodies for goal in body if goal.source]
                pending += needs[source]
        relations = {source: self._relation(source, source in outputs) for (source,) in strong_components(needs)}
        self.relations = [Relation(ELEMENT, ["c1"], theory.names, [])] if self._needs_elements else []
        self.relations += relations.values()
        self.outputs = [relations[view] for view in outputs]

    def _name_symbols(self) -> list[Source]:
        """Returns the sources of the complete predicates. One that holds of nearly everything is its complement."""
        theory, complete = self._theory, []
        for function, table in theory.program.functions.items():
            self._name(table, unquote(function.name))
        for predicate, (variables, body) in theory.program.definitions.items():
            source: Source
            if isinstance(body, OneOf) and body.arguments == variables:
                source, positive = theory.program.table(body.rows, len(variables)), True
            else:
                source, positive = theory.database.translator.predicate_view(predicate)
            self._name(source, unquote(predicate.name) if positive else f"not_{unquote(predicate.name)}")
            if theory.is_complete_for(predicate):
                complete.append(source)
        return complete

    def _query_views(self, query: Formula) -> list[View]:
        database = self._theory.database
        views = {HOLDS: View(database.planner, (), lambda: database.translator.bodies(query))}
        if isinstance(query, (Exists, Forall)):
            kind, matrix = type(query), query.body
            variables = dict.fromkeys(query.variables)
            while isinstance(matrix, kind) and variables.keys().isdisjoint(matrix.variables):
                variables, matrix = variables | dict.fromkeys(matrix.variables), matrix.body
            found = View(database.planner, tuple(variables), lambda: database.translator.bodies(matrix, kind is Exists))
            # The truth value is read from the instances, so that the other engine does the work once.
            views[HOLDS] = View(database.planner, (), lambda: [[Goal(any_found, (), kind is Exists)]])
            any_found = View(database.planner, (), lambda: [[Goal(found, found.variables)]])
            views[ANSWER if kind is Exists else COUNTEREXAMPLE] = found
        self._names.update({view: name for name, view in views.items()})
        return list(views.values())

    def _name(self, source: Source, text: str = "") -> str:
        if source not in self._names:
            text = text or ("part" if isinstance(source, View) else "listed")
            is_plain = re.match(r"[a-z]", text) and not text.lower().startswith("sqlite")
            self._names[source] = self._identifiers.fresh(text if is_plain else f"p_{text}")
        return self._names[source]

    def _relation(self, source: Source, is_output: bool) -> Relation:
        columns = [f"c{number + 1}" for number in range(source.relation.arity)]
        if not isinstance(source, View):
            return Relation(self._name(source), columns, source.relation.rows(), [])
        rules = [rule for body in source.bodies if (rule := self._rule(source.variables, body))]
        if is_output:
            columns = list(map(Identifiers().fresh, source.variables))
        return Relation(self._name(source), columns, None, rules)

    def _rule(self, head: tuple[Variable, ...], goals: list[Goal]) -> Rule | None:
        """None if the equations of the body cannot hold."""
        unifier = _Unifier()
        if not all(unifier.unify(*goal.arguments) for goal in goals if goal.source is None and goal.positive):
            return None
        body = []
        for goal in sorted(goals, key=lambda goal: not goal.positive):
            arguments = unifier.apply(goal.arguments)
            if goal.source is not None:
                body.append(Literal(self._name(goal.source), arguments, goal.positive))
            elif not goal.positive and arguments[0] == arguments[1]:
                return None
            elif not goal.positive and any(isinstance(argument, str) for argument in arguments):
                body.append(Literal(None, arguments, False))
        row, positive = unifier.apply(head), [literal for literal in body if literal.positive]
        bound = {argument for literal in positive for argument in literal.arguments}
        used = dict.fromkeys([*row, *(argument for literal in body for argument in literal.arguments)])
        ranges = [Literal(ELEMENT, (term,), True) for term in used if isinstance(term, str) and term not in bound]
        self._needs_elements |= bool(ranges)
        return Rule(row, [*positive, *ranges, *body[len(positive) :]])


class _Unifier:
    """It also renames the variables, to X1, X2, ..."""

    def __init__(self) -> None:
        self._links: dict[Argument, Argument] = {}
        self._renamed: dict[Variable, Variable] = {}

    def _root(self, argument: Argument) -> Argument:
        while argument in self._links:
            argument = self._links[argument]
        return argument

    def unify(self, left: Argument, right: Argument) -> bool:
        left, right = sorted((self._root(left), self._root(right)), key=lambda side: not isinstance(side, str))
        if left != right and isinstance(left, str):
            self._links[left] = right
        return left == right or isinstance(left, str)

    def apply(self, arguments: tuple[Argument, ...]) -> tuple[Argument, ...]:
        renamed, roots = self._renamed, map(self._root, arguments)
        return tuple([renamed.setdefault(r, f"X{len(renamed) + 1}") if isinstance(r, str) else r for r in roots])
