"""A plain reader: the grammar's parse tree turned into formulas, with a constant written as `Name(spelling)`."""

import re
from collections import Counter
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from lark import Transformer_NonRecursive, v_args

from dbd.formats.tptp.syntax import FormulaData, GeneralFunction
from dbd.logic.formulas import (
    FALSE,
    TRUE,
    And,
    Atom,
    Distinct,
    Exists,
    Forall,
    Iff,
    Implies,
    Not,
    OneOf,
    Or,
    equation,
    negate,
)
from dbd.logic.terms import EQUALITY, Application, Symbol
from dbd.logic.traversal import children, leaves, with_children
from tptp_grammar import load_parser

UNSUPPORTED = Symbol("$unsupported", 0)


class Name(NamedTuple):
    spelling: str


class Parsed(NamedTuple):
    name: str
    role: str
    language: str
    formula: object
    source: object
    useful_info: list


def read_with_grammar(text):
    """The statements of `text`; a clause is left open. Raises `lark.UnexpectedInput`."""
    return _ToFormulas().transform(load_parser().parse(text))


def _spell_number(text):
    if "/" in text:
        return "{}/{}".format(*Fraction(text).as_integer_ratio())
    if re.fullmatch(r"[+-]?\d+", text):
        return str(int(text))
    value = Decimal(text).normalize() + 0
    if abs(value.adjusted()) > 18:
        return "$long"
    return re.sub(r"^(-?\d+)$", r"\1.0", f"{value.normalize():f}")


def _join(kind, parts):
    flat = [inner for part in parts for inner in (part.parts if isinstance(part, kind) else [part])]
    return flat[0] if len(flat) == 1 else kind(tuple(flat))


def _as_row(formula):
    row = {}
    for part in formula.parts if isinstance(formula, And) else [formula]:
        if not isinstance(part, Atom) or part.predicate != EQUALITY:
            return {}
        variable, constant = sorted(part.arguments, key=lambda term: not isinstance(term, str))
        if not isinstance(variable, str) or not isinstance(constant, Name) or variable in row:
            return {}
        row[variable] = constant
    return row


def _with_tables(formula):
    if not isinstance(formula, Or):
        return (
            with_children(formula, [_with_tables(child) for child in children(formula)])
            if children(formula)
            else formula
        )
    rows = [_as_row(part) for part in formula.parts]
    sizes = Counter(frozenset(row) for row in rows)
    parts, tables = [], {}
    for part, row in zip(formula.parts, rows, strict=True):
        key = frozenset(row)
        if not row or sizes[key] == 1:
            parts.append(_with_tables(part))
            continue
        if key not in tables:
            tables[key] = OneOf(tuple(row), [])
            parts.append(tables[key])
        tables[key].rows.extend(row[variable] for variable in tables[key].arguments)
    return parts[0] if len(parts) == 1 else Or(tuple(parts))


@v_args(inline=True)
class _ToFormulas(Transformer_NonRecursive):
    def tptp_file(self, *items):
        return list(items)

    fof_arguments = fof_variable_list = general_terms = annotations = tptp_file

    def fof_annotated(self, name, role, formula, annotations, language="fof"):
        source, useful_info = annotations or (None, None)
        return Parsed(str(name), role, language, _with_tables(formula), source, useful_info or [])

    def cnf_annotated(self, *parts):
        return self.fof_annotated(*parts, "cnf")

    def formula_role(self, word, _subrole):
        return str(word)

    def fof_binary_nonassoc(self, left, connective, right):
        return {
            "=>": Implies(left, right),
            "<=": Implies(right, left),
            "<=>": Iff(left, right),
            "<~>": Not(Iff(left, right)),
            "~|": negate(_join(Or, [left, right])),
            "~&": negate(_join(And, [left, right])),
        }[connective]

    def fof_or_formula(self, *parts):
        return _join(Or, parts)

    def fof_and_formula(self, *parts):
        return _join(And, parts)

    def fof_unary_formula(self, body):
        return negate(body)

    cnf_disjunction = fof_or_formula
    cnf_negation = fof_unary_formula

    def fof_quantified_formula(self, quantifier, variables, body):
        return (Forall if quantifier == "!" else Exists)(tuple(dict.fromkeys(variables)), body)

    def fof_plain_atomic_formula(self, term):
        return Atom(Symbol(term.spelling, 0), ()) if isinstance(term, Name) else Atom(*term)

    def fof_defined_plain_formula(self, term):
        if isinstance(term, Name):
            return {"$true": TRUE, "$false": FALSE}.get(term.spelling, Atom(UNSUPPORTED, ()))
        return Distinct(term.arguments) if term.function.name == "$distinct" else Atom(UNSUPPORTED, ())

    def fof_defined_infix_formula(self, left, right):
        return equation(left, right)

    def fof_infix_unary(self, left, right):
        return Not(equation(left, right))

    def fof_plain_term(self, word, arguments):
        return Application(Symbol(str(word), len(arguments)), tuple(arguments)) if arguments else Name(str(word))

    fof_defined_plain_term = fof_plain_term

    def defined_term(self, token):
        return Name(_spell_number(token) if token.type == "NUMBER" else str(token))

    def variable(self, token):
        return str(token)

    def atomic_word(self, token):
        if token.startswith("`"):
            return f"'{token[1:]}'"
        return token[1:-1] if re.fullmatch(r"'[a-z]\w*'", token, re.ASCII) else str(token)

    def general_pair(self, left, right):
        return GeneralFunction(":", [left, right])

    def general_function(self, word, arguments):
        return GeneralFunction(word, arguments)

    def general_list(self, terms):
        return terms or []

    def formula_data(self, keyword, value):
        return FormulaData(keyword[1:], value if keyword == "$fot" else _with_tables(value))


def spelled(item, names):
    """A term, formula or general term of the compiled reader, with `Name`s in place of integers."""
    if isinstance(item, int):
        return Name(names.spelling(item))
    if item is None or isinstance(item, (str, Symbol)):
        return item
    if isinstance(item, Application):
        return Application(item.function, spelled(item.arguments, names))
    if isinstance(item, tuple):
        return tuple(spelled(part, names) for part in item)
    if hasattr(item, "__match_args__"):
        return type(item)(*[spelled(getattr(item, field), names) for field in item.__match_args__])
    return [spelled(part, names) for part in item]


def terms_of(formula):
    pending = [term for leaf in leaves(formula) for term in [*leaf.arguments, *getattr(leaf, "rows", [])]]
    while pending:
        yield (term := pending.pop())
        pending += term.arguments if isinstance(term, Application) else ()
