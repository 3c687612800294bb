# Columns in Arrow's buffers, which hold no nulls. It is part of _cells.pyx.

cdef enum:
    SAMPLE = 65536  # cells after which the rate of new names is taken to last


def intern_texts(Names names not None, const int64_t[::1] offsets, const unsigned char[::1] data):
    cdef Batch batch
    cdef const char* text = <const char*>&data[0] if data.shape[0] else <const char*>b""
    cdef Py_ssize_t row, count = offsets.shape[0] - 1
    cdef size_t known = 0
    batch.constants.reserve(max(0, count))
    for row in range(count):
        add_text(&batch, text + offsets[row], offsets[row + 1] - offsets[row])
        known = advanced(&batch, names, row, count, known)
    settle(&batch, names)
    return constants_of(&batch)


def intern_integers(Names names not None, const int64_t[::1] values, bint as_numerals):
    cdef Batch batch
    cdef char[24] text
    cdef char* start
    cdef Py_ssize_t row, count = values.shape[0]
    cdef size_t known = 0
    batch.constants.reserve(count)
    text[23] = c'"'
    for row in range(count):
        start = write_integer(values[row], text + 23) - 1
        start[0] = c'"'
        batch.text.append(start + as_numerals, text + 24 - start - 2 * as_numerals)
        batch.ends.push_back(batch.text.size())
        known = advanced(&batch, names, row, count, known)
    settle(&batch, names)
    return constants_of(&batch)


cdef inline size_t advanced(Batch* batch, Names names, Py_ssize_t row, Py_ssize_t count, size_t known) except? 0:
    if batch.ends.size() >= CELLS_PER_BATCH:
        settle(batch, names)
    if row == SAMPLE:
        names.reserve(len(names) + (len(names) - known) * (count - row) // (SAMPLE // 4))
    return names.starts.size() - 1 if row == SAMPLE - SAMPLE // 4 else known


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
