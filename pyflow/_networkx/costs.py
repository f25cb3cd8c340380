"""Plans for networkx's minimum-cost flows. The parameters have networkx's names."""

from __future__ import annotations

import math
from typing import Any

import networkx as nx

from .._base.errors import InfeasibleError, UnboundedFlowError
from .._costs import min_cost_flow as solve
from .._graph import Graph
from .flows import Work
from .reading import DeclinedError, check_graph, check_plain


def network_simplex(
    G: Any, demand: Any = "demand", capacity: Any = "capacity", weight: Any = "weight"
) -> Work:
    _check(G)
    demands = [attributes.get(demand, 0) for _, attributes in G.nodes(data=True)]
    check_plain(demands, "a demand")
    for node, amount in zip(G, demands, strict=True):
        if abs(amount) == math.inf:
            raise nx.NetworkXError(f"node {node!r} has infinite demand")
    return _plan(G, [-_plain(amount) for amount in demands], capacity, weight, is_partial=False)


def capacity_scaling(
    G: Any,
    demand: Any = "demand",
    capacity: Any = "capacity",
    weight: Any = "weight",
    heap: Any = None,
) -> Work:
    try:
        work = network_simplex(G, demand, capacity, weight)
    except (nx.NetworkXError, nx.NetworkXUnfeasible) as error:
        raise DeclinedError(f"networkx has its own rules where {error}") from None

    def unbounded_first() -> Any:
        try:
            return work()
        except nx.NetworkXUnfeasible:
            _plan(G, [0] * len(G), capacity, weight, is_partial=False)()
            raise

    return unbounded_first


def min_cost_flow(
    G: Any, demand: Any = "demand", capacity: Any = "capacity", weight: Any = "weight"
) -> Work:
    work = network_simplex(G, demand, capacity, weight)
    return lambda: work()[1]


def min_cost_flow_cost(
    G: Any, demand: Any = "demand", capacity: Any = "capacity", weight: Any = "weight"
) -> Work:
    work = network_simplex(G, demand, capacity, weight)
    return lambda: work()[0]


def max_flow_min_cost(
    G: Any, s: Any, t: Any, capacity: Any = "capacity", weight: Any = "weight"
) -> Work:
    check_graph(G)
    if G.is_multigraph() or not G.is_directed() or s not in G or t not in G or s == t:
        raise DeclinedError("it needs a DiGraph and two of its nodes")
    supplies = [math.inf if node == s else -math.inf if node == t else 0 for node in G]
    work = _plan(G, supplies, capacity, weight, is_partial=True)
    return lambda: work()[1]


def _check(graph: Any) -> None:
    check_graph(graph)
    if not graph.is_directed():
        raise nx.NetworkXNotImplemented("not implemented for undirected type")
    if not len(graph):
        raise nx.NetworkXError("graph has no nodes")


def _plain(number: Any) -> Any:
    """An unsigned NumPy integer would wrap when negated."""
    return number.item() if hasattr(number, "item") else number


def _plan(G: Any, supplies: list[Any], capacity: Any, weight: Any, *, is_partial: bool) -> Work:
    """An edge that lacks them has no limit and no cost. The work gives the cost and the flows."""
    edges = list(G.edges(data=True, keys=True) if G.is_multigraph() else G.edges(data=True))
    limits = [edge[-1].get(capacity, math.inf) for edge in edges]
    costs = [edge[-1].get(weight, 0) for edge in edges]
    check_plain(limits, "a capacity")
    check_plain(costs, "a weight")
    if any(number != number for column in (limits, costs, supplies) for number in column):
        raise DeclinedError("a number is NaN")
    for at, (edge, limit, cost) in enumerate(zip(edges, limits, costs, strict=True)):
        if abs(cost) == math.inf and (limit or edge[0] == edge[1]):
            raise nx.NetworkXError(f"edge {edge[:-1]!r} has infinite weight")
        if limit < 0:
            raise nx.NetworkXUnfeasible(f"edge {edge[:-1]!r} has negative capacity")
        costs[at] = cost if limit else 0
    listed = [(*edge[:2], limit) for edge, limit in zip(edges, limits, strict=True)]
    graph = Graph.from_edges(listed, nodes=list(G), directed=True)

    def work() -> Any:
        try:
            flow = solve(graph, supplies, cost=costs, partial=is_partial)
        except InfeasibleError as error:
            is_balanced = len(error.nodes) < graph.n_nodes
            usual = (
                "no flow satisfies all node demands"
                if is_balanced
                else "total node demand is not zero"
            )
            raise nx.NetworkXUnfeasible(f"{usual}: {str(error).partition(';')[0]}") from None
        except UnboundedFlowError as error:
            usual = "negative cycle with infinite capacity found: " * (
                error.path[0] == error.path[-1]
            )
            raise nx.NetworkXUnbounded(f"{usual}{error}") from None
        flows: dict[Any, dict[Any, Any]] = {node: {} for node in G}
        for edge, amount in zip(edges, flow.edge_flows.tolist(), strict=True):
            if len(edge) == 4:
                flows[edge[0]].setdefault(edge[1], {})[edge[2]] = amount
            else:
                flows[edge[0]][edge[1]] = amount
        return flow.cost, flows

    return work
