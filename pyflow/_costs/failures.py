"""Why a problem has no cheapest flow: a set of nodes that is short, or a cycle without limit."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from .._base.digits import in_brief
from .._base.errors import InfeasibleError, UnboundedFlowError
from .._base.spelling import listed
from .._base.types import Array, Mask
from .._engine import Total, exact_total, rounded
from .._flows import max_flow
from .._graph import Graph
from .problem import Problem, Units, sides

if TYPE_CHECKING:
    from .._core import costs as kernels

#: The labels of the nodes at some positions.
Namer: TypeAlias = Callable[[Array], list[Any]]

_ADVICE = "; pass partial=True to ship as much as can be"


def unbalanced(supplies: Array, integral: bool, name: Namer) -> InfeasibleError:
    supply, demand = sides(supplies)
    shortfall = rounded(max(supply - demand, demand - supply), integral)
    totals = [in_brief(rounded(total, integral)) for total in (supply, demand)]
    return InfeasibleError(
        f"the supplies add up to {totals[0]} and the demands to {totals[1]}, which differ by "
        f"{in_brief(shortfall)}{_ADVICE}",
        name(np.arange(len(supplies))),
        shortfall,
    )


def stuck_sets(problem: Problem, network: kernels.CostNetwork) -> tuple[Mask, Mask]:
    """The nodes that unshipped supply can reach, and those that can reach unmet demand."""
    rooms, excess, _ = network.signs()
    ends = np.stack([problem.tails, problem.heads], 1)
    arcs = np.concatenate([ends[rooms[0::2] > 0], ends[rooms[1::2] > 0, ::-1]])
    residual = Graph.from_arrays(*arcs.T, n_nodes=network.n_nodes, directed=True)
    flow = max_flow(residual, np.flatnonzero(excess > 0), np.flatnonzero(excess < 0))
    return flow.cut().mask, ~flow.cut(side="sink").mask


def infeasible(
    problem: Problem, stuck: tuple[Mask, Mask], integral: bool, is_partial: bool, name: Namer
) -> InfeasibleError:
    """By the smaller of the two sets that is short. `stuck` may also cover added nodes."""
    supplies = problem.supplies.values
    found = []
    for is_starved, mask in enumerate(inside[: len(supplies)] for inside in stuck):
        near, far = mask[problem.tails], mask[problem.heads]
        helps, burdens = (far & ~near, near & ~far) if is_starved else (near & ~far, far & ~near)
        need, relief = sides(supplies[mask])[:: -1 if is_starved else 1]
        need = 0 if is_partial else need
        need += 0 if problem.lower is None else exact_total(problem.lower.values[burdens])
        room = exact_total(problem.capacities.values[helps])
        if math.inf not in (relief, room) and need > relief + room:
            found.append((int(mask.sum()), is_starved, need - relief, room))
    _, is_starved, need, room = min(found)
    nodes = name(np.flatnonzero(stuck[is_starved][: len(supplies)]))
    return short_set(nodes, bool(is_starved), need, room, integral, may_be_partial=not is_partial)


def short_set(
    nodes: list[Any],
    is_starved: bool,
    need: Total,
    room: Total,
    integral: bool,
    *,
    may_be_partial: bool,
) -> InfeasibleError:
    shortfall = rounded(need - room, integral)
    verbs = ("take in", "arrive") if is_starved else ("send out", "leave")
    return InfeasibleError(
        f"{'the nodes' if len(nodes) > 1 else 'node'} {listed(nodes)} must {verbs[0]} "
        f"{in_brief(rounded(need, integral))}, but only {in_brief(rounded(room, integral))} can "
        f"{verbs[1]}, which is {in_brief(shortfall)} too little{_ADVICE * may_be_partial}",
        nodes,
        shortfall,
    )


def check_cost_bounded(units: Units, network: kernels.CostNetwork, name: Namer) -> None:
    """An unlimited edge has a finite stand-in, which only a negative cycle of such edges fills."""
    if not (units.costs.n_negative and units.capacities.n_infinite):
        return
    problem, (rooms, _, reduced) = units.problem, network.signs()
    is_used = (problem.capacities.values == math.inf) & (rooms[1::2] > 0)
    if (is_full := is_used & (reduced < 0)).any():
        tail, head = (int(ends[is_full.argmax()]) for ends in problem[:2])
        used = problem.tails[is_used], problem.heads[is_used]
        graph = Graph.from_arrays(*used, n_nodes=network.n_nodes, directed=True)
        path = [head] if head == tail else max_flow(graph, head, tail).paths()[0][0]
        raise UnboundedFlowError(name(np.array([*path, head])))
