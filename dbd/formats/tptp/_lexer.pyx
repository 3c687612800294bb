# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""Tokens of TPTP text, and positions in it."""

cimport cython
from libc.string cimport memcmp, strlen

from dbd.logic.errors import TptpSyntaxError

cdef enum:
    BLOCK = 128
    STEPS_BETWEEN_CHECKS = 20000

cdef unsigned char[256] IS_ALPHANUMERIC, IS_BLANK, IS_PLAIN_QUOTED, TOKEN_OF_FIRST


cdef void fill_tables() noexcept:
    cdef int c
    for c in range(256):
        if c'a' <= c <= c'z':
            TOKEN_OF_FIRST[c] = WORD
        elif c'A' <= c <= c'Z':
            TOKEN_OF_FIRST[c] = UPPER_WORD
        IS_ALPHANUMERIC[c] = TOKEN_OF_FIRST[c] != END or is_digit(c) or c == c'_'
        IS_BLANK[c] = c == c' ' or c'\t' <= c <= c'\r'
        IS_PLAIN_QUOTED[c] = c' ' <= c <= c'~' and c not in b"\\'\""
    TOKEN_OF_FIRST[c'('], TOKEN_OF_FIRST[c')'] = OPEN, CLOSE
    TOKEN_OF_FIRST[c'['], TOKEN_OF_FIRST[c']'] = OPEN_LIST, CLOSE_LIST
    TOKEN_OF_FIRST[c','], TOKEN_OF_FIRST[c'.'], TOKEN_OF_FIRST[c':'] = COMMA, PERIOD, COLON
    TOKEN_OF_FIRST[c'&'], TOKEN_OF_FIRST[c'|'] = AMPERSAND, BAR
    TOKEN_OF_FIRST[c'?'], TOKEN_OF_FIRST[c'*'], TOKEN_OF_FIRST[c'>'] = QUESTION_MARK, STAR, GREATER


fill_tables()


cdef inline bint is_digit(int c) noexcept:
    return c'0' <= c <= c'9'


cdef inline size_t skip_digits(const unsigned char* data, size_t at) noexcept:
    while is_digit(data[at]):
        at += 1
    return at


cdef inline size_t skip_alphanumerics(const unsigned char* data, size_t at) noexcept:
    while IS_ALPHANUMERIC[data[at]]:
        at += 1
    return at


cdef inline size_t count_line_ends(const unsigned char* data, size_t length) noexcept:
    """`length` is at most BLOCK. A count of one byte lets the compiler vectorise the loop."""
    cdef unsigned char count = 0
    cdef size_t at
    for at in range(length):
        count += (data[at] == c'\n') | ((data[at] == c'\r') & (data[at + 1] != c'\n'))
    return count


cdef inline bint match(Lexer lexer, const char* operator, Token token) noexcept:
    cdef size_t length = strlen(operator)
    if lexer.size - lexer.start < length or memcmp(lexer.data + lexer.start, operator, length):
        return False
    lexer.token = token
    lexer.end = lexer.start + length
    return True


cdef str describe_character(bytes text, size_t offset):
    character = text[offset:offset + 4].decode(errors="surrogateescape")[0]
    if character == "\0":
        return "NUL byte (is this a text file?)"
    if "\udc80" <= character <= "\udcff":
        return f"byte 0x{text[offset]:02X}, which is not UTF-8"
    return f"character '{character}'" if " " < character <= "~" else f"character U+{ord(character):04X}"


