# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""The outer loop of the reader: annotated formulas and include directives."""

cimport cython
from libc.string cimport memcmp, strlen

from dbd.formats.tptp._alike cimport AlikeFacts
from dbd.formats.tptp._annotations cimport parse_general_term
from dbd.formats.tptp._builder cimport Builder
from dbd.formats.tptp._declarations cimport parse_typing
from dbd.formats.tptp._facts cimport FactCollector
from dbd.formats.tptp._lexer cimport *
from dbd.formats.tptp._parser cimport Parser

from dbd.logic.formulas import Forall
from dbd.logic.problem import CONJECTURE_ROLES, Statement
from dbd.logic.signature import Signature
from dbd.logic.errors import InappropriateError, InputError, TptpSyntaxError
from dbd.formats.tptp.syntax import Annotated, ExtendedSyntaxError, Include
from dbd.logic.words import unquote

cdef str AXIOM = "axiom"
cdef frozenset AXIOM_ROLES = frozenset(
    [AXIOM, "hypothesis", "definition", "assumption", "lemma", "theorem", "corollary", "plain"]
)
cdef frozenset PROBLEM_ROLES = AXIOM_ROLES | {"negated_conjecture", "unknown", *CONJECTURE_ROLES}


@cython.final
cdef class StatementReader:
    cdef Parser parser        # for the formulas that are kept
    cdef Parser data_parser   # for formula data in their annotations
    cdef Parser scrap_parser  # for text that must leave no trace in the signature
    cdef Builder builder
    cdef FactCollector collector
    cdef AlikeFacts alike
    cdef bint is_annotating
    cdef readonly bint has_types
    cdef readonly list declarations, subroles, soft
    cdef public bint is_extended
    cdef object signature, _extension

    # The statement at hand.
    cdef size_t offset, role_offset
    cdef bint is_clause, is_typed
    cdef const char* name
    cdef size_t name_length
    cdef str role, subrole
    cdef object source, useful_info
    cdef object expression    # if the reader of TXF made it

    def __cinit__(self, signature, *, bint bulk=False, bint annotated=False):
        self.parser = Parser(signature)
        self.data_parser = Parser(signature)
        self.data_parser.fractions = self.parser.fractions
        self.scrap_parser = Parser(Signature())
        self.builder = Builder()
        self.collector = FactCollector(self.parser) if bulk else None
        self.alike = AlikeFacts(self.collector) if bulk else None
        self.is_annotating = annotated
        self.declarations = []
        self.subroles = []
        self.soft = []
        self.signature = signature

    @property
    def has_numbers(self):
        return self.parser.has_numbers

    def extension(self, bint create=True):
        if self._extension is None and create:
            from dbd.formats.tptp.extended.elaboration import Elaborator

            self._extension = Elaborator(self.signature, self.declarations)
        return self._extension

    @property
    def fractions(self):
        return self.parser.fractions

    def take_facts(self):
        return [] if self.collector is None else self.collector.take_batches()

    def read_formula(self, Lexer lexer not None, bint allow_free):
        lexer.advance()
        self.parser.parse_formula(lexer, False)
        expect(lexer, END, "a connective or the end of the formula")
        if not allow_free:
            self.check_closed(lexer)
        return self.builder.build(self.parser)

    def read_next(self, Lexer lexer not None, keeps=None):
        while True:
            lexer.advance()
            self.offset = lexer.start
            if lexer.token == END:
                return None
            self.is_clause = is_keyword(lexer, "cnf")
            self.is_typed = False
            if not self.is_clause and not is_keyword(lexer, "fof"):
                if not is_keyword(lexer, "tff"):
                    return parse_include(lexer)
                self.is_typed = self.has_types = True
            if self.parse_statement(lexer, keeps):
                self.check_statement(lexer)
                if self.subrole is not None and self.subrole.partition("(")[0] == "soft" and not self.is_annotating:
                    self.soft.append((self.build_statement(lexer), self.subrole))
                    continue
                if not self.collect_facts(lexer):
                    return self.build_statement(lexer)
                if keeps is None and self.source is None and not self.is_typed:
                    self.alike.follow(lexer, self.offset)

    cdef bint parse_statement(self, Lexer lexer, keeps) except -1:
        """Read up to the final period. Return whether the statement is a formula, and is kept."""
        lexer.advance()
        expect(lexer, OPEN, "'('")
        check_name(lexer)
        self.name, self.name_length = lexer.spelling, lexer.length
        cdef bint is_kept = keeps is None or keeps(lexer.word(), self.offset)
        lexer.advance()
        expect(lexer, COMMA, "',' after the name")
        self.parse_role(lexer)
        expect(lexer, COMMA, "',' after the role")
        if lexer.token == OPEN_LIST and not self.is_clause:
            raise lexer.error(InappropriateError, lexer.start, "sequents are not supported")
        if self.is_typed and self.role == "type":
            declaration = parse_typing(lexer) + (lexer.path, lexer.line_at(self.offset))
            if is_kept:
                if "$o" in declaration[1]:
                    self.is_extended, declaration = True, self.extension().with_truth_values(declaration)
                self.declarations.append(declaration)
                if self.subrole is not None:
                    self.subroles.append((self.subrole, declaration))
            is_kept = False
        else:
            self.parse_body(lexer, self.parser if is_kept else self.scrap_parser)
        self.source = self.useful_info = None
        if lexer.token == COMMA:
            self.parse_annotations(lexer, is_kept and self.is_annotating)
        expect_ending(lexer, "a connective, ',' or ')'" if self.source is None else "')'")
        return is_kept

    cdef int parse_body(self, Lexer lexer, Parser parser) except -1:
        cdef size_t start = lexer.start
        self.expression = fault = None
        if not (self.is_typed and self.is_extended):
            parser.typed = self.is_typed
            try:
                parser.parse_formula(lexer, self.is_clause)
                if not self.is_typed or (lexer.token != EQUALS and lexer.token != NOT_EQUALS):
                    return 0
            except ExtendedSyntaxError:
                pass
            except TptpSyntaxError as error:
                if not self.is_typed:
                    raise
                fault = error
            finally:
                parser.typed = False
        from dbd.formats.tptp.extended.expressions import parse_expression

        lexer.advance_to(start)
        parser.begin(lexer)
        self.expression = parse_expression(lexer, fault)
        return 0

    cdef int parse_role(self, Lexer lexer) except -1:
        if not is_bare_word(lexer):
            lexer.unexpected("a role, such as axiom or conjecture")
        self.role = AXIOM if is_keyword(lexer, "axiom") else lexer.word()
        self.role_offset = lexer.start
        self.subrole = None
        lexer.advance()
        if lexer.data[lexer.start] == c'-':
            lexer.end = lexer.start + 1  # even if a digit follows, this is no sign
            lexer.advance()
            start = lexer.start
            if self.is_annotating:
                skip_term(lexer)  # that of an interpretation may name types, which no general term can
            else:
                parse_general_term(lexer, self.scrap_parser, False)
            self.subrole = text_since(lexer, start)
        return 0

    cdef int parse_annotations(self, Lexer lexer, bint is_wanted) except -1:
        cdef Parser parser = self.data_parser if is_wanted else self.scrap_parser
        lexer.advance()
        self.source = parse_general_term(lexer, parser, is_wanted)
        if lexer.token == COMMA:
            lexer.advance()
            if lexer.token != OPEN_LIST:
                lexer.unexpected("a list of useful information")
            self.useful_info = parse_general_term(lexer, parser, is_wanted)
        return 0

    cdef int check_statement(self, Lexer lexer) except -1:
        if self.parser.refusal is not None:
            raise lexer.error(InappropriateError, *self.parser.refusal)
        if self.role is not AXIOM and not self.is_annotating and self.role not in PROBLEM_ROLES:
            cause = f"a formula with the role '{self.role[:40]}' can be neither assumed nor proved"
            raise lexer.error(InputError, self.role_offset, f"{cause}; use a role such as axiom or conjecture")
        return 0 if self.is_clause else self.check_closed(lexer)

    cdef int check_closed(self, Lexer lexer) except -1:
        if self.parser.free.empty():
            return 0
        variable = self.parser.variables[self.parser.free[0]][:40]
        cause = f"the variable {variable} is not bound; a quantifier reaches over one atom or one pair of brackets"
        raise lexer.error(InputError, self.parser.first_free_offset, cause)

    cdef bint collect_facts(self, Lexer lexer) except -1:
        if self.expression is not None:
            return False
        if self.collector is None or (self.role is not AXIOM and self.role not in AXIOM_ROLES):
            return False
        return self.collector.collect(lexer.base + self.offset)

    cdef object build_statement(self, Lexer lexer):
        if self.expression is None:
            formula = self.builder.build(self.parser)
        else:
            formula = self.extension().sentence(self.expression, lexer, lexer.line_at(self.offset))
        if not self.parser.free.empty():
            formula = Forall(tuple([self.parser.variables[variable] for variable in self.parser.free]), formula)
        name = self.name[:self.name_length].decode()
        language = "cnf" if self.is_clause else "tff" if self.is_typed else "fof"
        kind = Annotated if self.is_annotating else Statement
        statement = kind(name, self.role, formula, language, lexer.path, lexer.line_at(self.offset))
        if self.is_annotating:
            statement.full_role = self.role if self.subrole is None else f"{self.role}-{self.subrole}"
            statement.source = self.source
            statement.useful_info = self.useful_info or []
        return statement


