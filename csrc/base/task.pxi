# What every kernel shares: sized types, storage, and answering Ctrl-C.

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY, sqrt
from libc.stdint cimport (
    INT32_MAX, INT64_MAX, INT64_MIN, UINT32_MAX,
    int8_t, int16_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t,
)
from libc.string cimport memcpy, memset

import numpy as np

from pyflow._core.pool import dense_empty, dense_zeros

ctypedef int32_t node_t
ctypedef int32_t arc_t
ctypedef int32_t edge_t

cdef extern from "base/support.h" namespace "pyflow" nogil:
    struct Storage:
        char* data
        Py_ssize_t count
        Py_ssize_t item_size

    struct Layout:
        Py_ssize_t item_size
        void (*destroy)(char* data, Py_ssize_t count) noexcept

    Layout layout_of[Item]()
    void bind_view(...)
    char* data_of(...)
    bint keep_reserve()
    bint is_reserve_spent
    double seconds_now()
    void expect(bint holds, const char* claim)
    void prefetch(const void* address)
    int count_trailing_zeros(uint64_t nonzero_bits)

cdef extern from "base/integers.h" namespace "pyflow" nogil:
    int bit_length(uint64_t bits)

cdef enum:
    NONE = -1
    WORK_BETWEEN_CLOCK_READS = 1 << 15
    RUN = 1 << 12  # A loop of very short steps charges for this many at once.

# Taking the GIL costs 5 ms when another Python thread is busy, so it is taken this seldom.
cdef double SECONDS_BETWEEN_POLLS = 0.05


cdef object new_indices(Py_ssize_t count):
    return np.empty(count, np.int32)


cdef object zero_indices(Py_ssize_t count):
    return np.zeros(count, np.int32)


cdef object INDEX = np.dtype(np.int32), BYTE = np.dtype(np.uint8)


cdef object dense_indices(Py_ssize_t count):
    """For what will be written throughout: see pool.pyx."""
    return dense_empty(count, INDEX)


cdef object dense_zero_indices(Py_ssize_t count):
    return dense_zeros(count, INDEX)


cdef object dense_nones(Py_ssize_t count):
    indices = dense_empty(count, INDEX)
    indices.fill(NONE)
    return indices


cdef dict records = {}


cdef object record(str fields):
    """A structured dtype. Parsing one takes as long as a small flow."""
    if fields not in records:
        records[fields] = np.dtype(fields)
    return records[fields]


cdef int check_memory() except -1 nogil:
    if is_reserve_spent and not keep_reserve():
        with gil:
            raise MemoryError
    return 0


@cython.final
@cython.internal
@cython.no_gc
cdef class OwningBuffer:
    """Memory whose items hold more, which they must let go of first."""

    cdef object memory
    cdef Storage items
    cdef Layout layout

    def __dealloc__(self):
        if self.memory is not None:
            self.layout.destroy(self.items.data, self.items.count)


cdef class Task:
    """A computation that owns its storage, runs without the GIL, and can be interrupted.

    A task that has raised is in an undefined state, and must be dropped. Cython takes a
    number for a C integer, so a class with one as a field sets it to 0 in `__dealloc__`.
    """

    cdef list buffers
    cdef int64_t work  # Elementary steps so far; in a solver, arcs scanned.
    cdef int64_t next_clock_read
    cdef double next_poll
    cdef public object on_poll  # Called every 50 ms or so, if not None. It may raise.

    def __cinit__(self):
        self.buffers = []

    cdef Storage storage(self, Py_ssize_t count, Layout layout) except *:
        """Zeroed memory that lives as long as this task. Untouched pages cost nothing."""
        return self.keep(np.zeros(count * layout.item_size + 1, BYTE), count, layout)

    cdef Storage raw_storage(self, Py_ssize_t count, Layout layout) except *:
        """Not zeroed, so not for numbers. Zeroing memory that is reused would touch all of it."""
        return self.keep(np.empty(count * layout.item_size + 1, BYTE), count, layout)

    cdef Storage dense_storage(self, Py_ssize_t count, Layout layout) except *:
        return self.keep(dense_zeros(count * layout.item_size + 1, BYTE), count, layout)

    cdef Storage keep(self, uint8_t[::1] memory, Py_ssize_t count, Layout layout) except *:
        cdef Storage items = Storage(<char*>&memory[0], count, layout.item_size)
        cdef OwningBuffer owner
        if layout.destroy == NULL:
            self.buffers.append(memory)
        elif not keep_reserve():
            raise MemoryError
        else:
            owner = OwningBuffer()
            owner.items, owner.layout, owner.memory = items, layout, memory
            self.buffers.append(owner)
        return items

    cdef list helpers(self):
        """Other tasks that do part of this one's work."""
        return []

    cdef int set_on_poll(self, on_poll) except -1:
        cdef Task helper
        self.on_poll = on_poll
        for helper in self.helpers():
            helper.set_on_poll(on_poll)
        return 0

    cdef inline int charge(self, int64_t work) except -1 nogil:
        self.work += work
        if self.work >= self.next_clock_read:
            self.poll()
        return 0

    cdef int poll(self) except -1 nogil:
        cdef double now = seconds_now()
        self.next_clock_read = self.work + WORK_BETWEEN_CLOCK_READS
        check_memory()
        if self.next_poll == 0:
            self.next_poll = now + SECONDS_BETWEEN_POLLS
        elif now >= self.next_poll:
            self.next_poll = now + SECONDS_BETWEEN_POLLS
            with gil:
                PyErr_CheckSignals()
                if self.on_poll is not None:
                    self.on_poll()
        return 0
