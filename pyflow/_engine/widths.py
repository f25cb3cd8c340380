"""Choosing the narrowest build of the kernels that cannot overflow."""

from __future__ import annotations

import functools
import importlib
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar

from .._graph import Graph, capacities_of
from .scaling import ScaledCapacities, choose_point, scale_capacities

if TYPE_CHECKING:
    from .._core import kernels

_Built = TypeVar("_Built")

#: By build: the bits allowed for one capacity, and for the total. A capacity leaves room for a sign
#: and for the opposite arc's; the total, for a sign and a factor of four. `exact` holds all else.
WIDTHS = {
    "int32": (30, 61),
    "int64": (61, 61),
    "int128": (125, 125),
}


class _TooNarrowError(OverflowError):
    """Parallel edges added up to more than the width holds."""


def make_network(constructor: Callable[..., _Built], *sources: object) -> _Built:
    """Only constructors of networks merge edges, so only their overflow calls for a wider build.

    They run no callback, whose own OverflowError must reach the caller.
    """
    try:
        return constructor(*sources)
    except OverflowError as error:
        raise _TooNarrowError from error


@functools.cache
def load_kernels(family: str, width: str) -> Any:
    """The module of a family, such as ``flows``, for a width. See `_core.kernels`."""
    return importlib.import_module(f".._core.{family}_{width}", __package__)


def scaled_capacities(graph: Graph) -> ScaledCapacities:
    return scale_capacities(capacities_of(graph))


def build_narrowest(
    family: str,
    graph: Graph,
    scaled: ScaledCapacities,
    build: Callable[[Any, kernels.Edges], _Built],
) -> _Built:
    """`build` on the graph's edges, in the narrowest width that its `make_network` calls fit."""

    def build_in(width: str, point: int) -> _Built:
        module, ends = load_kernels(family, width), (graph.n_nodes, graph.tails, graph.heads)
        capacities = scaled.values, scaled.scale.exponent, scaled.large, point
        return build(module, module.Edges(*ends, *capacities, graph.directed, scaled.rounds))

    for width, (largest_bits, total_bits) in WIDTHS.items():
        if width == "int32" and family in ("dynamic", "cuts"):
            continue
        if scaled.largest_bits <= largest_bits and scaled.total_bits <= total_bits:
            try:
                return build_in(width, 0)
            except _TooNarrowError:
                if width != "int32":
                    raise
    return build_in("exact", choose_point(scaled) if scaled.point is None else scaled.point)
