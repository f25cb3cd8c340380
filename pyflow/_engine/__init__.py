"""The door to the compiled solvers: integers for the kernels, their widths, and workspaces."""

from .engine import Engine
from .plan import METHODS, check_method, is_small, plan
from .rounding import NARROW_BITS, can_round, remainders, rounded_capacities, rounded_engine
from .scaling import Scale, ScaledCapacities, as_integers, choose_point, scale_capacities, top_bit
from .small import solve_small, tree_of_small
from .steps import Runs, folded_workspace
from .sums import exact_sum, sum_of_floats
from .widths import WIDTHS, build_narrowest, make_network, scaled_capacities

__all__ = [
    "METHODS",
    "NARROW_BITS",
    "WIDTHS",
    "Engine",
    "Runs",
    "Scale",
    "ScaledCapacities",
    "as_integers",
    "build_narrowest",
    "can_round",
    "check_method",
    "choose_point",
    "exact_sum",
    "folded_workspace",
    "is_small",
    "make_network",
    "plan",
    "remainders",
    "rounded_capacities",
    "rounded_engine",
    "scale_capacities",
    "scaled_capacities",
    "solve_small",
    "sum_of_floats",
    "top_bit",
    "tree_of_small",
]
