"""One maximum flow, by the steps that the planner gives."""

from __future__ import annotations

from contextlib import nullcontext
from functools import partial
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from .._base.types import Array
from .._engine import (
    Engine,
    Runs,
    folded_workspace,
    plan,
    rounded_capacities,
    rounded_engine,
    scaled_capacities,
    solve_small,
)
from .._graph import Graph, Terminals, derived
from .bounded import check_bounded
from .flow import Flow
from .refinement import Round, cut_value, read_round
from .solution import CutsFirst, Solution

if TYPE_CHECKING:
    from .._core.kernels import Workspace

MOST_ROUNDS = 4  # Each gains some 20 to 50 bits. Ties that outlast them go to the exact kernel.


def solve(graph: Graph, terminals: Terminals, method: str, most_rounds: int = MOST_ROUNDS) -> Flow:
    runs, found = Runs(), None
    all_steps = plan(graph, terminals, method, may_round=most_rounds > 0)
    for (network, numbers), steps in groupby(all_steps, lambda step: step[:2]):
        if network == "small":
            if small := _small_flow(graph, terminals):
                return small
            continue
        is_exact = numbers == "exact"
        scaled = derived(graph, scaled_capacities if is_exact else rounded_capacities)
        assert scaled is not None
        with (
            derived(graph, Engine if is_exact else rounded_engine).workspace()
            if network == "full"  # A round reads both sides, so its network is not pruned.
            else nullcontext(folded_workspace(graph, scaled, terminals, may_prune=is_exact))
        ) as space:
            if runs.run(steps, space, terminals):
                value = space.value()
                if scaled.scale.infinity is not None and value >= scaled.scale.infinity:
                    check_bounded(graph, terminals)
                if is_exact:
                    solution = _exact_solution(graph, terminals, method, space, network == "full")
                    return Flow(graph, scaled.scale.number(value), solution, runs.stats)
                found = read_round(graph, space, 2.0**scaled.scale.exponent)
            if network == "full":
                space.clear()
        del space
        if found is not None:
            return _refined(graph, terminals, method, found, runs, most_rounds - 1)
    raise AssertionError("the last step of a plan cannot give up")


def put_max_flow(graph: Graph, terminals: Terminals, method: str, space: Workspace) -> None:
    """Leave a maximum preflow in a workspace of the full network."""
    Runs().run(plan(graph, terminals, method, needs_flow=True), space, terminals)


def _small_flow(graph: Graph, terminals: Terminals) -> Flow | None:
    if (found := solve_small(graph, terminals)) is None:
        return None
    value, marks, n_rounds, n_scanned = found
    places = np.frombuffer(marks, np.int8)
    put = partial(put_max_flow, graph, terminals, "dinitz")
    stats = {"method": "dinitz", "rounds": n_rounds, "arcs_scanned": n_scanned}
    return Flow(graph, value, CutsFirst(graph, terminals, put, lambda _: places), stats)


def _exact_solution(
    graph: Graph, terminals: Terminals, method: str, solved: Workspace, is_full: bool
) -> Solution:
    """A folded network is kept. Reading from it changes nothing in it."""
    if is_full:
        return Solution(graph, terminals, solved.take_flow())

    def put(space: Workspace) -> None:
        if type(space) is type(solved):
            space.take_over(solved, *terminals)
        else:  # Parallel edges at a terminal need a wider network.
            put_max_flow(graph, terminals, method, space)

    def read_places(of_source: bool) -> Array | None:
        """Nodes that no flow can reach may be on the sinks' side."""
        return None if solved.is_pruned and not of_source else solved.places(1, [1 - of_source])

    return CutsFirst(graph, terminals, put, read_places)


def _refined(
    graph: Graph, terminals: Terminals, method: str, found: Round, runs: Runs, most_rounds: int
) -> Flow:
    """Place the nodes that a rounded flow has left in doubt, by a flow among them."""
    places, n_rounds = found.places, 1
    if found.rest is not None:
        places[places == 0], n_more = decide_rest(found.rest, method, most_rounds)
        n_rounds += n_more
    put = partial(put_max_flow, graph, terminals, method)
    solution = CutsFirst(graph, terminals, put, lambda _: places)
    return Flow(graph, cut_value(graph, found), solution, runs.stats() | {"roundings": n_rounds})


def decide_rest(rest: Graph, method: str, most_rounds: int = MOST_ROUNDS - 1) -> tuple[Array, int]:
    """The places of all nodes but the last two, which are the terminals, and the rounds taken."""
    flow = solve(rest, Terminals([rest.n_nodes - 2], [rest.n_nodes - 1]), method, most_rounds)
    return flow._solution.places()[:-2], flow.stats.get("roundings", 0)