cdef inline bint is_bare_word(Lexer lexer) noexcept:
    return lexer.token == WORD and lexer.data[lexer.start] >= c'a'


cdef inline bint is_keyword(Lexer lexer, const char* keyword) noexcept:
    return is_bare_word(lexer) and lexer.length == strlen(keyword) and not memcmp(lexer.spelling, keyword, lexer.length)


cdef inline int check_name(Lexer lexer) except -1:
    if lexer.token != WORD and lexer.token != INTEGER:
        lexer.unexpected("a name: a word that starts with a small letter, a quoted word or an integer")
    return 0


cdef inline int expect_ending(Lexer lexer, str expected) except -1:
    """The period stays the current token, so that a fault after it does not hold up this statement."""
    expect(lexer, CLOSE, expected)
    return 0 if lexer.token == PERIOD else lexer.unexpected("'.' at the end of the statement")


cdef int skip_term(Lexer lexer) except -1:
    cdef int depth = 0
    while depth or lexer.token != COMMA:
        depth += (lexer.token == OPEN or lexer.token == OPEN_LIST) - (lexer.token == CLOSE or lexer.token == CLOSE_LIST)
        if depth < 0 or lexer.token == END:
            lexer.unexpected("',' after the role")
        lexer.advance()
    return 0


cdef str text_since(Lexer lexer, size_t start):
    """The tokens from `start` up to the current one, without blanks and comments."""
    cdef size_t stop = lexer.start
    cdef list tokens = []
    lexer.end = start
    lexer.advance()
    while lexer.start < stop:
        tokens.append(lexer.text[lexer.start:lexer.end].decode())
        lexer.advance()
    return "".join(tokens)


