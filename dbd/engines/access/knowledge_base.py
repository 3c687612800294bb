"""Tell and ask, in TPTP syntax."""

from __future__ import annotations

from dbd.analysis.clausify.clause import Literal
from dbd.analysis.task import Task
from dbd.engines.access.rules import Rule, conjoined_literals, unbound_frame, written_implication
from dbd.engines.access.search import Search
from dbd.engines.access.translation import Translation
from dbd.formats.tptp.reader import parse_formula, parse_problem
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InputError
from dbd.logic.formulas import Formula
from dbd.logic.terms import term_variables


class AccessKnowledgeBase:
    """Facts and rules in access-limited logic. What one question derives stays, and can let a later one succeed.

    It starts with the axioms of a TPTP text. Each method takes a FOF formula in which variables may be free, and
    raises a `ProblemError` if that is not of the form it needs.
    """

    def __init__(self, text: str | bytes = "", path: str = "<text>") -> None:
        problem = parse_problem(text, path)
        problem.refuse_numbers("AccessKnowledgeBase")
        problem.conjectures = []
        for axiom in problem.axioms:
            axiom.role = "axiom"
        self._signature = problem.signature
        self._network = Translation(Task(problem, Deadline())).network
        self._network.settle()

    @property
    def height(self) -> int:
        """The number of assumptions in force."""
        return self._network.height

    @property
    def lookups(self) -> int:
        """The slots and facts read so far."""
        return self._network.lookups

    @property
    def is_contradictory(self) -> bool:
        """Whether a fact and its negation have been derived without any assumption."""
        return self._network.contradiction is not None

    def tell(self, text: str, *, if_added: bool = False) -> None:
        """Add ground literals, or a rule `path => literals`.

        The rule runs when its conclusion is asked for; with `if_added`, when a fact matches its first literal.
        """
        implication = written_implication(self._parse(text))
        if implication is None:
            raise _error("expected literals, or an implication between literals, without function symbols")
        body, heads = implication
        are_ground = not body and not any(term_variables(head.arguments) for head in heads)
        is_forward = if_added or are_ground
        for rule in [_checked_rule(head, body, is_forward) for head in heads]:
            (self._network.add_if_added if is_forward else self._network.add_if_needed)(rule)
        self._network.settle()

    def ask(self, text: str) -> list[dict[str, str]]:
        """The names for the variables of an access path that are known to make it true; `[{}]` is a plain yes."""
        path = conjoined_literals(self._parse(text))
        if path is None:
            raise _error("expected a conjunction of literals without function symbols")
        _check_path(path, [])
        spelling = self._signature.names.spelling
        return [
            {variable: spelling(name) for variable, name in values.items() if isinstance(name, int)}
            for values in self._network.query(path)
        ]

    def assume(self, text: str) -> None:
        """Suppose a ground literal. When that leads to a contradiction it is retracted, and its negation is added."""
        self._network.assume(self._fact(text))

    def retract(self) -> None:
        """Drop the last assumption, with all that was told or derived since."""
        if not self.height:
            raise IndexError("there is no assumption to retract")
        self._network.retract()

    def prove(self, text: str, depth: int) -> int | None:
        """The least nesting of assumptions, up to `depth`, that gives a ground literal or a contradiction; or None."""
        goal = self._fact(text)
        search = Search(self._network, goal, [goal.negated()])
        return search.depth if search.prove(depth) else None

    def _parse(self, text: str) -> Formula:
        return parse_formula(text, self._signature, allow_free=True)

    def _fact(self, text: str) -> Literal:
        literals = conjoined_literals(self._parse(text))
        if literals is None or len(literals) != 1 or term_variables(literals[0].arguments):
            raise _error("expected one literal without variables or function symbols")
        return literals[0]


def _checked_rule(head: Literal, body: list[Literal], if_added: bool) -> Rule:
    given = term_variables(body[0].arguments if if_added and body else () if if_added else head.arguments[:1])
    _check_path(body, list(given))
    for variable in term_variables(head.arguments):
        if variable not in given and all(variable not in literal.arguments for literal in body):
            raise _error(f"{variable} is in the conclusion, but the antecedent gives it no value")
    return Rule(head, tuple(body))


def _check_path(path: list[Literal], bound: list[str]) -> None:
    if variable := unbound_frame(path, bound):
        raise _error(f"not an access path: {variable} is a first argument before it has a value")


def _error(cause: str) -> InputError:
    return InputError("<formula>", 0, 0, cause)
