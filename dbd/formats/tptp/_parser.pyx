# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""From the tokens of one formula to postfix code, without recursion.

The root of an operand is the last instruction. So a conjunction inside a conjunction is flattened, and a double
negation cancelled, by taking one instruction back: constant time, however the brackets lean.
"""

cimport cython
from libc.string cimport memcmp, strlen

from dbd.logic._names cimport intern_bytes, key_of, prefetch
from dbd.formats.tptp._declarations cimport parse_variable_sort
from dbd.formats.tptp._lexer cimport *

from sys import intern

from dbd.formats.tptp.syntax import ExtendedSyntaxError
from dbd.logic.arithmetic import AGGREGATES, ARITIES, NUMBERS
from dbd.logic.terms import Symbol
from dbd.logic.errors import InappropriateError, TptpSyntaxError

cdef enum:
    MAX_ARITY = 10000
    NAMES_PER_BATCH = 32
    MAX_VALUE = (1 << (32 - OPERATION_BITS)) - 1

cdef str DEFINED_WORDS = "outside tff, the only defined words are the formulas $true, $false and $distinct(...)"


@cython.final
cdef class Parser:
    def __cinit__(self, signature):
        self.signature = signature
        self.names = <Names?>signature.names
        self.symbol_names = Names()
        self.variable_names = Names()
        self.symbols = []
        self.variables = []
        self.fractions = {}

    cdef int begin(self, Lexer lexer) except -1:
        cdef int variable
        for variable in self.free:
            self.variable_entries[variable].is_free = False
        while not self.scope.empty():
            unbind(self)
        self.free.clear()
        self.frames.clear()
        self.calls.clear()
        self.waiting.clear()
        self.code.clear()
        self.open_negations = 0
        self.refusal = None
        self.lexer = lexer
        self.offset = lexer.start
        return 0

    cdef int parse_formula(self, Lexer lexer, bint clausal) except -1:
        self.begin(lexer)
        self.clausal = clausal
        self.frames.push_back(Frame(OPEN, END, 0))
        while not self.frames.empty():
            open_frames(self, lexer)
            parse_atomic(self, lexer)
            close_frames(self, lexer)
        return settle_names(self)

    cdef int parse_term(self, Lexer lexer) except -1:
        cdef Head head
        self.begin(lexer)
        parse_head(self, lexer, &head, "a term")
        emit_term(self, &head)
        return settle_names(self)


cdef inline int emit(Parser parser, Operation operation, size_t value) except -1:
    parser.code.push_back(encode(parser, operation, value))
    return 0


cdef inline Instruction encode(Parser parser, Operation operation, size_t value) except 0xFFFFFFFFU:
    if value > MAX_VALUE:
        refuse_size(parser)
    return value << OPERATION_BITS | operation


cdef int refuse_size(Parser parser) except -1:
    cause = f"more than {<int>MAX_VALUE:,} names, or parts of one formula"
    raise parser.lexer.error(InappropriateError, parser.offset, cause)


cdef int refuse(Parser parser, size_t offset, str cause) except -1:
    if parser.refusal is None:
        parser.refusal = (offset, cause)
    return 0


# Connectives and quantifiers


cdef inline int open_frames(Parser parser, Lexer lexer) except -1:
    """Read what precedes the next atomic formula."""
    while True:
        if lexer.token == OPEN or lexer.token == TILDE:
            parser.open_negations += lexer.token == TILDE
            parser.frames.push_back(Frame(lexer.token, END, 0))
            lexer.advance()
        elif lexer.token == BANG or lexer.token == QUESTION_MARK:
            open_quantifier(parser, lexer)
        else:
            return 0


cdef int open_quantifier(Parser parser, Lexer lexer) except -1:
    cdef Frame frame = Frame(lexer.token, END, 0)
    cdef int variable
    if parser.clausal:
        raise lexer.error(TptpSyntaxError, lexer.start, "a clause has no quantifiers; write fof instead of cnf")
    lexer.advance()
    expect(lexer, OPEN_LIST, "'[' after the quantifier")
    while True:
        if lexer.token != UPPER_WORD:
            lexer.unexpected("a variable, which starts with a capital letter")
        variable = intern_variable(parser, lexer.spelling, lexer.length)
        lexer.advance()
        bind(parser, variable, with_sort(parser, lexer, variable) if parser.typed else variable)
        frame.count += 1
        if lexer.token != COMMA:
            break
        lexer.advance()
    expect(lexer, CLOSE_LIST, "',' or ']'")
    parser.frames.push_back(frame)
    return expect(lexer, COLON, "':' after the quantified variables")


cdef int with_sort(Parser parser, Lexer lexer, int variable) except -1:
    """Read the variable's sort, if it has one. Unless that is $i, the sort becomes part of its name."""
    if lexer.token != COLON:
        return variable
    lexer.advance()
    sort = parse_variable_sort(lexer)
    if sort == "$o":
        raise ExtendedSyntaxError
    parser.has_numbers |= sort in NUMBERS
    cdef bytes spelling = f"{parser.variables[variable]}:{sort}".encode()
    return variable if sort == "$i" else intern_variable(parser, spelling, len(spelling))


