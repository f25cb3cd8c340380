"""Capacities on nodes, by splitting each such node into an entrance and an exit."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ._capacities import Capacities, as_column, check_capacities, join_capacities
from ._cut import Cut
from ._errors import InputError
from ._flow import Flow, Side
from ._graph import Graph, assemble_graph
from ._labels import RangeLabels
from ._lazy import lazy
from ._terminals import Terminals
from ._types import Array, Indices, Mask, Number


def check_node_capacities(graph: Graph, given: Any) -> tuple[Indices, Capacities]:
    """The positions of the nodes that have a capacity, and those capacities."""
    if isinstance(given, Mapping) or hasattr(given, "items"):  # A pandas Series, by its index.
        pairs = list(given.items())
        limited = graph._labels.positions([label for label, _ in pairs])
        if len(np.unique(limited)) < len(limited):
            raise InputError("node_capacities lists a node twice")
        given = [capacity for _, capacity in pairs]
    else:
        limited = np.arange(graph.n_nodes, dtype=np.int32)
        n_given = len(as_column(given, "node_capacities", object))
        if n_given != graph.n_nodes:
            raise InputError(f"there are {n_given} node capacities for {graph.n_nodes} nodes")
    return limited, check_capacities(
        given, len(limited), lambda at: f"node {graph._labels.at(limited[at])!r}"
    )


class SplitGraph:
    """A directed graph whose flows are the original's, within its node capacities.

    A node's entrance keeps its position, and exits are numbered from n. The arcs are the m edges,
    then their opposites if they are undirected, then one from each entrance to its exit.
    """

    def __init__(self, graph: Graph, limited: Indices, limits: Capacities) -> None:
        self.labels, self.limited = graph._labels, limited
        self.exit_of = np.arange(graph.n_nodes, dtype=np.int32)
        self.exit_of[limited] = graph.n_nodes + np.arange(len(limited))
        ways = [(graph.tails, graph.heads), (graph.heads, graph.tails)][: 2 - graph.directed]
        self.graph = assemble_graph(
            RangeLabels(graph.n_nodes + len(limited)),
            np.concatenate([*(self.exit_of[tails] for tails, _ in ways), limited]),
            np.concatenate([*(heads for _, heads in ways), self.exit_of[limited]]),
            join_capacities([*(graph._capacities for _ in ways), limits]),
            True,
        )

    def terminals(self, terminals: Terminals) -> Terminals:
        return Terminals(terminals.sources, self.exit_of[terminals.sinks].tolist())

    def original_path(self, split_nodes: Any) -> Array:
        nodes = np.asarray(split_nodes)
        return np.asarray(nodes[nodes < len(self.labels)])


class SplitFlow(Flow):
    """A flow on a `SplitGraph`, in terms of the original graph."""

    def __init__(self, graph: Graph, split: SplitGraph, inner: Flow, sinks: list[int]) -> None:
        super().__init__(graph, inner.value, inner._solution, inner.stats)
        self._split, self._inner, self._sinks = split, inner, sinks

    def cut(self, *, side: Side = "source") -> Cut:
        return _SplitCut(self._graph, self._split, self._inner.cut(side=side), self._sinks)

    @property
    def _terminals(self) -> Terminals:
        return Terminals(self._inner._terminals.sources, self._sinks)

    def _find_edge_flows(self) -> Array:
        flows, n_edges = self._inner.edge_flows, self._graph.n_edges
        if self._graph.directed:
            return flows[:n_edges].copy()
        return np.asarray(flows[:n_edges] - flows[n_edges : 2 * n_edges])  # One of the two is 0.

    def _find_paths(self) -> Iterator[tuple[Array, Number]]:
        return ((self._split.original_path(nodes), size) for nodes, size in super()._find_paths())


class _SplitCut(Cut):
    """A node that is cut counts to the source's side, unless it is a sink."""

    def __init__(self, graph: Graph, split: SplitGraph, inner: Cut, sinks: list[int]) -> None:
        def list_source_side() -> Indices:
            entered = inner.mask[: graph.n_nodes].copy()
            entered[sinks] = False
            return np.flatnonzero(entered).astype(np.int32)

        super().__init__(graph, inner.value, list_source_side, True)
        self._split, self._inner = split, inner

    @lazy
    def nodes(self) -> set[Any]:
        limited, mask = self._split.limited, self._inner.mask
        return set(self._split.labels.take(limited[mask[limited] & ~mask[self._graph.n_nodes :]]))

    @lazy
    def _crossing(self) -> Array:
        graph, arcs = self._graph, self._inner.edge_ids
        edge_arcs = arcs[arcs < graph.n_edges * (2 - graph.directed)]
        return np.sort(edge_arcs % max(graph.n_edges, 1))

    def _leaves_by_tail(self) -> Mask:
        return np.isin(self.edge_ids, self._inner.edge_ids)
