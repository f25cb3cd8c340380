"""`max_flow` and `min_cut`."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.errors import UnboundedFlowError
from .._base.types import Indices
from .._engine import Method, check_method, is_small, solve_small
from .._graph import Capacities, Graph, Terminals, find_terminals, labels_of
from .._input import as_graph
from .cut import Cut, between, cut_of_mask
from .flow import Flow, Side, check_side
from .node_capacities import SplitFlow, SplitGraph, check_node_capacities, original_path
from .solve import solve

#: For each extreme cut, by a node's place.
_IS_ON_SOURCE_SIDE = {"source": bytes([0, 1, 0]).ljust(256), "sink": bytes([1, 1, 0]).ljust(256)}


def max_flow(
    graph: Any, source: Any, sink: Any, *, method: Method = "auto", node_capacities: Any = None
) -> Flow:
    """Compute a maximum flow.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes.
    source, sink
        A node, or a list or set of nodes.
    method
        ``"auto"`` or one of `METHODS`.
    node_capacities
        Limits on the flow through nodes: a mapping from some labels, or an array over
        ``graph.nodes``. A source or sink that is given a limit keeps to it too. That also caps
        what passes through it from other terminals, so such a limit is not a supply.

    Raises
    ------
    UnboundedFlowError
        If edges of infinite capacity lead from a source to a sink.

    Examples
    --------
    >>> import pyflow
    >>> pyflow.max_flow([(0, 1, 3), (1, 2, 2), (0, 2, 1)], 0, 2).value
    3
    """
    check_method(method)
    graph = as_graph(graph)
    terminals = find_terminals(labels_of(graph), source, sink)
    if node_capacities is None:
        return solve(graph, terminals, method)
    limits = check_node_capacities(graph, node_capacities)
    return solve_with_node_capacities(graph, terminals, method, *limits)


def min_cut(
    graph: Any,
    source: Any,
    sink: Any,
    *,
    method: Method = "auto",
    side: Side = "source",
    node_capacities: Any = None,
) -> Cut:
    """Compute the minimum cut nearest the source, or with ``side="sink"`` nearest the sink.

    Both are unique, so every method returns the same cut. The other parameters are `max_flow`'s.

    Examples
    --------
    >>> import pyflow
    >>> pyflow.min_cut([(0, 1, 2), (1, 2, 2)], 0, 2, side="sink").edges
    [(1, 2)]
    """
    check_side(side)
    check_method(method)
    graph = as_graph(graph)
    if node_capacities is None and is_small(graph, method):  # A `Flow` would double its time.
        terminals = find_terminals(labels_of(graph), source, sink)
        if small := solve_small(graph, terminals):
            mask = np.frombuffer(small[1].translate(_IS_ON_SOURCE_SIDE[side]), bool)
            return between(terminals, cut_of_mask(graph, small[0], mask))
    flow = max_flow(graph, source, sink, method=method, node_capacities=node_capacities)
    return flow.cut(side=side)


def solve_with_node_capacities(
    graph: Graph, terminals: Terminals, method: str, limited: Indices, limits: Capacities
) -> Flow:
    split = SplitGraph(graph, limited, limits)
    try:
        inner = solve(split.graph, split.terminals(terminals), method)
    except UnboundedFlowError as error:
        raise UnboundedFlowError(labels_of(graph).take(original_path(graph, error.path))) from None
    return SplitFlow(graph, limited, inner, terminals.sinks)
