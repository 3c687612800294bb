from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from dbd.logic._names cimport Key, Names
from dbd.formats.tptp._lexer cimport Lexer, Token


# A formula is parsed into postfix code. An instruction is an operation with one integer, named on the right.
cdef enum Operation:
    CONSTANT  # its place in `names`
    VARIABLE  # its place in `variables`
    APPLY     # the function's place in `symbols`
    ATOM      # the predicate's place in `symbols`
    EQUATION
    DISTINCT  # the number of arguments
    NOT
    AND       # the number of parts; none is $true
    OR        # the number of parts; none is $false
    IMPLIES
    IMPLIED
    IFF
    FORALL    # the number of variables, which precede the body
    EXISTS    # likewise

cdef enum:
    OPERATION_BITS = 5

ctypedef uint32_t Instruction


cdef inline Operation operation_of(Instruction instruction) noexcept:
    return <Operation>(instruction & ((1 << OPERATION_BITS) - 1))


cdef inline int value_of(Instruction instruction) noexcept:
    return instruction >> OPERATION_BITS


cdef struct Frame:  # a bracket or a prefix operator whose end has not been reached
    unsigned char opener      # the token
    unsigned char connective  # the token between the operands of a bracket, once one was seen
    uint32_t count            # operands, or quantified variables

cdef struct Head:  # the outermost token of a term
    Token token
    const char* spelling
    size_t length, offset, arity

cdef struct WaitingName:  # a constant whose instruction is still blank
    Key key
    const char* spelling
    size_t length, place

cdef struct SymbolEntry:
    int arity
    Operation operation
    int homonym  # the previous symbol with the same name, or -1

cdef struct VariableEntry:
    int binders
    bint is_free
    int meaning  # the variable that this name stands for here: itself, or `Name:sort` inside a typed quantifier

cdef struct Binding:
    int variable
    int outer_meaning


cdef class Parser:
    cdef object signature
    cdef Names names, symbol_names, variable_names
    cdef list symbols, variables
    cdef vector[SymbolEntry] symbol_entries
    cdef vector[int] latest_symbol  # for each of `symbol_names`
    cdef vector[VariableEntry] variable_entries
    cdef dict fractions             # the lexer and offset where each rational and real first stood

    cdef Lexer lexer
    cdef vector[Frame] frames
    cdef vector[Head] calls
    cdef vector[Binding] scope
    cdef vector[WaitingName] waiting
    cdef bint clausal
    cdef bint typed  # set by the caller: the formula is TFF
    cdef bint has_numbers  # in some TFF formula so far
    cdef size_t open_negations

    # The result for the latest formula or term.
    cdef vector[Instruction] code
    cdef vector[int] free
    cdef size_t offset, first_free_offset
    cdef object refusal  # an error that waits until the syntax is known to be right

    cdef int begin(self, Lexer lexer) except -1
    cdef int parse_formula(self, Lexer lexer, bint clausal) except -1
    cdef int parse_term(self, Lexer lexer) except -1
