"""What a sample of a graph's edges says of the way to solve it. It never changes a cut."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import NamedTuple

import numpy as np

from .._base.types import Array
from .._core import arrays
from .._graph import Graph, Terminals, capacities_of
from .rounding import TOTAL_BITS
from .scaling import BITS_IN_PLACE, sample_of, top_bit

LEAST_EDGES = 2000  # To round. On fewer, one exact flow costs less than a round does.
_MOST_TIED_VALUES = 16
_FEWEST_TO_PROBE = 20_000  # Edges. Fewer fit the cache, and the pseudoflow is quick on them.
_MOST_IN_MESH_BALLS = 8 * 7**3
_FEWEST_TO_FOLD = 64  # Edges. With fewer, a network that is kept for later flows is as quick.


class Reach(NamedTuple):
    """Of the edges between the terminals and the other nodes."""

    is_global: bool = False  # They are so many that the flow will run through much of the graph.
    is_all_over: bool = False  # An eighth of the nodes have one, as in an image.
    is_matching: bool = False  # Then: each of the sources' takes one unit.
    degree: float = 0  # Then: the mean degree at the end of another edge, to which hubs add most.
    expands: bool = False  # Then: the other edges form an expander, in which all paths are short.


class Outlook:
    def __init__(self, graph: Graph) -> None:
        capacities = capacities_of(graph)
        self._tails, self._heads, self._values = sample_of(
            graph.tails, graph.heads, capacities.values
        )
        self._all_ends = graph.tails, graph.heads
        self._ends = np.sort(np.concatenate([self._tails, self._heads]))
        self._n_nodes, self._n_edges, self._directed = graph.n_nodes, graph.n_edges, graph.directed
        positive = self._values[self._values > 0]
        n_heavy = np.count_nonzero(positive > 4 * min(positive.tolist(), default=0))
        #: Whether few capacities are far above the least, so that few paths fill a cut.
        self.is_even = 16 * n_heavy <= len(positive)
        self.may_round = self.is_wide = False
        if capacities.integral or positive.dtype == object or graph.n_edges < LEAST_EDGES:
            return
        if len(finite := positive[positive < np.inf]):
            bottom, largest, _ = arrays.float_range(finite, 1024)
            span = top_bit(largest) - bottom + graph.n_edges.bit_length()
            # Among few distinct values, rounding leaves ties everywhere, and so decides little.
            n_distinct = len(set(np.frexp(finite)[0].astype(np.float32).tolist()))
            self.may_round = span > TOTAL_BITS and n_distinct > _MOST_TIED_VALUES
            self.is_wide = span > BITS_IN_PLACE

    def reach(self, terminals: Terminals) -> Reach:
        sources, sinks = terminals
        if len(sources) == len(sinks) == 1 and not (self._has(*sources) and self._has(*sinks)):
            return Reach()
        roles = np.zeros(self._n_nodes, np.int8)
        roles[sources], roles[sinks] = 1, 2
        at_ends = roles[self._tails] + 3 * roles[self._heads]  # 1 leaves a source, 6 enters a sink.
        if not self._directed:
            at_ends[at_ends == 3], at_ends[at_ends == 2] = 1, 6
        supplies, n_sampled = self._values[at_ends == 1], len(at_ends)
        sides = len(supplies), int(np.count_nonzero(at_ends == 6))
        is_many = min(sides) > 0 and 128 * sum(sides) > n_sampled
        n_reached = sum(sides) * self._n_edges // max(n_sampled, 1)
        if not is_many or n_reached <= max(self._n_nodes // 8, _FEWEST_TO_FOLD):
            return Reach(128 * min(sides) > n_sampled)
        is_matching = bool((supplies == 1).all())
        return self._all_over(is_matching, roles == 0)

    def reach_of_gains(self, gains: Array) -> Reach:
        return self._all_over(gains.max() <= 1, np.ones(len(gains), bool))

    def _all_over(self, is_matching: bool, is_inner: Array) -> Reach:
        """A ball in a mesh has under three times the nodes of one whose radius is 2, not 3."""
        ends, ball, sizes = self._ends[is_inner[self._ends]], np.zeros(self._n_nodes, bool), [0, 0]
        gaps = abs(self._tails - self._heads)[is_inner[self._tails] & is_inner[self._heads]]
        is_scattered = 16 * gaps.sum() > self._n_nodes * len(gaps)
        if is_scattered and self._n_edges > _FEWEST_TO_PROBE and not is_matching:
            tails, heads = self._all_ends  # Nodes that are numbered by place spare these passes.
            ball[ends[:: len(ends) // 8 + 1]] = True
            for _ in range(3):
                edges = np.flatnonzero(ball[tails] | ball[heads])
                ball[tails[edges]] = ball[heads[edges]] = True
                sizes.append(int(np.count_nonzero(ball := ball & is_inner)))
        expands = sizes[-1] > min(3.5 * sizes[-2], max(self._n_nodes // 4, _MOST_IN_MESH_BALLS))
        return Reach(True, True, is_matching, self._degree(ends), expands)

    def _has(self, node: int) -> bool:
        """Quicker than NumPy, which a local flow would feel."""
        return bisect_right(self._ends.data, node) > bisect_left(self._ends.data, node)

    def _degree(self, ends: Array) -> float:
        """From the pairs of equal ends in the sample, if there are enough to go by."""
        n_pairs = int((np.arange(len(ends)) - ends.searchsorted(ends)).sum())
        by_pairs = 2 * n_pairs * self._n_edges / len(self._tails) / len(ends) if n_pairs > 8 else 0
        return max(by_pairs, 2 * self._n_edges / self._n_nodes)
