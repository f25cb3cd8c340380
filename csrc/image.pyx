# distutils: language = c++
"""Minimum cuts of lattices."""

include "base/task.pxi"
include "base/buffers.pxi"
include "base/sides.pxi"

include "image/lattice.pxi"
include "image/region.pxi"
