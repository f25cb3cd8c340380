"""Capacities on nodes, by splitting each such node into an entrance and an exit."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from .._base.errors import InputError
from .._base.lazy import lazy
from .._base.pickles import restores, saved_as
from .._base.types import Array, Indices, Mask, Number
from .._graph import (
    Capacities,
    Graph,
    RangeLabels,
    Terminals,
    as_column,
    assemble_graph,
    capacities_of,
    check_capacities,
    join_capacities,
    labels_of,
)
from .cut import Cut
from .flow import Flow, Side


def by_node(graph: Graph, given: Any, argument: str, plural: str) -> tuple[Indices, Array]:
    """Positions and values, from a mapping from some labels or from an array over all nodes."""
    if isinstance(given, Mapping) or hasattr(given, "items"):  # A pandas Series, by its index.
        pairs = list(given.items())
        nodes = labels_of(graph).positions([label for label, _ in pairs])
        if len(np.unique(nodes)) < len(nodes):
            raise InputError(f"{argument} lists a node twice")
        return nodes, as_column([value for _, value in pairs], argument, object)
    values = as_column(given, argument, None if hasattr(given, "dtype") else object)
    if len(values) != graph.n_nodes:
        raise InputError(f"there are {len(values)} {plural} for {graph.n_nodes} nodes")
    return np.arange(graph.n_nodes, dtype=np.int32), values


def check_node_capacities(graph: Graph, given: Any) -> tuple[Indices, Capacities]:
    """The positions of the nodes that have a capacity, and those capacities."""
    limited, limits = by_node(graph, given, "node_capacities", "node capacities")
    return limited, check_capacities(
        limits, len(limited), lambda at: f"node {labels_of(graph).at(limited[at])!r}"
    )


class SplitGraph:
    """A directed graph whose flows are the original's, within its node capacities.

    A node's entrance keeps its position, and exits are numbered from n. The arcs are the m edges,
    then their opposites if they are undirected, then one from each entrance to its exit.
    """

    def __init__(self, graph: Graph, limited: Indices, limits: Capacities) -> None:
        self.exit_of = np.arange(graph.n_nodes, dtype=np.int32)
        self.exit_of[limited] = graph.n_nodes + np.arange(len(limited))
        ways = [(graph.tails, graph.heads), (graph.heads, graph.tails)][: 2 - graph.directed]
        self.graph = assemble_graph(
            RangeLabels(graph.n_nodes + len(limited)),
            np.concatenate([*(self.exit_of[tails] for tails, _ in ways), limited]),
            np.concatenate([*(heads for _, heads in ways), self.exit_of[limited]]),
            join_capacities([*(capacities_of(graph) for _ in ways), limits]),
            True,
        )

    def terminals(self, terminals: Terminals) -> Terminals:
        return Terminals(terminals.sources, self.exit_of[terminals.sinks].tolist())


def _edges_among(graph: Graph, split_arcs: Array) -> Array:
    of_edges = split_arcs[split_arcs < graph.n_edges * (2 - graph.directed)]
    return np.asarray(of_edges % max(graph.n_edges, 1))


def original_path(graph: Graph, split_nodes: Any) -> Array:
    nodes = np.asarray(split_nodes)
    return np.asarray(nodes[nodes < graph.n_nodes])


@restores("Flow on split nodes")
class SplitFlow(Flow):
    """A flow on a `SplitGraph`, in terms of the original graph."""

    def __init__(self, graph: Graph, limited: Indices, inner: Flow, sinks: list[int]) -> None:
        super().__init__(graph, inner.value, inner._solution, inner.stats)
        self._limited, self._inner, self._sinks = limited, inner, sinks

    def cut(self, *, side: Side = "source") -> Cut:
        return _SplitCut(self._graph, self._limited, self._inner.cut(side=side), self._sinks)

    @property
    def _terminals(self) -> Terminals:
        return Terminals(self._inner._terminals.sources, self._sinks)

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"limited": self._limited, "inner": self._inner, "sinks": self._sinks}
        return saved_as("Flow on split nodes", self, graph=self._graph, **state)

    def _ids_of(self, positions: Array) -> Array:
        return np.unique(_edges_among(self._graph, positions))

    def _find_edge_flows(self) -> Array:
        flows, n_edges = self._inner.edge_flows, self._graph.n_edges
        if self._graph.directed:
            return flows[:n_edges].copy()
        return np.asarray(flows[:n_edges] - flows[n_edges : 2 * n_edges])  # One of the two is 0.

    def _find_paths(self) -> Iterator[tuple[Array, Number]]:
        return ((original_path(self._graph, nodes), size) for nodes, size in super()._find_paths())


@restores("Cut of split nodes")
class _SplitCut(Cut):
    """A node that is cut counts to the source's side, unless it is a sink."""

    def __init__(self, graph: Graph, limited: Indices, inner: Cut, sinks: list[int]) -> None:
        def list_source_side() -> Indices:
            entered = inner.mask[: graph.n_nodes].copy()
            entered[sinks] = False
            return np.flatnonzero(entered).astype(np.int32)

        super().__init__(graph, inner.value, list_source_side, True)
        self._limited, self._inner, self._sinks = limited, inner, sinks
        self._terminals = inner._terminals and Terminals(inner._terminals.sources, sinks)

    @lazy
    def nodes(self) -> set[Any]:
        limited, mask = self._limited, self._inner.mask
        return set(
            labels_of(self._graph).take(limited[mask[limited] & ~mask[self._graph.n_nodes :]])
        )

    @lazy
    def _crossing(self) -> Array:
        return np.sort(_edges_among(self._graph, self._inner.edge_ids))

    def __reduce__(self) -> tuple[Any, ...]:
        state = {"limited": self._limited, "inner": self._inner, "sinks": self._sinks}
        return saved_as("Cut of split nodes", self, graph=self._graph, **state)

    def _leaves_by_tail(self) -> Mask:
        return np.isin(self.edge_ids, self._inner.edge_ids)
