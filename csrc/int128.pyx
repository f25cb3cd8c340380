"""The kernels for 128-bit integers: any int64, and most floats."""

include "task.pxi"

cdef extern from "wide_int.h":
    ctypedef long long sum_t "pyflow::Wide<2>"

ctypedef sum_t cap_t

cdef enum:
    N_LIMBS = 2

include "kernels.pxi"
include "dynamic.pxi"
