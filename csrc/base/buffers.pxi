# Arrays without memoryviews, for calls so short that making those would take most of the time.

from cpython.buffer cimport PyBUF_STRIDES, PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer

cdef struct Column:
    char* data
    Py_ssize_t count, stride, item_size


cdef Column column_of(array, bint to_write=False) except *:
    """For a flat NumPy array, whose data stays in place for as long as the caller holds it."""
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_STRIDES | (PyBUF_WRITABLE if to_write else 0))
    cdef Column column = Column(<char*>view.buf, view.shape[0], view.strides[0], view.itemsize)
    PyBuffer_Release(&view)
    return column


cdef inline int64_t integer_at(Column column, Py_ssize_t at) noexcept nogil:
    """Of int32 or int64, which need not be aligned."""
    cdef int64_t wide = 0
    cdef int32_t narrow = 0
    if column.item_size == 8:
        memcpy(&wide, column.data + at * column.stride, 8)
        return wide
    memcpy(&narrow, column.data + at * column.stride, 4)
    return narrow


cdef inline double float_at(Column column, Py_ssize_t at) noexcept nogil:
    cdef double value = 0
    memcpy(&value, column.data + at * column.stride, 8)
    return value
