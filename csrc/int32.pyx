"""The kernels for 32-bit capacities with 64-bit sums."""

include "task.pxi"

ctypedef int32_t cap_t
ctypedef int64_t sum_t

cdef enum:
    N_LIMBS = 1

include "kernels.pxi"
include "studies.pxi"
