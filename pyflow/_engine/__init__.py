"""The door to the compiled solvers: integers for the kernels, their widths, and workspaces."""

from .engine import Engine
from .plan import METHODS, Method, check_method, is_small, plan
from .rounding import NARROW_BITS, can_round, remainders, rounded_capacities, rounded_engine
from .scaling import (
    Scale,
    ScaledCapacities,
    as_integers,
    choose_point,
    sample_of,
    scale_capacities,
    top_bit,
)
from .small import solve_small, tree_of_small
from .steps import Runs, folded_workspace
from .sums import Total, exact_sum, exact_total, rounded, sum_of_floats
from .widths import WIDTHS, build_narrowest, load_kernels, make_network, scaled_capacities

__all__ = [
    "METHODS",
    "NARROW_BITS",
    "WIDTHS",
    "Engine",
    "Method",
    "Runs",
    "Scale",
    "ScaledCapacities",
    "Total",
    "as_integers",
    "build_narrowest",
    "can_round",
    "check_method",
    "choose_point",
    "exact_sum",
    "exact_total",
    "folded_workspace",
    "is_small",
    "load_kernels",
    "make_network",
    "plan",
    "remainders",
    "rounded",
    "rounded_capacities",
    "rounded_engine",
    "sample_of",
    "scale_capacities",
    "scaled_capacities",
    "solve_small",
    "sum_of_floats",
    "top_bit",
    "tree_of_small",
]