@cython.final
cdef class Lexer:
    def __cinit__(self, bytes text not None, str path, size_t base, deadline):
        self.text = text
        self.path = path
        self.base = base
        self.deadline = deadline
        self.data = text
        self.size = len(text)
        self.block_lines.push_back(1)
        self.requoted = {}

    def seek(self, size_t offset):
        self.end = min(offset, self.size)

    def advance_to(self, size_t offset):
        self.seek(offset)
        self.advance()

    def formula_tokens(self):
        cdef list tokens = []
        cdef Py_ssize_t depth = 0
        while True:
            word = self.word() if WORD <= self.token <= FRACTION else self.text[self.start:self.end].decode()
            tokens.append((word, self.start))
            depth += (self.token == OPEN or self.token == OPEN_LIST) - (self.token == CLOSE or self.token == CLOSE_LIST)
            if self.token == END or self.token == PERIOD or depth < 0 or (self.token == COMMA and not depth):
                return tokens
            self.advance()

    def error(self, kind, size_t offset, str cause):
        offset = min(offset, self.size)
        line_start = max(self.text.rfind(b"\n", 0, offset), self.text.rfind(b"\r", 0, offset)) + 1
        column = len(self.text[line_start:offset].decode(errors="replace")) + 1
        return kind(self.path, self.line_at(offset), column, cause)

    cdef int advance(self) except -1:
        cdef const unsigned char* data = self.data
        cdef size_t at = self.end
        tick(self)
        while True:
            while IS_BLANK[data[at]]:
                at += 1
            if data[at] != c'%' and (data[at] != c'/' or data[at + 1] != c'*'):
                break
            at = self.skip_comment(at)
        self.start = at
        self.spelling = <const char*>data + at
        self.token = <Token>TOKEN_OF_FIRST[data[at]]
        if self.token >= OPEN:
            self.end = at + 1
        elif self.token != END:
            self.end = skip_alphanumerics(data, at + 1)
            self.length = self.end - at
        elif data[at] == c'"' or data[at] == c"'":
            self.scan_quoted()
        elif data[at] == c'=':
            match(self, "=>", ARROW) or match(self, "=", EQUALS)
        else:
            self.scan_rare()
        return 0

    cdef int take_breath(self) except -1:
        """Calling Python code also lets signal handlers and other threads run."""
        self.patience = STEPS_BETWEEN_CHECKS
        self.deadline.check()
        return 0

    cdef size_t skip_comment(self, size_t at) except? 0:
        cdef Py_ssize_t close
        tick(self)
        if self.data[at] == c'%':
            while self.data[at] not in b"\n\r\0":
                at += 1
            return at
        close = self.text.find(b"*/", at + 2)
        if close < 0:
            raise self.error(TptpSyntaxError, at, "this comment is never closed with */")
        return close + 2

    cdef int scan_rare(self) except -1:
        cdef const unsigned char* here = self.data + self.start
        cdef size_t dollars = 0
        while dollars < 2 and here[dollars] == c'$':
            dollars += 1
        if self.start == self.size:
            self.end = self.size
        elif is_digit(here[0]) or (here[0] in b"+-" and is_digit(here[1])):
            self.scan_number()
        elif dollars and TOKEN_OF_FIRST[here[dollars]] == WORD:
            self.token = DOLLAR_WORD
            self.end = skip_alphanumerics(self.data, self.start + dollars)
        elif here[0] == c'`' and TOKEN_OF_FIRST[here[1]] == UPPER_WORD:
            return self.scan_backquoted()
        elif not (
            match(self, "!=", NOT_EQUALS) or match(self, "!", BANG)
            or match(self, "~|", NOR) or match(self, "~&", NAND) or match(self, "~", TILDE)
            or match(self, "<=>", DOUBLE_ARROW) or match(self, "<=", BACK_ARROW) or match(self, "<~>", XOR)
            or match(self, "-", MINUS)
        ):
            raise self.error(TptpSyntaxError, self.start, f"unexpected {describe_character(self.text, self.start)}")
        self.length = self.end - self.start
        return 0

    cdef int scan_quoted(self) except -1:
        cdef const unsigned char* data = self.data
        cdef unsigned char quote = data[self.start]
        cdef size_t at = self.start + 1
        cdef bint is_ascii = True
        while True:
            while IS_PLAIN_QUOTED[data[at]]:
                at += 1
            if data[at] == quote:
                break
            if data[at] == c'\\':
                if data[at + 1] != quote and data[at + 1] != c'\\':
                    raise self.error(TptpSyntaxError, at, f"a backslash may escape only itself and {chr(quote)}")
                at += 1
            elif at == self.size or data[at] in b"\n\r":
                raise self.error(TptpSyntaxError, self.start, "this quote is not closed on its line")
            elif data[at] < c' ' or data[at] == 127:
                raise self.error(TptpSyntaxError, at, f"quoted text holds the {describe_character(self.text, at)}")
            elif data[at] > 127:
                is_ascii = False
            at += 1
        self.end = at + 1
        self.length = self.end - self.start
        self.token = DISTINCT_OBJECT if quote == c'"' else WORD
        if not is_ascii:
            try:
                self.word()
            except UnicodeDecodeError as fault:
                cause = "quoted text is neither ASCII nor UTF-8; save the file as UTF-8"
                raise self.error(TptpSyntaxError, self.start + fault.start, cause) from None
        if self.token == WORD:
            if self.length == 2:
                raise self.error(TptpSyntaxError, self.start, "a quoted word cannot be empty")
            if TOKEN_OF_FIRST[data[self.start + 1]] == WORD and skip_alphanumerics(data, self.start + 1) == at:
                self.spelling += 1
                self.length -= 2
        return 0

    cdef int scan_backquoted(self) except -1:
        self.token = WORD
        self.end = skip_alphanumerics(self.data, self.start + 1)
        cdef bytes quoted = b"'" + self.text[self.start + 1:self.end] + b"'"
        quoted = self.requoted.setdefault(quoted, quoted)
        self.spelling = quoted
        self.length = len(quoted)
        return 0

    cdef void scan_number(self) noexcept:
        cdef const unsigned char* data = self.data
        cdef size_t at = self.start + (not is_digit(data[self.start])), whole_end, exponent
        at = whole_end = at + 1 if data[at] == c'0' else skip_digits(data, at)
        if data[at] == c'/' and c'1' <= data[at + 1] <= c'9':
            at = skip_digits(data, at + 1)
        else:
            if data[at] == c'.' and is_digit(data[at + 1]):
                at = skip_digits(data, at + 1)
            if data[at] in b"eE":
                exponent = at + 1 + (data[at + 1] in b"+-")
                if is_digit(data[exponent]):
                    at = skip_digits(data, exponent)
        self.token = INTEGER if at == whole_end else FRACTION
        self.end = at

    cdef str word(self):
        return self.spelling[:self.length].decode()

    cdef size_t line_at(self, size_t offset) except 0:
        cdef size_t block = offset // BLOCK, start
        while self.block_lines.size() <= block:
            start = (self.block_lines.size() - 1) * BLOCK
            self.block_lines.push_back(self.block_lines.back() + count_line_ends(self.data + start, BLOCK))
        return self.block_lines[block] + count_line_ends(self.data + block * BLOCK, offset % BLOCK)

    cdef int unexpected(self, str expected) except -1:
        found = self.text[self.start:min(self.end, self.start + 40)].decode(errors="ignore")
        if self.token == END:
            found = "the end of the input"
        elif found[0] not in "'\"":
            found = f"'{found}'"
        raise self.error(TptpSyntaxError, self.start, f"expected {expected}, but found {found}")
