# The rows of a delimited text. The csv module cannot say which cells were quoted. It is part of _cells.pyx.


class QuoteError(Exception):
    def __init__(self, line, cause):
        super().__init__(line, cause)
        self.line = line
        self.cause = cause


cdef class Records:
    cdef bytes text
    cdef string separator
    cdef size_t at
    cdef readonly size_t line_num
    cdef bint quotes_hold

    def __init__(self, bytes text not None, size_t start, str delimiter, bint quotes_hold):
        cdef const char* data = text
        self.text, self.separator, self.quotes_hold = text, delimiter.encode(), quotes_hold
        while self.line_num < start and data[self.at]:
            self.line_num += ends_line(data + self.at)
            self.at += 1

    def __iter__(self):
        return self

    def __next__(self):
        cdef const char* data = self.text
        cdef size_t first_line = self.line_num + 1
        cdef list cells = []
        if not data[self.at]:
            raise StopIteration
        while True:
            cells.append(self.cell(data, first_line))
            if not self.is_separator(data + self.at):
                break
            self.at += self.separator.size()
        self.at += data[self.at] == c'\r'
        self.at += data[self.at] == c'\n'
        self.line_num += 1
        return cells

    cdef inline bint is_separator(self, const char* place) noexcept:
        cdef size_t i = 0
        while i < self.separator.size() and place[i] == self.separator[i]:
            i += 1
        return i == self.separator.size()

    cdef inline bint ends_cell(self, const char* place) noexcept:
        return place[0] == 0 or place[0] == c'\n' or place[0] == c'\r' or self.is_separator(place)

    cdef str cell(self, const char* data, size_t first_line):
        while data[self.at] == c' ':
            self.at += 1
        if self.quotes_hold and data[self.at] == c'"':
            return self.quoted(data, first_line)
        cdef size_t start = self.at
        while not self.ends_cell(data + self.at):
            self.at += 1
        cdef str text = trimmed(data[start:self.at].decode())
        if len(text) > 1 and text[0] == '"' and text[len(text) - 1] == '"':
            inner = text[1:len(text) - 1]
            return text if '"' in inner.replace('""', "") else inner.replace('""', '"')
        return text

    cdef str quoted(self, const char* data, size_t first_line):
        cdef size_t start = self.at + 1, end = start
        while data[end] != c'"' or data[end + 1] == c'"':
            if not data[end]:
                raise QuoteError(first_line, "a quote that opens in this row is never closed")
            self.line_num += ends_line(data + end)
            end += 1 + (data[end] == c'"')
        self.at = end + 1
        cdef size_t after = self.at
        while not self.ends_cell(data + self.at) and not (data[self.at] == c' ' and self.separator[0] == c' '):
            self.at += 1
        if self.at > after and trimmed(data[after:self.at].decode()):
            raise QuoteError(first_line, "text follows a closing quote; a quote inside a quoted cell is written twice")
        return data[start:end].decode().replace('""', '"').replace("\r\n", "\n").replace("\r", "\n")


cdef inline bint ends_line(const char* place) noexcept:
    return place[0] == c'\n' or (place[0] == c'\r' and place[1] != c'\n')
