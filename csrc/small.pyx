# distutils: language = c++
"""Flows and cut trees of graphs that fit on the stack."""

include "base/task.pxi"
include "base/buffers.pxi"
include "base/float_bits.pxi"
include "base/numbers.pxi"
include "base/sides.pxi"

include "small/network.pxi"
include "small/flow.pxi"
include "small/tree.pxi"
