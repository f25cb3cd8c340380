"""All minimum cuts of a flow: the sets that no residual arc leaves (Picard and Queyranne, 1980)."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._base.errors import InputError
from .._base.types import Array, Indices, Mask, Number, frozen
from .._core import arrays
from .._graph import Graph, capacities_of, check_capacity


def check_tolerance(tolerance: Any) -> Number:
    checked = check_capacity(tolerance, "the call", "tolerance")
    if checked == math.inf:
        raise InputError("tolerance must be finite")
    return checked


class CutOrder:
    """The residual network's strong components, numbered so that every arc falls.

    0 is what every minimum cut has on the source's side, and `top` what all have on the sink's.
    """

    def __init__(self, graph: Graph, places: Array, arcs: Array, tolerance: Number = 0) -> None:
        """`arcs` are rows of tail and head; those out of undecided nodes come by tail."""
        self._graph, self._tolerance, is_free = graph, tolerance, places == 0
        number = np.cumsum(is_free, dtype=np.int32) - 1
        tails, heads = number[arcs[is_free[arcs].all(1)].T]
        first = tails.searchsorted(np.arange(number[-1] + 2)).astype(np.int32)
        component, count = arrays.strong_components(first, np.ascontiguousarray(heads))
        self.top = count + 1
        self._rank = np.where(places == 1, np.int32(0), np.int32(self.top))
        self._rank[is_free] = component + 1
        tails, heads = component[tails] + 1, component[heads] + 1
        between = np.flatnonzero(tails != heads)
        between = between[np.argsort(-tails[between], kind="stable")]
        self._arcs: tuple[Indices, Indices] = tails[between], heads[between]

    def masks(self) -> Iterator[Mask]:
        inside = np.zeros(self.top + 1, bool)
        inside[0] = True
        while True:
            yield frozen(inside[self._rank])
            if not arrays.next_closed_set(inside[:-1].view(np.uint8), *self._arcs):
                return
            inside[0] = True

    def crossing(self, in_every_cut: bool) -> Array:
        """The positions of the edges that some minimum cut crosses, or every one."""
        graph = self._graph
        near, far = self._rank[graph.tails], self._rank[graph.heads]
        if not graph.directed:
            near, far = np.minimum(near, far), np.maximum(near, far)
        if in_every_cut:
            return np.flatnonzero((near == 0) & (far == self.top))
        crosses = near < far
        # An edge that falls is a residual arc, and crosses no cut, unless it is too thin.
        is_empty = capacities_of(graph).values <= 3 * self._tolerance
        doubtful = np.flatnonzero(is_empty & (near < self.top) & (near > far) & (far > 0))
        for start in range(0, len(doubtful), 64):
            edges = doubtful[start : start + 64]
            own = np.uint64(1) << np.arange(len(edges), dtype=np.uint64)
            bits = np.zeros(self.top, np.uint64)
            np.bitwise_or.at(bits, near[edges], own)
            arrays.spread_bits(bits, *self._arcs)
            crosses[edges] = bits[far[edges]] & own == 0
        return np.flatnonzero(crosses)
