# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""From rows of Python values, or plain lines of a sheet, to rows of distinct objects."""

from cpython.buffer cimport PyBUF_READ
from cpython.memoryview cimport PyMemoryView_FromMemory
from cpython.unicode cimport PyUnicode_AsUTF8AndSize
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcmp, memcpy
from libcpp.string cimport string
from libcpp.vector cimport vector

from dbd.logic._names cimport Key, Names, key_of, prefetch, write_integer

from array import array
from numbers import Number

cdef enum:
    CELLS_PER_BATCH = 64  # their cache misses in the table of names overlap
    ROWS_BETWEEN_CHECKS = 16384

cdef bint[256] IS_PLAIN = [byte >= 32 and byte not in b'"\\\x7f' for byte in range(256)]

PADDING = " \t\r\n\x1a\xa0\u200b\u202f\u3000\ufeff"


class RowError(Exception):
    def __init__(self, number, cause):
        super().__init__(number, cause)
        self.number = number
        self.cause = cause


cdef struct Batch:
    string text          # the spellings that wait to be interned, end to end
    vector[size_t] ends
    vector[Key] keys
    vector[int] constants
    vector[bint] is_integer  # of each column
    vector[bint] is_kept
    bint quotes_hold         # a separator


include "_records.pxi"
include "_arrow.pxi"


def intern_rows(Names names not None, rows, Py_ssize_t width, deadline, Py_ssize_t margin=-1, kept=None):
    cdef Batch batch
    batch.is_kept = [kept is None or column in kept for column in range(width)]
    cdef size_t number = 0
    for row in rows:
        number += 1
        if number % ROWS_BETWEEN_CHECKS == 0:
            deadline.check()
        if margin >= 0:
            add_sheet_row(&batch, row, width, margin, number)
        else:
            add_row(&batch, row, width, number)
        if batch.ends.size() >= CELLS_PER_BATCH:
            settle(&batch, names)
    settle(&batch, names)
    return constants_of(&batch)


def intern_plain_lines(Names names not None, Records records not None, size_t width, deadline, integers=(), kept=None):
    """Going through the csv module's strings took 2.5 times as long."""
    cdef Batch batch
    cdef bytes text = records.text
    cdef const unsigned char* data = text  # it ends in a NUL, which stops every scan
    cdef size_t at = records.at, lines = 0, end, length, count, known = 0, mark = 0
    cdef int separator = records.separator[0]
    batch.is_integer = [column in integers for column in range(width)]
    batch.is_kept = [kept is None or column in kept for column in range(width)]
    batch.quotes_hold = records.quotes_hold
    while separator == c'\t' or 32 < separator < 127:
        length, count = batch.text.size(), batch.ends.size()
        end = add_plain_line(&batch, data, at, separator, width)
        if not end:
            batch.text.resize(length)
            batch.ends.resize(count)
            break
        at = end
        lines += 1
        if lines % ROWS_BETWEEN_CHECKS == 0:
            deadline.check()
            if lines == 4 * ROWS_BETWEEN_CHECKS:  # names that still come at this rate will go on coming
                rate = (len(names) - known) / <double>(at - mark)
                names.reserve(len(names) + int(rate * (len(text) - at)))
                batch.constants.reserve(<size_t>(1.05 * batch.constants.size() * len(text) / at))
            known, mark = len(names), at
        if batch.ends.size() >= CELLS_PER_BATCH:
            settle(&batch, names)
    settle(&batch, names)
    records.at, records.line_num = at, records.line_num + lines
    return constants_of(&batch)


cdef size_t add_plain_line(Batch* batch, const unsigned char* data, size_t at, int separator, size_t width) except? 0:
    """Where the next line starts; 0 if this one is not plain."""
    cdef size_t column, start, filled = 0
    cdef bint is_quoted
    for column in range(width):
        is_quoted = data[at] == c'"'
        start = at = at + is_quoted
        while IS_PLAIN[data[at]] and (data[at] != separator or (is_quoted and batch.quotes_hold)):
            at += 1
        if (is_quoted and data[at] != c'"') or (not is_quoted and at > start and is_padded(data + start, at - start)):
            return 0
        filled += at - start
        if not batch.is_kept[column]:
            pass
        elif batch.is_integer[column] and is_numeral(data + start, at - start):
            batch.text.append(<const char*>data + start, at - start)
        else:
            batch.text.push_back(c'"')
            batch.text.append(<const char*>data + start, at - start)
            batch.text.push_back(c'"')
        if batch.is_kept[column]:
            batch.ends.push_back(batch.text.size())
        at += is_quoted
        if column + 1 == width:
            at += data[at] == c'\r'
        if data[at] != (separator if column + 1 < width else <int>c'\n'):
            return 0
        at += 1
    return at if filled else 0


cdef inline bint is_numeral(const unsigned char* cell, size_t length) noexcept:
    """Whether the cell is an integer as TPTP spells it."""
    cdef size_t at, first = length > 1 and cell[0] == c'-'
    for at in range(first, length):
        if not c'0' <= cell[at] <= c'9':
            return False
    return length == 1 or (length > 1 and cell[first] != c'0')


