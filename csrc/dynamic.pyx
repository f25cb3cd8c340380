# distutils: language = c++
"""A maximum flow on a network that changes."""

include "base/task.pxi"
include "base/float_bits.pxi"
include "base/numbers.pxi"
include "base/number_arrays.pxi"
include "base/edges.pxi"
include "base/sides.pxi"

include "dynamic/network.pxi"
include "dynamic/repair.pxi"
include "dynamic/changes.pxi"
