"""What a typed problem has besides formulas: datatypes, the symbols that TXF needs, and something to minimise."""

from __future__ import annotations

from dbd.analysis.sorts.datatypes import datatype_axioms
from dbd.analysis.sorts.sorting import BOOLEAN, Sorts
from dbd.analysis.sorts.type_check import Typing
from dbd.formats.tptp._lexer import Lexer
from dbd.formats.tptp._statements import StatementReader
from dbd.formats.tptp.decoding import to_utf8
from dbd.logic.arithmetic import DIFFERENCE, INT, INTEGERS, NUMBERS, SUM
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InputError, TptpTypeError
from dbd.logic.formulas import TRUE, equation
from dbd.logic.hints import TYPE_CHECKING
from dbd.logic.problem import CONJECTURE_ROLES, Implied, Problem, Statement, TypedProblem
from dbd.logic.terms import Application, Term

if TYPE_CHECKING:
    from dbd.formats.tptp.extended.elaboration import Elaborator


def typed_problem(problem: Problem, reader: StatementReader, texts: dict[str, bytes]) -> TypedProblem:
    problem.axioms += datatype_axioms(reader.subroles, problem.signature.names)
    typed = TypedProblem(problem, reader.declarations, texts)
    declared = (sort for _, arguments, result, _, _ in reader.declarations for sort in (*arguments, result))
    typed.has_numbers = reader.has_numbers or bool(reader.soft) or any(sort in NUMBERS for sort in declared)
    if reader.soft:
        typed.objective = _total([_penalty(*soft, reader.extension(), typed) for soft in reader.soft])
    if extension := reader.extension(False):
        absorb(typed, extension)
    return typed


def absorb(typed: TypedProblem, extension: Elaborator) -> None:
    typed.axioms = typed.axioms + extension.axioms
    typed.compounds = typed.compounds | extension.compounds
    typed.has_numbers |= extension.has_numbers


def _penalty(statement: Statement, subrole: str, extension: Elaborator, typed: TypedProblem) -> Term:
    import re

    weight, path = re.fullmatch(r"soft(?:\(\+?([1-9][0-9]*)\))?", subrole), statement.path or "<text>"
    if not weight or statement.role in CONJECTURE_ROLES:
        cause = "only an axiom can be soft" if weight else "a weight is a positive integer, as in axiom-soft(3)"
        raise InputError(path, statement.line, 0, cause)
    extension.place = path, statement.line
    return extension.conditional(statement.formula, *map(typed.signature.names.intern, ("0", weight[1] or "1")))


def _total(terms: list[Term]) -> Term:
    middle = len(terms) // 2
    return Application(SUM, (_total(terms[:middle]), _total(terms[middle:]))) if middle else terms[0]


def set_objective(problem: Problem, text: str, is_maximised: bool, deadline: Deadline) -> None:
    """The weights of soft axioms that fail count against the term. The problem must then be translated anew."""
    from dbd.formats.tptp.extended.elaboration import Elaborator
    from dbd.formats.tptp.extended.expressions import parse_whole

    path = "--maximize" if is_maximised else "--minimize"
    typed = problem.typed = problem.typed or TypedProblem(problem, [], {})
    typed.has_numbers, typed.declarations = True, typed.declarations[:]
    lexer, extension = Lexer(to_utf8(text, path), path, 0, deadline), Elaborator(problem.signature, typed.declarations)
    typed.texts = typed.texts | {path: lexer.text}
    expression = parse_whole(lexer, "term")
    term, has_value = extension.closed_term(expression, lexer)
    absorb(typed, extension)
    sort = Sorts(problem.signature.names, typed.declarations).of(term)
    if sort not in (NUMBERS if typed.objective is None else INTEGERS):
        due = "a number" if typed.objective is None else f"of the type {INT}, like the weights of soft axioms"
        raise TptpTypeError(path, 1, 1, f"the term must be {due}, but has the type {sort}")
    typed.axioms.append(Implied("objective", "axiom", equation(term, term), path=path, line=1))  # has it checked
    typed.axioms += [Implied("objective", "axiom", has_value, path=path, line=1)] if has_value != TRUE else []
    if typed.objective is not None:
        term = Application(DIFFERENCE if is_maximised else SUM, (term, typed.objective))
    typed.objective, typed.is_maximised = term, is_maximised


def has_predicates_as_terms(typed: TypedProblem) -> bool:
    predicates = {name for name, _, result, _, _ in typed.declarations if result == BOOLEAN}
    if any(function.name in predicates for function in typed.signature.functions):
        return True
    return any(typed.signature.names.find(name) is not None for name in predicates)


def is_well_typed(problem: Problem, deadline: Deadline) -> bool:
    try:
        return bool(problem.typed and Typing(problem.typed, deadline))
    except TptpTypeError:
        return False
