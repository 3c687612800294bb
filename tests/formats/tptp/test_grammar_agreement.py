"""The compiled reader accepts what the grammar accepts, and makes the same of it."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest
from lark import UnexpectedInput
from reference_reader import UNSUPPORTED, Name, Parsed, read_with_grammar, spelled, terms_of
from tptp_texts import TextMaker

from dbd.formats.tptp.reader import parse_annotated, parse_problem
from dbd.logic.errors import InappropriateError, InputError, ProblemError, TptpSyntaxError
from dbd.logic.formulas import And, Atom, Forall, Not, equation
from dbd.logic.signature import Signature
from dbd.logic.terms import EQUALITY, Application
from dbd.logic.traversal import free_variables, leaves
from tptp_grammar import load_parser

AXIOM_ROLES = {"axiom", "hypothesis", "definition", "assumption", "lemma", "theorem", "corollary", "plain"}
ROLES = AXIOM_ROLES | {"conjecture", "question", "negated_conjecture"}


def closed(statement):
    """A clause's variables are compared as a set: `=` and `<=` leave their order open."""
    free = free_variables(statement.formula)
    return Forall(tuple(sorted(free)), statement.formula) if free else statement.formula


def read_formula(statement, names):
    formula = spelled(statement.formula, names)
    if statement.language == "cnf" and isinstance(formula, Forall):
        return Forall(tuple(sorted(formula.variables)), formula.body)
    return formula


def as_fact(unit):
    atom = unit.body if isinstance(unit, Not) else unit
    if not isinstance(atom, Atom) or not atom.arguments:
        return None
    if atom.predicate == EQUALITY and atom is unit:
        call, value = sorted(atom.arguments, key=lambda term: not isinstance(term, Application))
        is_fact = isinstance(call, Application) and all(isinstance(term, Name) for term in (*call.arguments, value))
        return equation(call, value) if is_fact else None
    return unit if all(isinstance(term, Name) for term in atom.arguments) else None


def facts_of(statement):
    units = statement.formula.parts if isinstance(statement.formula, And) else [statement.formula]
    facts = [as_fact(unit) for unit in units]
    return facts if statement.role in AXIOM_ROLES and None not in facts else []


def constants_of(statements):
    return {term.spelling for s in statements for term in terms_of(s.formula) if isinstance(term, Name)}


def functions_of(statements):
    return {term.function for s in statements for term in terms_of(s.formula) if isinstance(term, Application)}


def predicates_of(statements):
    atoms = [leaf for s in statements for leaf in leaves(s.formula) if isinstance(leaf, Atom)]
    return {atom.predicate for atom in atoms} - {EQUALITY}


def refusal_of(statement):
    words = constants_of([statement]) | {symbol.name for symbol in functions_of([statement])}
    if UNSUPPORTED in predicates_of([statement]) or any(word.startswith("$") for word in words):
        return InappropriateError
    if statement.role not in ROLES or (statement.language == "fof" and free_variables(statement.formula)):
        return InputError
    numbers = [word for word in constants_of([statement]) if word[0] in "-0123456789"]
    return InappropriateError if len(set(map(Fraction, numbers))) < len(numbers) else None


def check_problem(text, expected):
    problem = parse_problem(text)
    signature, names = problem.signature, problem.signature.names
    plain = [statement for statement in expected if not facts_of(statement)]
    plain.sort(key=lambda statement: statement.role in ("conjecture", "question"))
    assert [(s.name, s.role, s.language, read_formula(s, names)) for s in problem.axioms + problem.conjectures] == [
        (s.name, s.role, s.language, closed(s)) for s in plain
    ]
    assert Counter(
        (spelled(fact, names), facts.origin(row).name, spelled(facts.origin(row).formula, names))
        for facts in problem.facts
        for row, fact in enumerate(facts.instances())
    ) == Counter((fact, s.name, s.formula) for s in expected for fact in facts_of(s))
    assert len({facts.pattern for facts in problem.facts}) == len(problem.facts)
    assert {names.spelling(constant) for constant in range(len(names))} == constants_of(expected)
    assert (set(signature.predicates), set(signature.functions)) == (predicates_of(expected), functions_of(expected))


@pytest.mark.parametrize("seed", range(4))
def test_valid_text_gives_the_same_problem_and_annotations(seed):
    maker = TextMaker(Random(seed))
    for _ in range(150):
        text = maker.some(maker.statement, "\n", most=4)
        expected = read_with_grammar(text)
        check_problem(text, expected)
        signature = Signature()
        names = signature.names
        assert [
            Parsed(s.name, s.role, s.language, read_formula(s, names), *spelled((s.source, s.useful_info), names))
            for s in parse_annotated(text, signature)
        ] == [s._replace(formula=closed(s)) for s in expected], text


def error_of(text):
    try:
        parse_problem(text)
    except ProblemError as error:
        return error
    return None


def is_grammatical(text):
    try:
        load_parser().parse(text)
    except UnexpectedInput:
        return False
    return True


def check_rejection(text, error, unsupported):
    """A syntax error is due, unless the reader met an `unsupported` form, or a faulty statement, before it."""
    assert error, text
    if not isinstance(error, TptpSyntaxError) and unsupported not in error.cause:
        assert any(is_grammatical(text[: end + 1]) for end in range(len(text)) if text[end] == "."), text


@pytest.mark.parametrize("seed", range(4))
def test_damaged_text_is_accepted_or_refused_alike(seed):
    maker = TextMaker(Random(seed))
    outcomes = Counter()
    for _ in range(1200):
        text = maker.damage(maker.statement())
        error = error_of(text)
        outcomes[type(error)] += 1
        try:
            expected = read_with_grammar(text)
        except UnexpectedInput:
            check_rejection(text, error, "sequent")
            continue
        if "$long" not in constants_of(expected):
            assert (error and type(error)) == next(filter(None, map(refusal_of, expected)), None), text
            if error is None:
                check_problem(text, expected)
    assert outcomes.keys() == {type(None), TptpSyntaxError, InputError, InappropriateError}


@pytest.mark.parametrize("seed", range(2))
def test_damaged_includes_are_syntax_errors_alike(seed):
    maker = TextMaker(Random(seed))
    for _ in range(400):
        selection = maker.random.choice(["", ",*", ",all", ",[a,'b',3]"])
        text = maker.damage(f"include('no such file'{selection}).")
        error = error_of(text)
        if is_grammatical(text):
            assert not isinstance(error, TptpSyntaxError), text
        else:
            check_rejection(text, error, "name space")
