"""A query, read apart from the theory so that it leaves no trace there."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from dbd.analysis.question import Question, question_of
from dbd.formats.tptp._lexer import Lexer
from dbd.formats.tptp._statements import StatementReader
from dbd.formats.tptp.decoding import to_utf8
from dbd.formats.tptp.reader import parse_formula
from dbd.logic.deadline import Deadline
from dbd.logic.errors import InputError, ProblemError
from dbd.logic.formulas import Exists, Forall, Formula
from dbd.logic.normal_forms import without_tables
from dbd.logic.problem import Statement
from dbd.logic.signature import Signature
from dbd.logic.terms import Constant, Term, Variable
from dbd.logic.traversal import free_variables, replace_constants, substitute

PATH = "<formula>"


class Form:
    """What queries that differ only in their constants share.

    `formula` has the variables `inputs` in place of the constants, and then of the variables that are given values.
    """

    def __init__(self, formula: Formula, signature: Signature, given: Sequence[Variable], is_question: bool) -> None:
        free = free_variables(formula)
        if unused := [variable for variable in given if variable not in free]:
            raise InputError(PATH, 0, 0, f"a value is given for {unused[0]}, which is not a free variable")
        unbound = tuple([variable for variable in free if variable not in given])
        if unbound and not is_question:
            raise InputError(PATH, 0, 0, f"the variable {unbound[0]} is not bound, and no value is given for it")
        constants = {Constant(c): f"Input'{c}" for c in range(len(signature.names))}
        self.inputs = (*constants.values(), *given)
        self.formula = replace_constants(without_tables(Exists(unbound, formula) if unbound else formula), constants)
        self.predicates = signature.predicates
        self.functions = signature.functions

    def instance(self, values: Sequence[Term]) -> Formula:
        return substitute(self.formula, dict(zip(self.inputs, values, strict=True)))


def parse_query(text: str, given: Sequence[Variable], is_typed: bool) -> tuple[Formula, Signature]:
    """The formula, over a signature of its own. A typed one may have no free variables but those given."""
    signature = Signature()
    if not is_typed:
        return parse_formula(text, signature, allow_free=True), signature
    binder = f"![{','.join(given)}]: " if given else ""
    lexer = Lexer(to_utf8(f"tff(query,conjecture,{binder}(\n{text}\n)).", PATH), PATH, 0, Deadline())
    reader = StatementReader(signature)
    try:
        statement, more = reader.read_next(lexer), reader.read_next(lexer)
    except ProblemError as error:
        raise type(error)(PATH, max(error.line - 1, 0), error.column, error.cause) from None
    if more or not isinstance(statement, Statement):
        raise InputError(PATH, 0, 0, "expected one formula")
    formula = statement.formula
    return formula.body if given and isinstance(formula, Forall) else formula, signature


def cell_spellings(where: Mapping[Variable, object]) -> list[str]:
    """The distinct objects that stand for the values, as for the cells of a table."""
    for variable, value in where.items():
        if not isinstance(value, (str, int)) or isinstance(value, bool):
            raise TypeError(f"the value of {variable} must be a string or an integer, not {type(value).__name__}")
    return ['"' + str(value).replace("\\", "\\\\").replace('"', '\\"') + '"' for value in where.values()]


def query_statement(query: Formula) -> Statement:
    return Statement("query", "conjecture", query, path=PATH)


def question_in(formula: Formula) -> Question:
    question = question_of([Statement("query", "question", formula)], True)
    if question is None:
        raise InputError(PATH, 0, 0, "to have answers, a query must have free variables or begin with ?[...]")
    return question