cdef inline int bind(Parser parser, int variable, int meaning) except -1:
    cdef VariableEntry* entry = &parser.variable_entries[variable]
    parser.scope.push_back(Binding(variable, entry.meaning))
    entry.binders += 1
    entry.meaning = meaning
    return emit(parser, VARIABLE, meaning)


cdef inline void unbind(Parser parser) noexcept:
    cdef Binding binding = parser.scope.back()
    parser.variable_entries[binding.variable].binders -= 1
    parser.variable_entries[binding.variable].meaning = binding.outer_meaning
    parser.scope.pop_back()


cdef inline int close_frames(Parser parser, Lexer lexer) except -1:
    """An operand has ended: close all that ends with it, and read the connective before the next one, if any."""
    cdef Frame* frame
    while not parser.frames.empty():
        frame = &parser.frames[parser.frames.size() - 1]
        if frame.opener == TILDE:
            parser.open_negations -= 1
            negate(parser)
        elif frame.opener != OPEN:
            close_quantifier(parser, frame)
        elif lexer.token >= AMPERSAND:
            check_connective(parser, lexer, frame)
            frame.connective = lexer.token
            count_operand(parser, frame)
            return lexer.advance()
        else:
            if frame.connective != END:
                count_operand(parser, frame)
                emit_connective(parser, frame)
            if parser.frames.size() > 1:
                expect(lexer, CLOSE, "a connective or ')'")
        parser.frames.pop_back()
    return 0


cdef int close_quantifier(Parser parser, Frame* frame) except -1:
    for _ in range(frame.count):
        unbind(parser)
    return emit(parser, FORALL if frame.opener == BANG else EXISTS, frame.count)


cdef inline int check_connective(Parser parser, Lexer lexer, Frame* frame) except -1:
    if parser.clausal and (lexer.token != BAR or parser.open_negations):
        raise lexer.error(TptpSyntaxError, lexer.start, "a clause is literals joined by '|'; write fof instead of cnf")
    if frame.connective != END and (lexer.token != frame.connective or lexer.token > BAR):
        cause = "brackets are needed here: connectives have no precedence, and only '&' or '|' may be repeated"
        raise lexer.error(TptpSyntaxError, lexer.start, cause)
    return 0


cdef inline Operation operation_for(unsigned char connective) noexcept:
    if connective == AMPERSAND or connective == NAND:
        return AND
    if connective == BAR or connective == NOR:
        return OR
    return IMPLIES if connective == ARROW else IMPLIED if connective == BACK_ARROW else IFF


cdef inline void count_operand(Parser parser, Frame* frame) noexcept:
    cdef Operation operation = operation_for(frame.connective)
    cdef size_t count = 1
    if (operation == AND or operation == OR) and operation_of(parser.code.back()) == operation:
        count = value_of(parser.code.back())
        parser.code.pop_back()
    frame.count = min(frame.count + count, <size_t>MAX_VALUE + 1)


cdef inline int emit_connective(Parser parser, Frame* frame) except -1:
    if frame.count != 1:
        emit(parser, operation_for(frame.connective), frame.count)
    return negate(parser) if frame.connective >= XOR else 0


