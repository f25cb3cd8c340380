"""`min_cost_flow`."""

from __future__ import annotations

from functools import partial as bound
from typing import Any

import numpy as np

from .._base.progress import ProgressCallback
from .._engine import Runs, rounded
from .._flows import exact_edge_flows
from .._graph import Graph, labels_of
from .arguments import check_partial, check_problem, epsilon_of
from .cost_flow import CostFlow
from .plan import CostMethod, check_cost_method
from .problem import Problem
from .shipping import most_flow
from .small import small_flow
from .solve import cheapest_flow, naming_path, polling

_USUAL_PASSES = 500


def min_cost_flow(
    graph: Any,
    supplies: Any = None,
    *,
    cost: Any = ...,
    lower: Any = ...,
    partial: bool = False,
    method: CostMethod = "auto",
    progress: bool | ProgressCallback = False,
) -> CostFlow:
    """Find the cheapest flow that meets the supplies and demands.

    The answer is exact for integers of any size, and for the binary values of floats. Float
    supplies that miss a sum of 0 only by their rounding are shipped as far as they can be.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes. An undirected edge carries flow either way.
        Where the input has no capacities, its edges are unlimited; a `Graph` always has some.
    supplies
        Positive where flow leaves a node, and negative where it is needed: a mapping from some
        labels, an array over ``graph.nodes``, or the name of a node attribute. The default is the
        graph's own, else 0.
    cost
        For each unit on an edge, of either sign: a number, an array by edge id, or the name of a
        column or an attribute. The default is the graph's own, else the column ``cost``.
    lower
        The least flow on an edge, in the same forms. The default is the graph's own, else 0.
    partial
        Whether supplies and demands are only limits, which may be infinite. The flow then ships
        the most that can be shipped, at the least cost.
    method
        ``"auto"``, or one of ``"network_simplex"``, ``"shortest_paths"``, ``"auction"`` and
        ``"cost_scaling"``. Only the time differs, and the choice among equally cheap flows.
    progress
        True for a tqdm bar, or a function that is called with an estimated ``(done, total)``.

    Returns
    -------
    CostFlow

    Raises
    ------
    InfeasibleError
        If no flow meets the supplies and lower bounds. It names a set of nodes that is short.
    UnboundedFlowError
        If edges of infinite capacity form a cycle of negative cost, or join an infinite supply to
        an infinite demand.

    References
    ----------
    R. K. Ahuja, T. L. Magnanti and J. B. Orlin, *Network Flows*, 1993, chapters 9 to 11.

    Examples
    --------
    >>> import math, pyflow
    >>> roads = [("s", "a", 2), ("a", "t", 3), ("s", "t", 1)]
    >>> pyflow.min_cost_flow(roads, {"s": 2, "t": -2}, cost=[1, 1, 5]).cost
    4
    >>> most = pyflow.min_cost_flow(roads, {"s": math.inf, "t": -math.inf}, cost=1, partial=True)
    >>> most.value, most.cost
    (3, 5)
    """
    check_cost_method(method)
    is_plain = method == "auto" and lower is ... and partial is False and progress is False
    if is_plain and (flow := small_flow(graph, supplies, cost)):
        return flow
    is_partial = check_partial(partial)
    graph, problem = check_problem(graph, supplies, cost, lower, is_partial)
    name, runs = labels_of(graph).take, Runs()
    with polling(progress, _USUAL_PASSES * len(problem.tails)) as on_poll:
        if is_partial and problem.lower is None and not problem.costs.values.any():
            return _most_for_nothing(graph, problem)
        epsilon = epsilon_of(supplies)
        units, network, shipped, _ = cheapest_flow(
            problem, method, is_partial, epsilon, name, on_poll, runs
        )
    total = units.cost.amount(network.total_cost()) * units.amount.amount(1)
    totals = (
        rounded(total, units.integral and problem.costs.integral),
        rounded(shipped, units.integral),
    )
    flows = (
        network.flows(0, graph.n_edges, 0 if graph.directed else graph.n_edges),
        units.amount_scale,
    )
    potentials = bound(units.cost_scale.numbers, network.potentials(graph.n_nodes))
    return CostFlow(graph, problem.supplies.values, totals, lambda: flows, potentials, runs.stats())


def _most_for_nothing(graph: Graph, problem: Problem) -> CostFlow:
    """Without costs, any maximum flow is cheapest."""
    with naming_path(labels_of(graph).take):
        flow = most_flow(problem, graph.directed)
    kind = int if problem.costs.integral else float
    totals = kind() + type(flow.value)(), flow.value
    find_flows = bound(exact_edge_flows, flow)
    potentials = bound(np.zeros, graph.n_nodes, np.int64 if kind is int else float)
    return CostFlow(graph, problem.supplies.values, totals, find_flows, potentials, flow.stats)
