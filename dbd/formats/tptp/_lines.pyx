# distutils: language = c++
# cython: language_level=3, boundscheck=False, wraparound=False
"""Rows of constants as lines of text."""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.string cimport memcpy
from libcpp.string cimport string
from libcpp.vector cimport vector


def lines_of(const int[::1] rows, size_t width, dict spellings, string before, string after):
    cdef vector[string] words
    cdef vector[int] numbers
    cdef size_t i, size = 0, count = rows.shape[0]
    numbers.resize(1 + max(spellings, default=0))
    for constant, spelling in spellings.items():
        numbers[constant] = words.size()
        words.push_back(spelling.encode(errors="backslashreplace"))
    for i in range(count):
        size += words.at(numbers.at(rows[i])).size()
    text = PyBytes_FromStringAndSize(NULL, size + count // width * (before.size() + width - 1 + after.size()))
    cdef char* at = PyBytes_AS_STRING(text)
    for i in range(count // width * width):
        at = put(at, &before) if i % width == 0 else at
        at = put(at, &words[numbers[rows[i]]])
        if i % width + 1 == width:
            at = put(at, &after)
        else:
            at[0] = c','
            at += 1
    return text


cdef inline char* put(char* at, string* text) noexcept:
    memcpy(at, text.data(), text.size())
    return at + text.size()
