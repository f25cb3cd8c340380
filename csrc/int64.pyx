"""The kernels for 64-bit integers."""

include "task.pxi"

ctypedef int64_t cap_t
ctypedef int64_t sum_t

cdef enum:
    N_LIMBS = 1

include "kernels.pxi"
include "dynamic.pxi"
