"""The kernels for 2176-bit integers, which hold any sum of any floats."""

include "task.pxi"

cdef extern from "wide_int.h":
    ctypedef long long sum_t "pyflow::Wide<34>"

ctypedef sum_t cap_t

cdef enum:
    N_LIMBS = 34

include "kernels.pxi"
include "dynamic.pxi"
