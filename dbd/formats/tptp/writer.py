"""Terms and formulas as TPTP text. Nothing here recurses, so all that can be read can be written."""

from __future__ import annotations

from collections.abc import Sequence

from dbd.logic._names import Names
from dbd.logic.formulas import And, Atom, Distinct, Forall, Formula, Iff, Implies, Not, OneOf, Or
from dbd.logic.terms import EQUALITY, Application, Constant, Term, variable_name


class Verbatim(str):
    """Text that stands where a variable could."""


def format_term(term: Term, names: Names) -> str:
    pieces: list[str] = []
    pending = [term]  # punctuation travels like a variable: both are written as they stand
    while pending:
        term = pending.pop()
        if isinstance(term, str):
            pieces.append(term if type(term) is Verbatim or ":" not in term else variable_name(term))
        elif isinstance(term, Application):
            pieces.append(f"{term.function.name}(")
            pending.append(")")
            for argument in reversed(term.arguments):
                pending += (argument, ",")
            pending.pop()
        else:
            pieces.append(names.spelling(term))
    return "".join(pieces)


def format_formula(formula: Formula, names: Names) -> str:
    """A FOF unit formula, so it can be an operand as it stands. What the reader made reads back equal."""
    pieces: list[str] = []
    pending: list[Formula | str] = [formula]
    while pending:
        item = pending.pop()
        if isinstance(item, str):
            pieces.append(item)
        else:
            pending += reversed(_layout(item, names))
    return "".join(pieces)


def _layout(formula: Formula, names: Names) -> Sequence[Formula | str]:
    """The text of the outermost connective, with its operands in their places."""
    if isinstance(formula, Atom):
        return [_format_atom(formula, names)]
    if isinstance(formula, Not):
        body = formula.body
        if isinstance(body, OneOf) and len(body.rows) == 1:
            body = Atom(EQUALITY, (*body.arguments, Constant(body.rows[0])))
        if isinstance(body, Atom) and body.predicate == EQUALITY:
            return [_format_atom(body, names, " != ")]
        return ["~", body]
    if isinstance(formula, And):
        return _chain(formula.parts, " & ", "$true")
    if isinstance(formula, Or):
        return _chain(formula.parts, " | ", "$false")
    if isinstance(formula, (Implies, Iff)):
        return ["(", formula.left, " => " if isinstance(formula, Implies) else " <=> ", formula.right, ")"]
    if isinstance(formula, OneOf):
        return [_format_table(formula, names)]
    if isinstance(formula, Distinct):
        return [_format_call("$distinct", formula.arguments, names) if formula.arguments else "$true"]
    if not formula.variables:
        return [formula.body]
    return [f"{'!' if isinstance(formula, Forall) else '?'}[{','.join(formula.variables)}]: ", formula.body]


def _chain(parts: Sequence[Formula | str], connective: str, empty: str) -> Sequence[Formula | str]:
    if len(parts) < 2:
        return parts or [empty]
    layout: list[Formula | str] = [connective] * (2 * len(parts) + 1)
    layout[0], layout[1::2], layout[-1] = "(", parts, ")"
    return layout


def _format_call(name: str, arguments: tuple[Term, ...], names: Names) -> str:
    return f"{name}({','.join([format_term(argument, names) for argument in arguments])})" if arguments else name


def _format_atom(atom: Atom, names: Names, equals: str = " = ") -> str:
    if atom.predicate == EQUALITY:
        return equals.join([format_term(side, names) for side in atom.arguments])
    return _format_call(atom.predicate.name, atom.arguments, names)


def _format_table(table: OneOf, names: Names) -> str:
    """One template for all rows, so that no Python runs for a cell."""
    sides = [f"{format_term(argument, names).replace('%', '%%')} = %s" for argument in table.arguments]
    row, count = f"({' & '.join(sides)})" if len(sides) > 1 else sides[0], len(table.rows) // len(sides)
    spellings = {constant: names.spelling(constant) for constant in set(table.rows)}
    text = " | ".join([row] * count) % tuple(map(spellings.__getitem__, table.rows))
    return f"({text})" if count > 1 else text or "$false"