cdef inline int negate(Parser parser) except -1:
    cdef Instruction root = parser.code.back()
    if root != NOT and root != AND and root != OR:
        return emit(parser, NOT, 0)
    parser.code.pop_back()
    return 0 if root == NOT else emit(parser, OR if root == AND else AND, 0)


# Atoms and terms


cdef inline int parse_atomic(Parser parser, Lexer lexer) except -1:
    cdef Head head
    cdef Token relation
    parse_head(parser, lexer, &head, "a formula")
    relation = lexer.token
    if relation == EQUALS or relation == NOT_EQUALS:
        emit_term(parser, &head)
        lexer.advance()
        parse_head(parser, lexer, &head, "a term")
        emit_term(parser, &head)
        emit(parser, EQUATION, 0)
        return emit(parser, NOT, 0) if relation == NOT_EQUALS else 0
    if head.token == WORD:
        return emit(parser, ATOM, intern_symbol(parser, &head, ATOM))
    if head.token == DOLLAR_WORD:
        return emit_defined_atom(parser, &head)
    kind = "variable" if head.token == UPPER_WORD else "constant"
    return lexer.unexpected(f"'=' or '!=' after the {kind} {spelling_of(&head)[:40]}")


cdef int emit_defined_atom(Parser parser, Head* head) except -1:
    if head.arity and is_spelled(head, "$distinct"):
        return emit(parser, DISTINCT, head.arity)
    if not head.arity and (is_spelled(head, "$true") or is_spelled(head, "$false")):
        return emit(parser, AND if is_spelled(head, "$true") else OR, 0)
    return emit(parser, ATOM, intern_symbol(parser, head, ATOM)) if parser.typed else refuse_defined(parser, head)


cdef int refuse_defined(Parser parser, Head* head) except -1:
    if parser.refusal is None:
        refuse(parser, head.offset, f"{spelling_of(head)[:40]} is not supported here: {DEFINED_WORDS}")
    return emit(parser, EQUATION, 0)  # holds the place; refused code is never run


cdef inline int parse_head(Parser parser, Lexer lexer, Head* head, str expected) except -1:
    """Read a term and emit its arguments. Only the caller can tell whether `head` is a function or a predicate."""
    while True:
        if not WORD <= lexer.token <= FRACTION:
            lexer.unexpected(expected if parser.calls.empty() else "a term")
        if lexer.token != WORD and parser.typed:
            check_typed_head(parser, lexer)
        head[0] = Head(lexer.token, lexer.spelling, lexer.length, lexer.start, 0)
        lexer.advance()
        if lexer.token == OPEN and head.token <= DOLLAR_WORD:
            if parser.calls.size() >= MAX_DEPTH:
                raise lexer.error(InappropriateError, head.offset, f"nesting deeper than {<int>MAX_DEPTH:,} levels")
            parser.calls.push_back(head[0])
            lexer.advance()
            continue
        while True:
            if parser.calls.empty():
                return 0
            emit_term(parser, head)
            parser.calls[parser.calls.size() - 1].arity += 1
            if lexer.token == COMMA:
                lexer.advance()
                break
            expect(lexer, CLOSE, "',' or ')'")
            head[0] = parser.calls.back()
            parser.calls.pop_back()


cdef int check_typed_head(Parser parser, Lexer lexer) except -1:
    """Hand over at once, since `$ite` and `$let` go on in a syntax that is not known here."""
    if lexer.token == INTEGER or lexer.token == FRACTION:
        parser.has_numbers = True
    elif lexer.token == DOLLAR_WORD:
        if lexer.word() in ARITIES:
            parser.has_numbers = True
        elif lexer.word() in ("$ite", "$let", *AGGREGATES):
            raise ExtendedSyntaxError
        elif lexer.word() not in ("$true", "$false", "$distinct"):
            raise lexer.error(InappropriateError, lexer.start, f"{lexer.word()[:40]} is not supported")
        elif not parser.calls.empty():
            raise ExtendedSyntaxError
    return 0


