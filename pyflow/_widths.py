"""Choosing the narrowest build of the kernels that cannot overflow."""

from __future__ import annotations

import importlib
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar, cast

from ._graph import Graph
from ._scaling import ScaledCapacities, scale_capacities

if TYPE_CHECKING:
    from ._core import kernels

_Built = TypeVar("_Built")

#: By build: the bits allowed for one capacity, and for the total. A capacity leaves room for a sign
#: and for the opposite arc's; the total, for a sign and a factor of four.
WIDTHS = {
    "int32": (30, 61),
    "int64": (61, 61),
    "int128": (125, 125),
    "int256": (253, 253),
    "int2176": (2173, 2173),
}


def load_kernels(width: str) -> kernels.Module:
    return cast("kernels.Module", importlib.import_module(f"{__package__}._core.{width}"))


def scaled_capacities(graph: Graph) -> ScaledCapacities:
    return scale_capacities(graph._capacities)


def build_narrowest(
    graph: Graph, build: Callable[[kernels.Module, kernels.Edges], _Built]
) -> _Built:
    """`build` on the graph's edges, in the narrowest width for which it does not overflow."""
    scaled = graph._derived(scaled_capacities)
    for width, (largest_bits, total_bits) in WIDTHS.items():
        if scaled.largest_bits <= largest_bits and scaled.total_bits <= total_bits:
            module = load_kernels(width)
            edges = module.Edges(
                graph.n_nodes,
                graph.tails,
                graph.heads,
                scaled.digits,
                scaled.shifts,
                graph.directed,
            )
            try:
                return build(module, edges)
            except OverflowError:  # Parallel edges added up to more than 32 bits.
                if width != "int32":
                    raise
    raise AssertionError("the widest build holds any capacities")
