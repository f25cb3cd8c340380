# distutils: language = c++
"""Passes over edges, floats and trees that need no width."""

include "base/task.pxi"
include "base/components.pxi"
include "base/float_bits.pxi"
include "base/buffers.pxi"
include "base/marks.pxi"

include "arrays/closed_sets.pxi"
include "arrays/floats.pxi"
include "arrays/incidence.pxi"
include "arrays/peeling.pxi"
include "arrays/tree_index.pxi"
include "cuts/fans.pxi"
