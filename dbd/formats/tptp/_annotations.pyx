# distutils: language = c++
# cython: language_level=3, boundscheck=False, auto_pickle=False
"""General terms, the stuff of annotations, parsed without recursion."""

from dbd.formats.tptp._builder cimport Builder
from dbd.formats.tptp._lexer cimport *

from dbd.logic.errors import InappropriateError
from dbd.formats.tptp.syntax import FormulaData, GeneralFunction

cdef str PAIR = ":"


cdef object parse_general_term(Lexer lexer, Parser parser, bint is_wanted):
    """Read one general term. Unless it `is_wanted`, its formula data are checked for syntax and not built."""
    cdef list unfinished = []  # the name and the arguments so far of each enclosing term; a list has no name
    cdef list arguments
    while True:
        if len(unfinished) > MAX_DEPTH:
            raise lexer.error(InappropriateError, lexer.start, f"nesting deeper than {<int>MAX_DEPTH:,} levels")
        term = open_term(lexer, parser, is_wanted, unfinished)
        while term is not None:
            if lexer.token == COLON and type(term) is not list:
                unfinished.append((PAIR, [term]))
                lexer.advance()
                break
            if not unfinished:
                return term
            name, arguments = unfinished[-1]
            arguments.append(term)
            if name is not PAIR:
                if lexer.token == COMMA:
                    lexer.advance()
                    break
                if name is None:
                    expect(lexer, CLOSE_LIST, "',' or ']'")
                else:
                    expect(lexer, CLOSE, "',' or ')'")
            elif lexer.token == COLON:
                lexer.unexpected("no ':' after a list")
            unfinished.pop()
            term = arguments if name is None else GeneralFunction(name, arguments)


cdef object open_term(Lexer lexer, Parser parser, bint is_wanted, list unfinished):
    """The next term if it has no general terms inside; otherwise None, and it joins `unfinished`."""
    cdef Token token = lexer.token
    if token == DOLLAR_WORD:
        return parse_formula_data(lexer, parser, is_wanted)
    if token == OPEN_LIST:
        lexer.advance()
        if lexer.token == CLOSE_LIST:
            lexer.advance()
            return []
        unfinished.append((None, []))
        return None
    if not WORD <= token <= FRACTION:
        lexer.unexpected("an annotation")
    word = lexer.word()
    lexer.advance()
    if token != WORD or lexer.token != OPEN:
        return word
    lexer.advance()
    unfinished.append((word, []))
    return None


cdef object parse_formula_data(Lexer lexer, Parser parser, bint is_wanted):
    language = lexer.word()[1:]
    if language in ("thf", "tff"):
        raise lexer.error(InappropriateError, lexer.start, f"{language.upper()} is not supported")
    if language not in ("fof", "cnf", "fot"):
        lexer.unexpected("an annotation")
    lexer.advance()
    expect(lexer, OPEN, "'('")
    if language == "fot":
        parser.parse_term(lexer)
    else:
        parser.parse_formula(lexer, language == "cnf")
    expect(lexer, CLOSE, "')'")
    return FormulaData(language, Builder().build(parser) if is_wanted else None)
