"""What a sample of a graph's edges says of the way to solve it. It never changes a cut."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

import numpy as np

from .._core import arrays
from .._graph import Graph, Terminals, capacities_of
from .rounding import LEAST_EDGES, TOTAL_BITS
from .scaling import BITS_IN_PLACE, positive_sample, sample_of, top_bit

_MOST_TIED_VALUES = 16


class Outlook:
    def __init__(self, graph: Graph) -> None:
        self._ends = np.sort(np.concatenate([sample_of(graph.tails), sample_of(graph.heads)]))
        self._n_sampled = len(self._ends) // 2
        self._edges_a_node = graph.n_edges / max(graph.n_nodes, 1)
        self.may_round = self.is_wide = False
        capacities = capacities_of(graph)
        self._is_unit = capacities.is_unit
        self.unfolded: object = None  # The last flow for which `may_fold` proved wrong.
        if capacities.integral or capacities.values.dtype == object or graph.n_edges < LEAST_EDGES:
            return
        sample = positive_sample(capacities.values)
        if not len(sample):
            return
        bottom, largest, _ = arrays.float_range(sample, 1024)
        span = top_bit(largest) - bottom + graph.n_edges.bit_length()
        # Among few distinct values, rounding leaves ties everywhere, and so decides little.
        n_distinct = len(np.unique(np.frexp(sample)[0].astype(np.float32)))
        self.may_round = span > TOTAL_BITS and n_distinct > _MOST_TIED_VALUES
        self.is_wide = span > BITS_IN_PLACE

    def is_global(self, terminals: Terminals) -> bool:
        """Whether so many edges touch each side's terminals that the flow will run all over."""
        return 128 * min(map(self._count, terminals)) > self._n_sampled or self.may_fold(terminals)

    def may_fold(self, terminals: Terminals) -> bool:
        """Whether the edges at terminals may reach much of the graph, as in an image."""
        if self._is_unit or not (at_sources := self._count(terminals.sources)):
            return False
        at_sinks = self._count(terminals.sinks)
        return at_sinks > 0 and 8 * (at_sources + at_sinks) * self._edges_a_node > self._n_sampled

    def _count(self, side: Sequence[int]) -> int:
        if len(side) == 1:  # Quicker than NumPy, which a local flow would feel.
            return bisect_right(self._ends.data, side[0]) - bisect_left(self._ends.data, side[0])
        return int(np.sum(self._ends.searchsorted(side, "right") - self._ends.searchsorted(side)))