def text_cells(Names names not None, const int[::1] rows, size_t width, size_t column):
    cdef vector[char] seen
    cdef list found = []
    cdef size_t at
    seen.resize(names.starts.size())
    for at in range(column, <size_t>rows.shape[0], width):
        if not seen[rows[at]]:
            seen[rows[at]] = True
            if names.text[names.starts[rows[at]]] == c'"':
                found.append(rows[at])
    return found


cdef inline bint is_padded(const unsigned char* cell, size_t length) except -1:
    if 32 < cell[0] < 127 and 32 < cell[length - 1] < 127:
        return False
    cdef str text = (<const char*>cell)[:length].decode()
    return len(trimmed(text)) < len(text)


cdef object constants_of(Batch* batch):
    rows = array("i")
    if batch.constants.size():
        rows.frombytes(PyMemoryView_FromMemory(<char*>batch.constants.data(), batch.constants.size() * sizeof(int), PyBUF_READ))
    return rows


cdef int add_row(Batch* batch, row, Py_ssize_t width, size_t number) except -1:
    if type(row) is not tuple and type(row) is not list:
        if isinstance(row, (str, bytes, Number)):
            row = (row,)
        elif isinstance(row, (dict, set, frozenset)) or not hasattr(row, "__iter__"):
            raise RowError(number, f"a row must be a sequence of cells, not {type(row).__name__}")
        else:
            row = tuple(row)
    if len(row) != width:
        raise RowError(number, wrong_width(len(row), width))
    for cell in row:
        if not isinstance(cell, str):
            if cell is None or type(cell).__name__ == "NAType":
                cell = ""
            elif isinstance(cell, Number) or hasattr(cell, "isoformat"):
                cell = "" if cell != cell else str(cell)  # not a number, or not a time
            else:
                raise RowError(number, f"a cell must be text, a number, a date or null, not {type(cell).__name__}")
        try:
            add_cell(batch, cell)
        except UnicodeEncodeError:
            raise RowError(number, "a cell holds a lone surrogate, which is not text") from None
    return 0


cdef int add_sheet_row(Batch* batch, list row, Py_ssize_t width, Py_ssize_t margin, size_t number) except -1:
    cdef Py_ssize_t at, count = len(row), first = 0
    while first < count and not row[first]:
        first += 1
    if first == count:
        return 0
    while count > margin + width and not row[count - 1]:
        count -= 1
    if first < margin:
        raise RowError(number, f"this row has a cell in column {first + 1}, left of the table")
    if count != margin + width:
        raise RowError(number, wrong_width(count - margin, width))
    for at in range(margin, count):
        if batch.is_kept[at - margin]:
            add_cell(batch, row[at])
    return 0


cdef str wrong_width(Py_ssize_t count, Py_ssize_t width):
    return f"this row has {count} cell{'s' * (count != 1)}, but the table has {width} column{'s' * (width != 1)}"


cdef inline str trimmed(str cell):
    cdef Py_ssize_t length = len(cell)
    if length and 32 < <int>cell[0] < 127 and 32 < <int>cell[length - 1] < 127:
        return cell
    return cell.strip(PADDING)


cdef inline int add_cell(Batch* batch, object cell) except -1:
    cdef Py_ssize_t length
    cdef const char* text = PyUnicode_AsUTF8AndSize(cell, &length)
    return add_text(batch, text, length)


cdef inline int add_text(Batch* batch, const char* text, Py_ssize_t length) except -1:
    """TPTP cannot quote a control character, so its Unicode picture stands for it."""
    cdef Py_ssize_t at, done = 0
    cdef unsigned char byte
    batch.text.push_back(c'"')
    for at in range(length):
        byte = text[at]
        if not IS_PLAIN[byte]:
            batch.text.append(text + done, at - done)
            done = at + 1
            if byte == c'"' or byte == c'\\':
                batch.text.push_back(c'\\')
                batch.text.push_back(byte)
            else:
                batch.text.append(b"\xe2\x90")
                batch.text.push_back(<char>(0xA1 if byte == 127 else 0x80 + byte))
    batch.text.append(text + done, length - done)
    batch.text.push_back(c'"')
    batch.ends.push_back(batch.text.size())
    return 0


cdef int settle(Batch* batch, Names names) except -1:
    cdef size_t at, start = 0
    for at in range(batch.ends.size()):
        batch.keys.push_back(key_of(batch.text.data() + start, batch.ends[at] - start))
        prefetch(names, batch.keys.back())
        start = batch.ends[at]
    start = 0
    for at in range(batch.ends.size()):
        batch.constants.push_back(names.intern_key(batch.keys[at], batch.text.data() + start, batch.ends[at] - start))
        start = batch.ends[at]
    batch.text.clear()
    batch.ends.clear()
    batch.keys.clear()
    return 0
