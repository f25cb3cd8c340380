"""The short way for small problems in plain arrays, on which checks would take most of the time."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.types import INT64_MAX
from .._engine import Scale
from .._graph import Graph, capacities_of
from .cost_flow import CostFlow
from .plan import FEWEST_EDGES
from .problem import module

_BITS = 40  # Of a cost and of an amount. With so few nodes and edges, no sum overflows.
_UNIT, _LIMIT = (0, _BITS), 2 ** (_BITS - 2)
_SCALE, _INT64 = Scale(True, 0, None), np.dtype(np.int64)


def small_flow(graph: Any, supplies: Any, costs: Any) -> CostFlow | None:
    """None unless the problem is directed, has modest integers and no lower bounds, and is met."""
    if not (type(graph) is Graph and type(supplies) is type(costs) is np.ndarray):
        return None
    capacities, n_nodes, n_edges = capacities_of(graph).values, graph.n_nodes, graph.n_edges
    is_plain = graph.directed and graph.lower is None and max(n_nodes, n_edges) < FEWEST_EDGES
    is_plain &= supplies.shape == (n_nodes,) and costs.shape == (n_edges,)
    if not (is_plain and _INT64 == supplies.dtype == costs.dtype == capacities.dtype):
        return None
    kernel = module("int64")
    _, _, total, _, _, _, balance = kernel.survey(supplies)
    _, dearest, _, n_positive, n_negative, _, _ = kernel.survey(costs)
    widest = kernel.survey(capacities)[1] if n_negative else 0
    if balance != 0 or max(total, dearest, widest) > _LIMIT:
        return None
    supplies = supplies.copy()
    amounts: Any = capacities, None, supplies, {}
    network = kernel.CostNetwork((graph.tails, graph.heads), costs, amounts, _UNIT, _UNIT)
    simplex = kernel.Simplex(network, None)
    simplex.start(True)
    while simplex.run(INT64_MAX) and simplex.admit_violators():
        pass
    simplex.finish()
    if network.shortfall():
        return None
    if n_positive < n_edges:
        kernel.cancel_idle_cycles(network)
    return CostFlow(
        graph,
        supplies,
        (network.total_cost(), int(total) // 2),
        lambda: (network.flows(0, n_edges, 0), _SCALE),
        lambda: _SCALE.numbers(network.potentials(n_nodes)),
        {"method": "network_simplex", **simplex.counts()},
    )
