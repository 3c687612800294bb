"""Terms. A variable is its name and a constant is an integer, so both hash and compare at C speed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from dbd.logic.hints import NamedTuple, NewType, TypeAlias

Constant = NewType("Constant", int)
"""A position in the problem's `Names`."""

Variable: TypeAlias = str
"""A TPTP variable name."""


class Symbol(NamedTuple):
    """A predicate or a function of positive arity. `name` is its TPTP spelling, quoted only if it must be."""

    name: str
    arity: int


class Application(NamedTuple):
    function: Symbol
    arguments: tuple[Term, ...]


Term: TypeAlias = Constant | Variable | Application
Head: TypeAlias = Symbol | Constant
Substitution: TypeAlias = Mapping[Variable, Term]

EQUALITY = Symbol("=", 2)


def subterms(terms: tuple[Term, ...]) -> Iterator[Term]:
    """Every term and all that it contains, left to right, outermost first."""
    pending = list(reversed(terms))
    while pending:
        term = pending.pop()
        yield term
        if isinstance(term, Application):
            pending.extend(reversed(term.arguments))


def term_variables(terms: tuple[Term, ...]) -> dict[Variable, None]:
    """The variables of `terms`, in order of first occurrence."""
    found: dict[Variable, None] = {}
    for term in terms:
        if isinstance(term, str):
            found[term] = None
        elif isinstance(term, Application):
            found.update(term_variables(term.arguments))
    return found


def substitute_terms(terms: tuple[Term, ...], substitution: Substitution) -> tuple[Term, ...]:
    """Apply the substitution once, to all variables at the same time."""
    result: list[Term] = []
    for term in terms:
        if isinstance(term, str):
            term = substitution.get(term, term)
        elif isinstance(term, Application):
            term = Application(term.function, substitute_terms(term.arguments, substitution))
        result.append(term)
    return tuple(result)


def numbered_variables(count: int, stem: str = "X") -> tuple[Variable, ...]:
    return tuple([f"{stem}{number}" for number in range(count)])


def split(term: Constant | Application) -> tuple[Head, tuple[Term, ...]]:
    return (term.function, term.arguments) if isinstance(term, Application) else (term, ())


def applied(head: Head, arguments: tuple[Term, ...]) -> Constant | Application:
    return Application(head, arguments) if isinstance(head, Symbol) else head


def variable_name(variable: Variable) -> str:
    """Without its sort."""
    return variable.partition(":")[0]


def variable_sort(variable: Variable) -> str:
    return variable.partition(":")[2] or "$i"


def typed_variable(name: str, sort: str) -> Variable:
    return name if sort == "$i" else f"{name}:{sort}"