cdef object parse_include(Lexer lexer):
    cdef size_t offset = lexer.start
    if is_bare_word(lexer) and lexer.word() in ("thf", "tff", "tcf", "tpi"):
        cause = "dbd reads FOF, CNF, TFF0 and TXF0"
        raise lexer.error(InappropriateError, offset, f"{lexer.word().upper()} is not supported: {cause}")
    if not is_keyword(lexer, "include"):
        lexer.unexpected("fof, cnf, tff or include")
    lexer.advance()
    expect(lexer, OPEN, "'('")
    if lexer.token != WORD:
        lexer.unexpected("a file name in single quotes")
    file_name = unquote(lexer.word())
    lexer.advance()
    selection = None
    if lexer.token == COMMA:
        lexer.advance()
        selection = parse_selection(lexer)
        if lexer.token == COMMA:
            raise lexer.error(InappropriateError, lexer.start, "including into a name space is not supported")
    expect_ending(lexer, "')'")
    return Include(file_name, selection, offset)


cdef list parse_selection(Lexer lexer):
    cdef list names = []
    if lexer.token == STAR or is_keyword(lexer, "all"):
        lexer.advance()
        return None
    expect(lexer, OPEN_LIST, "a list of formula names")
    while True:
        check_name(lexer)
        names.append(lexer.word())
        lexer.advance()
        if lexer.token != COMMA:
            expect(lexer, CLOSE_LIST, "',' or ']'")
            return names
        lexer.advance()
