"""Largest sets of disjoint paths (Menger), as flows with unit capacities."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._engine import Method, check_method
from .._graph import (
    Graph,
    assemble_graph,
    capacities_of,
    derived,
    find_terminals,
    labels_of,
    unit_capacities,
)
from .._input import as_graph
from .flow import Flow
from .max_flow import solve_with_node_capacities
from .solve import solve


def edge_disjoint_paths(
    graph: Any, source: Any, sink: Any, *, method: Method = "auto"
) -> list[list[Any]]:
    """As many paths as possible from source to sink that share no edge, as lists of nodes.

    Capacities are ignored, and each parallel edge counts. The parameters are `max_flow`'s.

    Examples
    --------
    >>> import pyflow
    >>> sorted(pyflow.edge_disjoint_paths([(0, 1), (1, 2), (0, 2)], 0, 2))
    [[0, 1, 2], [0, 2]]
    """
    check_method(method)
    graph = _unweighted(graph)
    return _unit_paths(solve(graph, find_terminals(labels_of(graph), source, sink), method))


def node_disjoint_paths(
    graph: Any, source: Any, sink: Any, *, method: Method = "auto"
) -> list[list[Any]]:
    """Like `edge_disjoint_paths`, but the paths share no node either, terminals aside.

    Examples
    --------
    >>> import pyflow
    >>> bow_tie = [(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (2, 4)]
    >>> len(pyflow.edge_disjoint_paths(bow_tie, 0, 4)), pyflow.node_disjoint_paths(bow_tie, 0, 4)
    (2, [[0, 2, 4]])
    """
    check_method(method)
    graph = _unweighted(graph)
    terminals = find_terminals(labels_of(graph), source, sink)
    inner = np.delete(np.arange(graph.n_nodes, dtype=np.int32), terminals.sources + terminals.sinks)
    limits = inner, unit_capacities(len(inner))
    return _unit_paths(solve_with_node_capacities(graph, terminals, method, *limits))


def _unweighted(graph: Any) -> Graph:
    if not isinstance(graph, Graph):
        return as_graph(graph, capacity=None)
    return graph if capacities_of(graph).is_unit else derived(graph, _with_unit_capacities)


def _with_unit_capacities(graph: Graph) -> Graph:
    capacities = unit_capacities(graph.n_edges)
    return assemble_graph(labels_of(graph), graph.tails, graph.heads, capacities, graph.directed)


def _unit_paths(flow: Flow) -> list[list[Any]]:
    return [list(nodes) for nodes, amount in flow.paths() for _ in range(int(amount))]
