from libcpp.vector cimport vector


cdef enum Token:
    END
    WORD
    DOLLAR_WORD
    UPPER_WORD
    DISTINCT_OBJECT
    INTEGER
    FRACTION  # a rational or a real
    OPEN
    CLOSE
    OPEN_LIST
    CLOSE_LIST
    COMMA
    PERIOD
    COLON
    MINUS
    STAR
    GREATER
    TILDE
    BANG
    QUESTION_MARK
    EQUALS
    NOT_EQUALS
    AMPERSAND  # the binary connectives stand last
    BAR
    ARROW
    BACK_ARROW
    DOUBLE_ARROW
    XOR
    NOR
    NAND


cdef enum:
    MAX_DEPTH = 20000


cdef class Lexer:
    cdef readonly bytes text
    cdef readonly str path
    cdef readonly size_t base        # added to an offset, it gives a position that is unique among all files
    cdef public object deadline
    cdef const unsigned char* data   # ends in a NUL, which stops every scanning loop
    cdef size_t size
    cdef int patience                # steps until the deadline is checked
    cdef vector[size_t] block_lines  # the line at the start of each block of text, as far as was needed
    cdef dict requoted               # keeps the spellings of backquoted words alive

    # The current token: its kind, its extent in the text, and its canonical spelling.
    cdef Token token
    cdef size_t start, end
    cdef const char* spelling
    cdef size_t length

    cdef int advance(self) except -1
    cdef int take_breath(self) except -1
    cdef size_t skip_comment(self, size_t at) except? 0
    cdef int scan_rare(self) except -1
    cdef int scan_quoted(self) except -1
    cdef int scan_backquoted(self) except -1
    cdef void scan_number(self) noexcept
    cdef str word(self)
    cdef size_t line_at(self, size_t offset) except 0
    cdef int unexpected(self, str expected) except -1


cdef inline int expect(Lexer lexer, Token token, str description) except -1:
    if lexer.token != token:
        lexer.unexpected(description)
    return lexer.advance()


cdef inline int tick(Lexer lexer) except -1:
    lexer.patience -= 1
    return lexer.take_breath() if lexer.patience < 0 else 0
