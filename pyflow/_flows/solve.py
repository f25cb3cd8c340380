"""`max_flow` and `min_cut`."""

from __future__ import annotations

import math
from functools import partial
from typing import Any

import numpy as np

from .._base.errors import UnboundedFlowError
from .._base.types import Indices
from .._engine import (
    METHODS_OF_AUTO,
    Engine,
    Outlook,
    Rounding,
    check_method,
    scaled_capacities,
    solve_small,
)
from .._graph import Capacities, Graph, Terminals, derived, find_terminals, labels_of
from .._input import as_graph
from .attempts import Attempt, attempt_folded
from .bounded import check_bounded
from .cut import Cut, between, cut_of_mask
from .deferred import FoldedSolution, PlacedSolution
from .flow import Flow, Side, check_side
from .node_capacities import SplitFlow, SplitGraph, check_node_capacities, original_path
from .refinement import cut_value, decide
from .solution import Solution

_LOCAL_METHOD = METHODS_OF_AUTO[0]
#: For each extreme cut, by a node's place.
_IS_ON_SOURCE_SIDE = {"source": bytes([0, 1, 0]).ljust(256), "sink": bytes([1, 1, 0]).ljust(256)}


def max_flow(
    graph: Any, source: Any, sink: Any, *, method: str = "auto", node_capacities: Any = None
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
        ``graph.nodes``. A source or sink that is given a limit keeps to it too.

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
    method: str = "auto",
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
    if node_capacities is not None:
        flow = max_flow(graph, source, sink, method=method, node_capacities=node_capacities)
        return flow.cut(side=side)
    check_method(method)
    graph = as_graph(graph)
    terminals = find_terminals(labels_of(graph), source, sink)
    if method == "auto" and (small := solve_small(graph, terminals)):
        mask = np.frombuffer(small[1].translate(_IS_ON_SOURCE_SIDE[side]), bool)
        return between(terminals, cut_of_mask(graph, small[0], mask))
    return _solve_large(graph, terminals, method).cut(side=side)


def solve(graph: Graph, terminals: Terminals, method: str) -> Flow:
    if method == "auto" and (small := solve_small(graph, terminals)):
        number, places, n_rounds, n_scanned = small
        stats = {"method": "dinitz", "rounds": n_rounds, "arcs_scanned": n_scanned}
        placed = PlacedSolution(graph, terminals, "dinitz", np.frombuffer(places, np.int8))
        return Flow(graph, number, placed, stats)
    return _solve_large(graph, terminals, method)


def _solve_large(graph: Graph, terminals: Terminals, method: str) -> Flow:
    outlook, most_work = derived(graph, Outlook), -1
    if outlook.may_round:
        is_global = outlook.is_global(terminals)
        if outlook.is_wide and method == "auto" and not is_global:
            most_work = graph.n_edges // 2  # While it stays local, an exact flow costs least.
        elif is_global and (flow := _solve_in_rounds(graph, terminals, method)):
            return flow
    scaled = derived(graph, scaled_capacities)
    attempt = attempt_folded(graph, scaled, terminals, method)
    if attempt.space is not None:
        number = scaled.scale.number(attempt.space.value())
        if number == math.inf:
            check_bounded(graph, terminals)
        folded = FoldedSolution(graph, terminals, method, attempt.space, attempt.is_pruned)
        return Flow(graph, number, folded, attempt.stats())
    check_bounded(graph, terminals)
    engine, found = derived(graph, Engine), None
    if most_work >= 0:
        found = engine.run(lambda space: space.max_flow(_LOCAL_METHOD, *terminals, most_work))
        if found is not None:
            attempt = Attempt(None, _LOCAL_METHOD)
        elif flow := _solve_in_rounds(graph, terminals, method):
            return flow
    found = found or engine.run(lambda space: space.max_flow(attempt.next_method, *terminals))
    value, preflow, counts = found
    solution = Solution(graph, terminals, preflow)
    return Flow(graph, engine.scale.number(value), solution, partial(attempt.stats, counts))


def _solve_in_rounds(graph: Graph, terminals: Terminals, method: str) -> Flow | None:
    if derived(graph, Rounding).scaled is None:
        return None
    decision = decide(graph, terminals, method)
    stats = decision.stats | {"roundings": decision.n_rounds}
    solution = PlacedSolution(graph, terminals, method, decision.places)
    return Flow(graph, cut_value(graph, decision), solution, stats)


def solve_with_node_capacities(
    graph: Graph, terminals: Terminals, method: str, limited: Indices, limits: Capacities
) -> Flow:
    split = SplitGraph(graph, limited, limits)
    try:
        inner = solve(split.graph, split.terminals(terminals), method)
    except UnboundedFlowError as error:
        raise UnboundedFlowError(labels_of(graph).take(original_path(graph, error.path))) from None
    return SplitFlow(graph, limited, inner, terminals.sinks)
