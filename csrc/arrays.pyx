"""Kernels that do not depend on the width of capacities."""

include "task.pxi"
include "floats.pxi"
include "incidence.pxi"
include "tree_index.pxi"
