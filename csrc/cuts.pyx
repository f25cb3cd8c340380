# distutils: language = c++
"""Global minimum cuts."""

include "base/task.pxi"
include "base/components.pxi"
include "base/numbers.pxi"
include "base/heap.pxi"
include "base/float_bits.pxi"
include "base/number_arrays.pxi"
include "base/edges.pxi"
include "base/marks.pxi"

include "cuts/contraction.pxi"
include "cuts/hao_orlin.pxi"
include "cuts/local_flows.pxi"
include "cuts/global_cut.pxi"
include "cuts/clusters.pxi"
