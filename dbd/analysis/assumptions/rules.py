"""Reading axioms as rules. The head is where the author put it: `~q => p` is a rule for p, and none for q."""

from __future__ import annotations

from collections.abc import Container, Iterator
from itertools import product

from dbd.logic.errors import InappropriateError
from dbd.logic.formulas import And, Atom, Exists, Forall, Formula, Iff, Implies, Not, Or, conjoin, negate
from dbd.logic.problem import Statement
from dbd.logic.terms import EQUALITY, Symbol, Variable
from dbd.logic.traversal import Vocabulary, children, free_variables, fresh_variable, substitute


class Rule:
    """`head` holds if `body` does; free variables are universal. If it `is_definition`, it is half of a `<=>`."""

    __slots__ = ("body", "head", "is_definition", "statement")

    def __init__(self, head: Atom, body: Formula, statement: Statement) -> None:
        self.head = head
        self.body = body
        self.statement = statement
        self.is_definition = False


class Reading:
    """The rules of a statement. It `says_more` if they are not equivalent to it.

    `undetermined` has the predicates that it asserts in a disjunction or of an unnamed element.
    """

    def __init__(self, statement: Statement) -> None:
        self.statement = statement
        self.rules: list[Rule] = []
        self.says_more = False
        self.undetermined: dict[Symbol, None] = {}
        self._read(statement.formula, [])

    def _read(self, formula: Formula, conditions: list[Formula]) -> None:
        if _is_head(formula):
            assert isinstance(formula, Atom)
            self.rules.append(Rule(formula, conjoin(conditions), self.statement))
        elif isinstance(formula, Forall):
            taken = {variable for condition in conditions for variable in free_variables(condition)}
            self._read(opened(formula, taken), conditions)
        elif isinstance(formula, And):
            for part in formula.parts:
                self._read(part, conditions)
        elif isinstance(formula, Implies):
            self._read(formula.right, [*conditions, formula.left])
        elif isinstance(formula, Or) and len(heads := [part for part in formula.parts if _may_conclude(part)]) == 1:
            self._read(heads[0], conditions + [negate(part) for part in formula.parts if part is not heads[0]])
        else:
            self.says_more = True
            if isinstance(formula, Iff):
                self._read_definition(formula, conditions)
            else:
                self.undetermined.update(dict.fromkeys(_asserted(formula, True)))

    def _read_definition(self, formula: Iff, conditions: list[Formula]) -> None:
        for head, body in (formula.left, formula.right), (formula.right, formula.left):
            if _is_head(head):
                self._read(head, [*conditions, body])
                self.rules[-1].is_definition = True
                return


def opened(formula: Forall | Exists, taken: set[Variable]) -> Formula:
    """The body, with the quantified variables renamed to avoid `taken`, which they then join."""
    avoided = {*taken, *formula.variables, *free_variables(formula)}
    renaming = {}
    for variable in formula.variables:
        renaming[variable] = fresh_variable(variable, avoided) if variable in taken else variable
        avoided.add(renaming[variable])
    taken.update(renaming.values())
    return substitute(formula.body, renaming)


def _is_head(formula: Formula) -> bool:
    return isinstance(formula, Atom) and formula.predicate != EQUALITY


def _may_conclude(disjunct: Formula) -> bool:
    return not isinstance(disjunct, Not) and any(_asserted(disjunct, True))


def _asserted(formula: Formula, positive: bool) -> Iterator[Symbol]:
    """The predicates that occur positively."""
    if isinstance(formula, Atom) and positive and formula.predicate != EQUALITY:
        yield formula.predicate
    for position, child in enumerate(children(formula)):
        flips = isinstance(formula, Not) or (isinstance(formula, Implies) and position == 0)
        if isinstance(formula, Iff):
            yield from Vocabulary([child]).predicates
        else:
            yield from _asserted(child, positive != flips)


def alternatives(
    body: Formula, taken: set[Variable], recursive: Container[Symbol], rule: Rule
) -> Iterator[list[Formula]]:
    """Conjunctions whose disjunction is the body, in which each recursive atom is a conjunct."""
    inside = [predicate for predicate in Vocabulary([body]).predicates if predicate in recursive]
    if not inside or isinstance(body, Atom):
        yield [body]
    elif isinstance(body, Or):
        for part in body.parts:
            yield from alternatives(part, taken, recursive, rule)
    elif isinstance(body, And):
        for choice in product(*[alternatives(part, taken, recursive, rule) for part in body.parts]):
            yield [conjunct for parts in choice for conjunct in parts]
    elif isinstance(body, Exists):
        yield from alternatives(opened(body, taken), taken, recursive, rule)
    else:
        cause = f"{inside[0].name} stands under a negation or a universal quantifier, so the rules are not stratified"
        raise refusal(rule.head.predicate, rule.statement, cause)


def refusal(predicate: Symbol, statement: Statement, cause: str) -> InappropriateError:
    cause = f"cannot compute the least fixpoint of {predicate.name}: {cause}"
    return InappropriateError(statement.path or "<text>", statement.line, 0, cause)
