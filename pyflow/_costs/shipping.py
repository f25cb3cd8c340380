"""Problems whose supplies are only limits: how much to ship, and added nodes for the rest."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import Any

import numpy as np

from .._base.errors import UnboundedFlowError
from .._base.types import Indices
from .._engine import Total, top_bit
from .._flows import Flow, capacity_leaving, graph_of, max_flow
from .._graph import Capacities, RangeLabels, assemble_graph, join_capacities
from .problem import Problem, sides


def most_flow(problem: Problem, directed: bool = True) -> Flow:
    """From the supplies to the demands, without the lower bounds. The problem's arcs come first."""
    supplies, n_nodes = problem.supplies.values, len(problem.supplies.values)
    nodes = np.flatnonzero(supplies).astype(np.int32)
    gives, limits = supplies[nodes] > 0, Capacities(abs(supplies[nodes]), problem.supplies.integral)
    edges: Any = slice(None) if directed else np.arange(len(problem.tails) // 2)
    graph = assemble_graph(
        RangeLabels(n_nodes + 2),
        np.concatenate([problem.tails[edges], np.where(gives, np.int32(n_nodes), nodes)]),
        np.concatenate([problem.heads[edges], np.where(gives, nodes, np.int32(n_nodes + 1))]),
        join_capacities(
            [problem.capacities if directed else problem.capacities.take(edges), limits]
        ),
        directed,
    )
    try:
        return max_flow(graph, n_nodes, n_nodes + 1)
    except UnboundedFlowError as error:
        raise UnboundedFlowError(error.path[1:-1]) from None


def exact_value(flow: Flow) -> Total:
    if isinstance(flow.value, int):
        return flow.value
    return capacity_leaving(graph_of(flow), flow.cut().mask)


def shipping(problem: Problem, amount: Total) -> Problem:
    """The problem of shipping just this much. Two added nodes take and give what is left over."""
    values, n_nodes = problem.supplies.values, len(problem.supplies.values)
    if (is_infinite := abs(values) == math.inf).any():
        enough = 1 << top_bit(math.ceil(amount))
        values = values.astype(object if enough > 1e300 else values.dtype)
        values[is_infinite] = [enough if it > 0 else -enough for it in values[is_infinite]]
    supply, demand = (Fraction(total) - Fraction(amount) for total in sides(values))
    givers, takers = (
        np.flatnonzero(side & bool(left)).astype(np.int32)
        for side, left in ((values > 0, supply), (values < 0, demand))
    )
    limits = Capacities(abs(values[np.append(givers, takers)]), problem.supplies.integral)
    tails = np.append(givers, np.full_like(takers, n_nodes + 1))
    heads = np.append(np.full_like(givers, n_nodes), takers)
    supplies = problem.supplies._replace(values=np.append(values, np.zeros(2, values.dtype)))
    extended = _with_free_arcs(problem, tails, heads, limits)
    return extended._replace(supplies=supplies, further={n_nodes: -supply, n_nodes + 1: demand})


def circulation(problem: Problem) -> Problem:
    """The problem of shipping any amount, which goes back through one added node."""
    values, hub = problem.supplies.values, np.int32(len(problem.supplies.values))
    nodes = np.flatnonzero(values).astype(np.int32)
    gives, limits = values[nodes] > 0, Capacities(abs(values[nodes]), problem.supplies.integral)
    ends = np.where(gives, hub, nodes), np.where(gives, nodes, hub)
    zeros = Capacities(np.zeros(hub + 1, np.int64), True)
    return _with_free_arcs(problem, *ends, limits)._replace(supplies=zeros)


def _with_free_arcs(
    problem: Problem, tails: Indices, heads: Indices, limits: Capacities
) -> Problem:
    def padded(column: Capacities) -> Capacities:
        zeros = np.zeros(len(tails), column.values.dtype)
        return column._replace(values=np.append(column.values, zeros))

    capacities = join_capacities([problem.capacities, limits])
    return problem._replace(
        tails=np.append(problem.tails, tails),
        heads=np.append(problem.heads, heads),
        costs=padded(problem.costs),
        capacities=capacities._replace(integral=problem.capacities.integral and limits.integral),
        lower=None if problem.lower is None else padded(problem.lower),
    )