cdef inline int emit_term(Parser parser, Head* head) except -1:
    if head.token == UPPER_WORD:
        return emit_variable(parser, head)
    if head.token == DOLLAR_WORD and not parser.typed:
        return refuse_defined(parser, head)
    if head.token == DOLLAR_WORD and not head.arity:
        raise ExtendedSyntaxError
    if head.arity:
        return emit(parser, APPLY, intern_symbol(parser, head, APPLY))
    if head.token == FRACTION:
        return emit_fraction(parser, head)
    if head.token == INTEGER and (head.spelling[0] == c'+' or is_spelled(head, "-0")):
        head.spelling += 1
        head.length -= 1
    return emit_constant(parser, head)


cdef inline int emit_constant(Parser parser, Head* head) except -1:
    """Names are looked up in batches, so that their cache misses overlap: one at a time, they took half the time."""
    cdef Key key = key_of(head.spelling, head.length)
    prefetch(parser.names, key)
    parser.waiting.push_back(WaitingName(key, head.spelling, head.length, parser.code.size()))
    emit(parser, CONSTANT, 0)
    return settle_names(parser) if parser.waiting.size() == NAMES_PER_BATCH else 0


cdef int settle_names(Parser parser) except -1:
    cdef WaitingName* name
    cdef int constant
    cdef size_t at
    for at in range(parser.waiting.size()):
        name = &parser.waiting[at]
        constant = parser.names.intern_key(name.key, name.spelling, name.length)
        parser.code[name.place] = encode(parser, CONSTANT, constant)
    parser.waiting.clear()
    return 0


cdef inline int emit_variable(Parser parser, Head* head) except -1:
    cdef int variable = intern_variable(parser, head.spelling, head.length)
    cdef VariableEntry* entry = &parser.variable_entries[variable]
    if not entry.binders and not entry.is_free:
        if parser.free.empty():
            parser.first_free_offset = head.offset
        parser.free.push_back(variable)
        entry.is_free = True
    return emit(parser, VARIABLE, entry.meaning)


cdef int emit_fraction(Parser parser, Head* head) except -1:
    from dbd.formats.tptp.numerals import canonical_fraction

    try:
        spelling = canonical_fraction(spelling_of(head))
    except OverflowError as fault:
        refuse(parser, head.offset, str(fault))
        return emit(parser, CONSTANT, 0)
    settle_names(parser)
    parser.fractions.setdefault(spelling, (parser.lexer, head.offset))
    return emit(parser, CONSTANT, parser.names.intern(spelling))


# Tables of symbols and variables


cdef inline bint is_spelled(Head* head, const char* spelling) noexcept:
    return head.length == strlen(spelling) and memcmp(head.spelling, spelling, head.length) == 0


cdef str spelling_of(Head* head):
    return head.spelling[:head.length].decode()


cdef inline int intern_variable(Parser parser, const char* spelling, size_t length) except -1:
    cdef size_t variable = intern_bytes(parser.variable_names, spelling, length)
    if variable == parser.variable_entries.size():
        parser.variables.append(intern(spelling[:length].decode()))
        parser.variable_entries.push_back(VariableEntry(0, False, variable))
    return variable


cdef int intern_symbol(Parser parser, Head* head, Operation operation) except -1:
    cdef size_t name = intern_bytes(parser.symbol_names, head.spelling, head.length)
    if name == parser.latest_symbol.size():
        parser.latest_symbol.push_back(-1)
    cdef int number = parser.latest_symbol[name]
    while number >= 0:
        if <size_t>parser.symbol_entries[number].arity == head.arity:
            if parser.symbol_entries[number].operation == operation:
                return number
        number = parser.symbol_entries[number].homonym
    if head.arity > MAX_ARITY:
        return refuse(parser, head.offset, f"a symbol with more than {<int>MAX_ARITY:,} arguments")
    symbol = tuple.__new__(Symbol, (spelling_of(head), head.arity))
    (parser.signature.predicates if operation == ATOM else parser.signature.functions)[symbol] = None
    parser.symbols.append(symbol)
    parser.symbol_entries.push_back(SymbolEntry(head.arity, operation, parser.latest_symbol[name]))
    parser.latest_symbol[name] = parser.symbol_entries.size() - 1
    return parser.latest_symbol[name]
