# What the scanner can find.

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.float cimport DBL_MAX
from libc.math cimport frexp, ldexp
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport strtod
from libc.string cimport memchr, memcmp, memcpy, memset
from libcpp.string cimport string
from libcpp.vector cimport vector

cdef extern from "base/support.h" namespace "pyflow" nogil:
    void prefetch(const void* address) noexcept
    int count_trailing_zeros(uint64_t nonzero_bits) noexcept

cdef enum:
    LINE_LIMIT = 1 << 20
    BYTES_BETWEEN_SIGNAL_CHECKS = 1 << 22

MAX_LINE_BYTES = LINE_LIMIT

cpdef enum Outcome:
    ROW
    COMMENT
    BAD_QUOTE
    TOO_LONG
    WRONG_WIDTH
    TOO_MANY_ROWS
    OUT_OF_MEMORY  # Never seen from Python, which gets the exception.

# What a cell holds. Its value is the integer, the index of the word, or the bits of the double.
cpdef enum Kind:
    INTEGER
    TEXT
    FLOAT  # 1e3
    POINT  # 1.5
    COMMA  # 1,5
    POINT_OR_THOUSANDS  # 1.500, read as 1.5
    COMMA_OR_THOUSANDS  # 1,500, read as 1.5


cdef inline uint64_t four_bytes(const char* at) noexcept nogil:
    """The first is the lowest, whatever the machine's byte order."""
    cdef const uint8_t* raw = <const uint8_t*>at
    return raw[0] | raw[1] << 8 | raw[2] << 16 | <uint32_t>raw[3] << 24
