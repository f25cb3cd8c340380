"""Cut trees: `gomory_hu`, `CutTree` and its file."""

from .build import gomory_hu
from .certified_sinks import build_tree, cut_from_root
from .classes import as_sets, class_roots, falling_order, lightest_split
from .cut_tree import CutTree, check_number, data_of
from .symmetry import undirected_equivalent

__all__ = [
    "CutTree",
    "as_sets",
    "build_tree",
    "check_number",
    "class_roots",
    "cut_from_root",
    "data_of",
    "falling_order",
    "gomory_hu",
    "lightest_split",
    "undirected_equivalent",
]
