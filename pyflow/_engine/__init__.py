"""The door to the compiled solvers: integers for the kernels, their widths, and workspaces."""

from .engine import Engine
from .folding import FOLDING_METHODS, solve_folded
from .methods import METHODS, METHODS_OF_AUTO, check_method
from .outlook import Outlook
from .rounding import NARROW_BITS, Rounding, can_round, remainders, rounded_engine
from .scaling import Scale, ScaledCapacities, as_integers, choose_point, scale_capacities, top_bit
from .small import solve_small, tree_of_small
from .sums import sum_of_floats
from .symmetry import asymmetric_edge
from .widths import WIDTHS, build_narrowest, make_network, scaled_capacities

__all__ = [
    "FOLDING_METHODS",
    "METHODS",
    "METHODS_OF_AUTO",
    "NARROW_BITS",
    "WIDTHS",
    "Engine",
    "Outlook",
    "Rounding",
    "Scale",
    "ScaledCapacities",
    "as_integers",
    "asymmetric_edge",
    "build_narrowest",
    "can_round",
    "check_method",
    "choose_point",
    "make_network",
    "remainders",
    "rounded_engine",
    "scale_capacities",
    "scaled_capacities",
    "solve_folded",
    "solve_small",
    "sum_of_floats",
    "top_bit",
    "tree_of_small",
]
