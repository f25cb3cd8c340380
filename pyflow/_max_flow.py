"""`max_flow` and `min_cut`."""

from __future__ import annotations

from typing import Any

import numpy as np

from ._convert import as_graph
from ._cut import Cut
from ._engine import Engine
from ._errors import UnboundedFlowError
from ._flow import Flow, Side, check_side
from ._graph import Graph
from ._methods import check_method
from ._solution import Solution
from ._terminals import Terminals, find_terminals


def max_flow(graph: Any, source: Any, sink: Any, *, method: str = "auto") -> Flow:
    """Compute a maximum flow.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes.
    source, sink
        A node, or a list or set of nodes.
    method
        ``"auto"`` or one of `METHODS`.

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
    return solve(graph, find_terminals(graph._labels, source, sink), method)


def min_cut(
    graph: Any, source: Any, sink: Any, *, method: str = "auto", side: Side = "source"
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
    return max_flow(graph, source, sink, method=method).cut(side=side)


def solve(graph: Graph, terminals: Terminals, method: str) -> Flow:
    engine = graph._derived(Engine)
    check_bounded(graph, terminals)
    if method == "auto":
        method = "dinitz_bidirectional"
    value, preflow, counts = engine.run(lambda space: space.max_flow(method, *terminals))
    solution = Solution(graph, terminals, preflow)
    return Flow(graph, engine.scale.number(value), solution, {"method": method, **counts})


def check_bounded(graph: Graph, terminals: Terminals) -> None:
    engine = graph._derived(Engine)
    infinity = engine.scale.infinity
    if infinity is not None:
        path = engine.run(lambda space: space.infinite_path(*terminals, infinity))
        if path is not None:
            raise UnboundedFlowError(graph._labels.take(np.array(path[::-1])))
