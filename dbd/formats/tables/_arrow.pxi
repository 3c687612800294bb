# Columns in Arrow's buffers, which hold no nulls. It is part of _cells.pyx.

cdef enum:
    SAMPLE = 65536  # cells after which the rate of new names is taken to last


def intern_texts(Names names not None, const int64_t[::1] offsets, const unsigned char[::1] data):
    cdef Batch batch
    cdef const char* text = <const char*>&data[0] if data.shape[0] else <const char*>b""
    cdef Py_ssize_t row, count = offsets.shape[0] - 1
    cdef size_t known = 0
    batch.constants.reserve(max(0, count))
    for row in range(0, count, CELLS_PER_BATCH):
        add_texts(&batch, text, &offsets[row], min(CELLS_PER_BATCH, count - row))
        settle(&batch, names)
        known = foreseen(names, row, count, known)
    return constants_of(&batch)


cdef int add_texts(Batch* batch, const char* text, const int64_t* offsets, Py_ssize_t count) except -1:
    cdef Py_ssize_t at, length, end = 0
    cdef bint is_plain = True
    for at in range(offsets[0], offsets[count]):
        is_plain &= IS_PLAIN[<unsigned char>text[at]]
    if not is_plain:
        for at in range(count):
            add_text(batch, text + offsets[at], offsets[at + 1] - offsets[at])
        return 0
    batch.text.resize(offsets[count] - offsets[0] + 2 * count, c'"')
    batch.ends.resize(count)
    for at in range(count):
        length = offsets[at + 1] - offsets[at]
        memcpy(&batch.text[end + 1], text + offsets[at], length)
        end += length + 2
        batch.ends[at] = end
    return 0


def intern_integers(Names names not None, const int64_t[::1] values, bint as_numerals):
    """Where they lie close together, each is spelled only once."""
    cdef Py_ssize_t row, count = values.shape[0]
    cdef int64_t least = values[0] if count else 0, greatest = least
    cdef vector[int] places
    cdef vector[int64_t] distinct
    for row in range(count):
        least, greatest = min(least, values[row]), max(greatest, values[row])
    if <uint64_t>greatest - <uint64_t>least >= <uint64_t>count:
        return spelled(names, &values[0] if count else NULL, count, as_numerals)
    places.resize(greatest - least + 1)
    rows = array("i", [0]) * count
    cdef int[::1] cells = rows
    cdef int* place
    for row in range(count):
        place = &places[values[row] - least]
        if not place[0]:
            distinct.push_back(values[row])
            place[0] = distinct.size()
        cells[row] = place[0] - 1
    cdef const int[::1] constants = spelled(names, distinct.data(), distinct.size(), as_numerals)
    for row in range(count):
        cells[row] = constants[cells[row]]
    return rows


cdef spelled(Names names, const int64_t* values, Py_ssize_t count, bint as_numerals):
    cdef Batch batch
    cdef char[24] text
    cdef char* start
    cdef Py_ssize_t first, row
    cdef size_t known = 0
    batch.constants.reserve(count)
    text[23] = c'"'
    for first in range(0, count, CELLS_PER_BATCH):
        for row in range(first, min(count, first + CELLS_PER_BATCH)):
            start = write_integer(values[row], text + 23) - 1
            start[0] = c'"'
            batch.text.append(start + as_numerals, text + 24 - start - 2 * as_numerals)
            batch.ends.push_back(batch.text.size())
        settle(&batch, names)
        known = foreseen(names, first, count, known)
    return constants_of(&batch)


cdef inline size_t foreseen(Names names, Py_ssize_t row, Py_ssize_t count, size_t known) except? 0:
    """Make room for the names to come. Returns how many there were when the sample began."""
    if row <= SAMPLE < row + CELLS_PER_BATCH:
        names.reserve(len(names) + (len(names) - known) * (count - row) // (SAMPLE // 4))
    return names.starts.size() - 1 if row <= SAMPLE - SAMPLE // 4 < row + CELLS_PER_BATCH else known


def taken(const int[::1] constants, const int[::1] positions):
    cdef Batch batch
    cdef Py_ssize_t row
    batch.constants.resize(positions.shape[0])
    for row in range(positions.shape[0]):
        if not 0 <= positions[row] < constants.shape[0]:
            raise IndexError(positions[row])
        batch.constants[row] = constants[positions[row]]
    return constants_of(&batch)


def side_by_side(list columns):
    cdef Py_ssize_t width = len(columns), count = len(columns[0]), place, row
    rows = array("i", [0]) * (width * count)
    cdef int[::1] cells = rows
    cdef const int[::1] column
    for place in range(width if count else 0):
        column = columns[place]
        assert column.shape[0] == count
        for row in range(count):
            cells[row * width + place] = column[row]
    return rows
