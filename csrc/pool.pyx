# distutils: language = c++
"""A pool for arrays of middle size that will be written throughout.

From malloc they mostly come as fresh pages of 4 kB, and a graph of a million edges then spends up
to a third of its time on page faults. The pool is large enough for NumPy to ask for huge pages,
and what it has touched stays with the process. The GIL guards it.
"""

cimport cython
from libc.string cimport memmove, memset

import numpy as np

cdef extern from "base/support.h" namespace "pyflow":
    const bint IS_CHECKED  # ASan sees overruns only in what malloc gives.

cdef enum:
    POOL_BYTES = 32 << 20
    LEAST_BYTES = 1 << 16
    MOST_LOANS = 512  # Their quotient.
    BYTES_TO_OPEN = 1 << 18  # A small graph should not take a huge page.
    HUGE_PAGE = 2 << 20
    CACHE_LINE = 64

cdef struct Stretch:
    Py_ssize_t start, end

cdef Stretch lent[MOST_LOANS]  # In order.
cdef int n_lent = 0
cdef Py_ssize_t ever_lent = 0  # From here on, all is zero.
cdef object pool = None
cdef char* pool_start = NULL


@cython.final
@cython.internal
cdef class Loan:
    """What an array from the pool has as its base."""

    cdef Py_ssize_t start, size

    @property
    def __array_interface__(self):
        data = <size_t>(pool_start + self.start), False
        return {"version": 3, "shape": (self.size,), "typestr": "|u1", "data": data}

    cdef bint take(self, Py_ssize_t size, bint is_zeroed) noexcept:
        """The first gap that is long enough, if any."""
        global n_lent, ever_lent
        cdef Py_ssize_t start = 0, length = (size + CACHE_LINE - 1) // CACHE_LINE * CACHE_LINE
        cdef int at = 0
        while at < n_lent and lent[at].start - start < length:
            start, at = lent[at].end, at + 1
        if start + length > POOL_BYTES:
            return False
        memmove(&lent[0] + at + 1, &lent[0] + at, (n_lent - at) * sizeof(Stretch))
        lent[at], n_lent = Stretch(start, start + length), n_lent + 1
        if is_zeroed:
            memset(pool_start + start, 0, min(size, ever_lent - start))
        self.start, self.size, ever_lent = start, size, max(ever_lent, start + length)
        return True

    def __dealloc__(self):
        global n_lent
        cdef int at = 0
        if self.size:
            while lent[at].start != self.start:
                at += 1
            n_lent -= 1
            memmove(&lent[0] + at, &lent[0] + at + 1, (n_lent - at) * sizeof(Stretch))


cdef int open_pool() except -1:
    global pool, pool_start
    memory = np.zeros(POOL_BYTES + HUGE_PAGE, np.uint8)
    cdef size_t address = memory.ctypes.data
    if pool is None:  # Another thread may have been here meanwhile.
        pool, pool_start = memory, <char*>((address + HUGE_PAGE - 1) // HUGE_PAGE * HUGE_PAGE)
    return 0


cdef object allocate(Py_ssize_t count, dtype, bint is_zeroed):
    cdef Py_ssize_t size = count * <Py_ssize_t>dtype.itemsize
    cdef Loan loan
    if (BYTES_TO_OPEN if pool is None else LEAST_BYTES) <= size <= POOL_BYTES // 2 and (
        not IS_CHECKED
    ):
        if pool is None:
            open_pool()
        loan = Loan()
        if loan.take(size, is_zeroed):
            return np.asarray(loan).view(dtype)
    return (np.zeros if is_zeroed else np.empty)(count, dtype)


def dense_empty(Py_ssize_t count, dtype):
    """Like `np.empty`, for a `np.dtype` without objects."""
    return allocate(count, dtype, False)


def dense_zeros(Py_ssize_t count, dtype):
    return allocate(count, dtype, True)


def dense_copy(array):
    """Of a flat array of numbers."""
    if array.nbytes < LEAST_BYTES:
        return array.copy()
    copy = allocate(len(array), array.dtype, False)
    copy[...] = array
    return copy
