"""Walking formulas: what occurs in them, and substitution."""

from __future__ import annotations

from array import array
from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence

from dbd.logic.formulas import And, Atom, Distinct, Exists, Forall, Formula, Iff, Implies, Leaf, Not, OneOf, Or
from dbd.logic.terms import (
    EQUALITY,
    Application,
    Constant,
    Head,
    Substitution,
    Symbol,
    Term,
    Variable,
    substitute_terms,
    subterms,
    term_variables,
)

LEAVES = (Atom, OneOf, Distinct)


def children(formula: Formula) -> tuple[Formula, ...]:
    if isinstance(formula, LEAVES):
        return ()
    if isinstance(formula, (And, Or)):
        return formula.parts
    if isinstance(formula, (Implies, Iff)):
        return formula.left, formula.right
    return (formula.body,)


def with_children(formula: Formula, parts: Sequence[Formula]) -> Formula:
    """The same connective over other children."""
    if isinstance(formula, LEAVES):
        return formula
    if isinstance(formula, (And, Or)):
        return type(formula)(tuple(parts))
    if isinstance(formula, (Implies, Iff)):
        return type(formula)(parts[0], parts[1])
    if isinstance(formula, Not):
        return Not(parts[0])
    return type(formula)(formula.variables, parts[0])


def with_arguments(leaf: Leaf, arguments: tuple[Term, ...]) -> Leaf:
    if isinstance(leaf, Atom):
        return Atom(leaf.predicate, arguments)
    return OneOf(arguments, leaf.rows) if isinstance(leaf, OneOf) else Distinct(arguments)


def replace_atoms(formula: Formula, replacement: Callable[[Atom], Formula]) -> Formula:
    """Put a formula in place of each atom. It may have no free variable that the atom has not."""
    if isinstance(formula, Atom):
        return replacement(formula)
    return with_children(formula, [replace_atoms(child, replacement) for child in children(formula)])


def with_value(formula: Formula, atom: Atom, value: Formula) -> Formula:
    return replace_atoms(formula, lambda other: value if other == atom else other)


def replace_constants(formula: Formula, replacements: Mapping[Constant, Term]) -> Formula:
    """Replace constants outside the rows of tables. The formula may bind no variable of a replacement."""

    def replaced(term: Term) -> Term:
        if isinstance(term, Application):
            return Application(term.function, tuple([replaced(argument) for argument in term.arguments]))
        return term if isinstance(term, str) else replacements.get(term, term)

    return replace_terms(formula, replaced)


def permuted(formula: Formula, images: Mapping[Constant, Constant]) -> Formula:
    """Replace constants by constants, in the rows of tables too."""
    if isinstance(formula, OneOf) and not images.keys().isdisjoint(formula.rows):
        formula = OneOf(formula.arguments, array("i", [images.get(Constant(cell), cell) for cell in formula.rows]))
    if isinstance(formula, LEAVES):
        return replace_constants(formula, images)
    return with_children(formula, [permuted(child, images) for child in children(formula)])


def replace_terms(formula: Formula, replacement: Callable[[Term], Term]) -> Formula:
    """Replace each argument of each leaf. A replacement may have no variable that the argument has not."""
    if isinstance(formula, LEAVES):
        return with_arguments(formula, tuple(map(replacement, formula.arguments)))
    return with_children(formula, [replace_terms(child, replacement) for child in children(formula)])


def leaves(formula: Formula) -> Iterator[Leaf]:
    """The atomic subformulas, left to right."""
    pending = [formula]
    while pending:
        formula = pending.pop()
        if isinstance(formula, LEAVES):
            yield formula
        else:
            pending.extend(reversed(children(formula)))


class Vocabulary:
    """The symbols of some formulas, in order of occurrence. The constants of tables stay in their arrays."""

    __slots__ = ("constants", "equations", "functions", "predicates", "size", "tables")

    def __init__(self, formulas: Iterable[Formula]) -> None:
        self.predicates: dict[Symbol, None] = {}
        self.functions: dict[Symbol, None] = {}
        self.constants: dict[Constant, None] = {}
        self.tables: list[OneOf] = []
        self.size = 0  # leaves and their arguments
        self.equations = 0
        for formula in formulas:
            for leaf in leaves(formula):
                self._add(leaf)
        self.predicates.pop(EQUALITY, None)

    @property
    def heads(self) -> list[Head]:
        return [*self.predicates, *self.functions, *self.constants]

    def _add(self, leaf: Leaf) -> None:
        self.size += 1 + len(leaf.arguments)
        if isinstance(leaf, Atom):
            self.predicates[leaf.predicate] = None
            self.equations += leaf.predicate == EQUALITY
        elif isinstance(leaf, OneOf):
            self.tables.append(leaf)
        else:
            self.equations += len(leaf.arguments)
        for argument in leaf.arguments:
            if not isinstance(argument, str):
                for term in subterms((argument,)):
                    if isinstance(term, Application):
                        self.functions[term.function] = None
                    elif not isinstance(term, str):
                        self.constants[term] = None


def free_variables(formula: Formula) -> tuple[Variable, ...]:
    """The free variables in order of first occurrence. Each node remembers its answer."""
    free: tuple[Variable, ...] | None = getattr(formula, "free", None)
    if free is not None:
        return free
    if isinstance(formula, LEAVES):
        free = tuple(term_variables(formula.arguments))
    elif isinstance(formula, (Forall, Exists)):
        bound = set(formula.variables)
        free = tuple([variable for variable in free_variables(formula.body) if variable not in bound])
    else:
        free = tuple({variable: None for child in children(formula) for variable in free_variables(child)})
    formula.free = free
    return free


def quantify(kind: type[Forall] | type[Exists], variables: Iterable[Variable], body: Formula) -> Formula:
    """Bind those of `variables` that are free in `body`, merging with a like quantifier at its top."""
    free = set(free_variables(body))
    used = tuple([variable for variable in dict.fromkeys(variables) if variable in free])
    if not used:
        return body
    if isinstance(body, (Forall, Exists)) and isinstance(body, kind):
        return kind(used + body.variables, body.body)
    return kind(used, body)


def universal_closure(formula: Formula) -> Formula:
    return quantify(Forall, free_variables(formula), formula)


def fresh_variable(stem: Variable, taken: Container[Variable]) -> Variable:
    """`stem`, with a number appended if that is needed to avoid `taken`. A sort stays at the end."""
    candidate, number = stem, 0
    while candidate in taken:
        number += 1
        name, colon, sort = stem.partition(":")
        candidate = f"{name}_{'t' if colon else ''}{number}{colon}{sort}"
    return candidate


def substitute(formula: Formula, substitution: Substitution) -> Formula:
    """Replace free variables, renaming bound ones that would capture a variable of a replacement."""
    if isinstance(formula, LEAVES):
        return with_arguments(formula, substitute_terms(formula.arguments, substitution))
    active = {v: substitution[v] for v in free_variables(formula) if substitution.get(v, v) != v}
    if not active:
        return formula
    if not isinstance(formula, (Forall, Exists)):
        return with_children(formula, [substitute(child, active) for child in children(formula)])
    incoming = term_variables(tuple(active.values()))
    variables = list(formula.variables)
    for position, variable in enumerate(formula.variables):
        if variable in incoming:
            taken = {*incoming, *variables, *free_variables(formula.body)}
            active[variable] = variables[position] = fresh_variable(variable, taken)
    return type(formula)(tuple(variables), substitute(formula.body, active))
