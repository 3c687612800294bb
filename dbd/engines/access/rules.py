"""Rules whose antecedents are access paths.

The first argument of a literal is its frame. In a path, each frame is a name or a variable that is already bound.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from dbd.analysis.clausify.clause import Clause, Literal, written_literals
from dbd.logic.formulas import And, Forall, Formula, Implies, Or
from dbd.logic.hints import NamedTuple
from dbd.logic.terms import Application, Constant, Substitution, Symbol, Variable, substitute_terms, term_variables

FRAMES = Symbol("$frames", 2)
"""One slot that lists every frame, so that any rule can be given a path."""

ANSWER = Literal(True, Symbol("$answer", 0), ())
"""Concluded where the question of a problem succeeds. In a proof it is the contradiction."""


class Rule(NamedTuple):
    """`clause` is what the rule says in first-order logic, where a proof may be wanted."""

    head: Literal
    path: tuple[Literal, ...]
    clause: Clause | None = None

    @property
    def is_limited(self) -> bool:
        """Whether it never has to go through all frames."""
        return all(literal.predicate != FRAMES for literal in self.path)


def instance(literal: Literal, values: Substitution) -> Literal:
    return Literal(literal.positive, literal.predicate, substitute_terms(literal.arguments, values))


def frame_literal(term: Constant | Variable) -> Literal:
    return Literal(True, FRAMES, (Constant(0), term))


def is_flat(literal: Literal) -> bool:
    return not any(isinstance(argument, Application) for argument in literal.arguments)


def conjoined_literals(formula: Formula) -> list[Literal] | None:
    """The literals, if the formula is a conjunction of function-free ones."""
    literals = written_literals(Or(formula.parts if isinstance(formula, And) else (formula,)))
    return literals if literals is not None and all(map(is_flat, literals)) else None


def written_implication(formula: Formula) -> tuple[list[Literal], list[Literal]] | None:
    """The antecedents and the consequents, if the formula is written as a rule or as facts."""
    while isinstance(formula, Forall):
        formula = formula.body
    body = conjoined_literals(formula.left) if isinstance(formula, Implies) else []
    heads = conjoined_literals(formula.right if isinstance(formula, Implies) else formula)
    return (body, heads) if body is not None and heads else None


def unbound_frame(path: Iterable[Literal], bound: Iterable[Variable]) -> Variable | None:
    """The first variable that keeps the literals from being an access path."""
    known = set(bound)
    for literal in path:
        for variable in term_variables(literal.arguments[:1]):
            if variable not in known:
                return variable
        known.update(term_variables(literal.arguments))
    return None


def if_needed_rule(head: Literal, body: Sequence[Literal], clause: Clause | None = None) -> Rule:
    """Order the body as a path from the head's frame, going through all frames only for what cannot be reached."""
    bound, waiting, path = term_variables(head.arguments[:1]), list(body), []
    while waiting:
        literal = next((literal for literal in waiting if unbound_frame([literal], bound) is None), waiting[0])
        path += [frame_literal(variable) for variable in term_variables(literal.arguments[:1]) if variable not in bound]
        path.append(literal)
        waiting.remove(literal)
        bound |= term_variables(literal.arguments)
    path += [frame_literal(variable) for variable in term_variables(head.arguments) if variable not in bound]
    return Rule(head, tuple(path), clause)
