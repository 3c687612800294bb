"""Complete theory resolution (CTR): replace a clause by what the tables leave of it.

       L1 | ... | Ln | Rest
    --------------------------   for each s that gives the variables and the unknown terms t of the Li such names
    Rest s | t s != name | ...   that the theory makes every Li false

One join finds all s. It takes the negative complete literals, which confine their arguments to the names, and each
positive one or equation whose arguments are so confined. Any other positive complete literal goes by cases:

                          p(t, u) | Rest
    ----------------------------------------------------------   where a1, ..., an are the names in
    t = a1 | ... | t = an | Rest     t != ai | p(ai, u) | Rest   the first column of p

In the theory, each premise is equivalent to its conclusions, which are smaller; so it is not kept. A clause that
also has a literal of an incomplete predicate may instead stay as it is and make inferences on that: its complete
literals are smaller, and wait as a constraint.

Source: Hinrichs and Genesereth, Extensional Reasoning (2007), Definition 5, for the join without unknowns.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence

from dbd.analysis.clausify.clause import Literal
from dbd.analysis.definitions.theory import CompleteTheory
from dbd.datalog.database import Query
from dbd.logic.derivation import Step, theory_step
from dbd.logic.formulas import Atom, Formula, Implies, Not, OneOf, Row, conjoin, each_row
from dbd.logic.hints import TypeAlias
from dbd.logic.terms import EQUALITY, Term, Variable, numbered_variables, substitute_terms, term_variables
from dbd.logic.traversal import universal_closure

_Shape: TypeAlias = tuple[tuple[Literal, ...], tuple[Variable, ...]]


class Tables:
    """Asks the theory for the ways to make literals false. Questions that differ only in names share a plan."""

    def __init__(self, theory: CompleteTheory) -> None:
        self.theory = theory
        self._queries: dict[_Shape, Query] = {}

    def is_name(self, term: Term) -> bool:
        return isinstance(term, int) and self.theory.is_name(term)

    def falsifying(self, literals: Sequence[Literal], outputs: tuple[Variable, ...], limit: int | None) -> list[Row]:
        """The first values of `outputs`. The arguments of the literals are names and variables."""
        inputs: dict[int, Variable] = {}
        shape = tuple(
            [
                literal._replace(arguments=tuple([_as_input(term, inputs) for term in literal.arguments]))
                for literal in literals
            ]
        )
        query = self._queries.get((shape, outputs))
        if query is None:
            formula = conjoin(literal.negated().formula for literal in shape)
            query = self._queries[shape, outputs] = self.theory.query(formula, tuple(inputs.values()), outputs)
        if not outputs:
            return [()] if query.holds(tuple(inputs)) else []
        return list(each_row(query.rows(tuple(inputs), limit), len(outputs)))


class Join:
    """The first rule on one clause: each row of `outputs`, put into `template`, makes a conclusion.

    `literals` are the Li, with a variable for each unknown term. If `names_only`, every variable is confined.
    """

    def __init__(self, tables: Tables, clause: list[Literal], names_only: bool) -> None:
        self._tables = tables
        is_complete = tables.theory.is_complete_for
        confined: dict[Term, Term] = {}
        for positive, predicate, arguments in clause:
            for term in arguments:
                if isinstance(term, str):
                    if names_only or (not positive and is_complete(predicate)):
                        confined[term] = term
                elif not positive and is_complete(predicate) and not tables.is_name(term):
                    confined.setdefault(term, f"U{len(confined)}")
        self.literals: list[Literal] = []
        self.template: list[Literal] = []
        for literal in clause:
            joinable = is_complete(literal.predicate) or literal.predicate == EQUALITY
            if joinable and all(term in confined or tables.is_name(term) for term in literal.arguments):
                self.literals.append(literal._replace(arguments=tuple([confined.get(t, t) for t in literal.arguments])))
            else:
                self.template.append(literal)
        self.template += [Literal(False, EQUALITY, pair) for pair in confined.items() if pair[0] != pair[1]]
        joined = _variables(self.literals)
        self.outputs = tuple([variable for variable in _variables(self.template) if variable in joined])

    def rows(self, limit: int) -> list[Row]:
        return self._tables.falsifying(self.literals, self.outputs, limit)

    def lemmas(self, row: Row) -> list[Step]:
        """The ground facts of the theory on which the conclusion for `row` rests."""
        literals = _instances(self.literals, self.outputs, row)
        hidden = tuple(_variables(literals))
        literals = _instances(literals, hidden, self._tables.falsifying(literals, hidden, 1)[0])
        facts = [literal.negated() for literal in dict.fromkeys(literals)]
        return [theory_step(fact.formula) for fact in facts if not (fact.positive and fact.predicate == EQUALITY)]


class Cases:
    """The second rule, on a positive complete literal of a clause. `alternatives` is its first conclusion.

    Each row of `outputs`, put into `template`, makes one of the others.
    """

    outputs = ("U",)

    def __init__(self, tables: Tables, clause: list[Literal], literal: Literal) -> None:
        arguments = literal.arguments
        open_positions = [position for position, term in enumerate(arguments) if not tables.is_name(term)]
        position = min(open_positions, key=lambda position: isinstance(arguments[position], str))
        variables = numbered_variables(len(arguments), "V")
        pattern = tuple([variables[i] if i in open_positions else term for i, term in enumerate(arguments)])
        self._atom = Atom(literal.predicate, pattern)
        self._column = variables[position]
        self.values = tables.falsifying([Literal(False, literal.predicate, pattern)], (self._column,), None)
        self._is_settled = len(open_positions) == 1
        rest = [other for other in clause if other != literal]
        term = arguments[position]
        self.alternatives = [*rest, *[Literal(True, EQUALITY, (term, name)) for (name,) in self.values]]
        narrowed = literal._replace(arguments=(*arguments[:position], "U", *arguments[position + 1 :]))
        self.template = [*rest, Literal(False, EQUALITY, (term, "U")), narrowed]

    def rows(self, limit: int) -> list[Row]:
        return [] if self._is_settled else self.values[:limit]

    def lemmas(self, row: Row) -> list[Step]:
        """For `alternatives`, whose row is empty, the extension of the column. The others need only the premise."""
        if row:
            return []
        column = OneOf((self._column,), array("i", [name for (name,) in self.values]))
        sentence: Formula = Implies(self._atom, column) if self.values else Not(self._atom)
        return [theory_step(universal_closure(sentence))]


def _as_input(term: Term, inputs: dict[int, Variable]) -> Term:
    return inputs.setdefault(term, f"N{len(inputs)}") if isinstance(term, int) else term


def _variables(literals: list[Literal]) -> dict[Variable, None]:
    return term_variables(tuple([term for literal in literals for term in literal.arguments]))


def _instances(literals: list[Literal], variables: tuple[Variable, ...], row: Row) -> list[Literal]:
    values = dict(zip(variables, row, strict=True))
    return [literal._replace(arguments=substitute_terms(literal.arguments, values)) for literal in literals]
