# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""The types of TFF0 and TXF0. Polymorphic types and tuples are refused at once: their syntax is not known here."""

from dbd.formats.tptp._lexer cimport *

from sys import intern

from dbd.logic.arithmetic import NUMBERS
from dbd.logic.errors import InappropriateError, TptpTypeError

cdef enum:
    MAX_BRACKETS = 100

cdef dict SYNONYMS = {"$iType": "$i", "$oType": "$o"}


cdef str parse_variable_sort(Lexer lexer):
    cdef size_t offset = lexer.start
    return as_sort(lexer, parse_factor(lexer, 0), offset)


cdef tuple parse_typing(Lexer lexer):
    """`name: type`, as the name, the sorts of the arguments, and the result: a sort, `$o` or `$tType`."""
    cdef size_t brackets = 0
    while lexer.token == OPEN:
        brackets += 1
        lexer.advance()
    cdef bint is_object = lexer.token == DISTINCT_OBJECT
    if lexer.token == DOLLAR_WORD:
        raise lexer.error(InappropriateError, lexer.start, f"{lexer.word()[:40]} cannot be declared")
    if lexer.token != WORD and not is_object:
        lexer.unexpected("the symbol to declare")
    name = lexer.word()
    lexer.advance()
    expect(lexer, COLON, "':' and a type")
    cdef size_t offset = lexer.start
    declared = parse_mapping(lexer, parse_factor(lexer, 0), 0)
    if lexer.token == STAR:
        lexer.unexpected("brackets around the types of the arguments, as in (a * b) > c")
    for _ in range(brackets):
        expect(lexer, CLOSE, "')'")
    if is_object and (type(declared) is not str or declared in ("$o", "$tType", *NUMBERS)):
        raise lexer.error(TptpTypeError, offset, "the type of a distinct object must be $i or a declared sort")
    if type(declared) is str:
        return name, (), declared
    if type(declared) is list:
        raise lexer.error(TptpTypeError, offset, "a product of types needs '>' and a result")
    arguments, result = declared
    sorts = tuple([as_sort(lexer, sort, offset) for sort in (arguments if type(arguments) is list else [arguments])])
    return name, sorts, result if result == "$o" else as_sort(lexer, result, offset)


cdef str as_sort(Lexer lexer, declared, size_t offset):
    if declared == "$tType":
        raise lexer.error(InappropriateError, offset, "polymorphic types (TFF1) are not supported")
    if type(declared) is not str:
        raise lexer.error(InappropriateError, offset, "only a sort is supported here, not a compound type")
    return declared


cdef object parse_mapping(Lexer lexer, first, int depth):
    """A type that begins with the factor `first`: a word, a product as a list, or a mapping as a pair."""
    if lexer.token != GREATER:
        return first
    lexer.advance()
    return first, parse_factor(lexer, depth)


cdef object parse_factor(Lexer lexer, int depth):
    cdef list factors = []
    if lexer.token != OPEN:
        return parse_atomic_type(lexer)
    if depth == MAX_BRACKETS:
        raise lexer.error(InappropriateError, lexer.start, f"a type in more than {<int>MAX_BRACKETS} brackets")
    lexer.advance()
    inner = parse_factor(lexer, depth + 1)
    if lexer.token == STAR:
        while True:
            factors += inner if type(inner) is list else [inner]
            if lexer.token != STAR:
                break
            lexer.advance()
            inner = parse_factor(lexer, depth + 1)
        inner = factors
    else:
        inner = parse_mapping(lexer, inner, depth + 1)
    expect(lexer, CLOSE, "')'")
    return inner


cdef str parse_atomic_type(Lexer lexer):
    cdef size_t offset = lexer.start
    if lexer.token == BANG or lexer.token == OPEN_LIST:
        raise lexer.error(InappropriateError, offset, "polymorphic types and tuples are not supported")
    if lexer.token != WORD and lexer.token != DOLLAR_WORD:
        lexer.unexpected("a type")
    word = lexer.word()
    if lexer.token == DOLLAR_WORD:
        word = SYNONYMS.get(word, word)
        if word not in ("$i", "$o", "$tType") and word not in NUMBERS:
            raise lexer.error(InappropriateError, offset, f"{word[:40]}: this type is not supported")
    lexer.advance()
    if lexer.token == OPEN:
        raise lexer.error(InappropriateError, offset, "polymorphic types (TFF1) are not supported")
    return intern(word)
