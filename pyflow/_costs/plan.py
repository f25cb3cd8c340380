"""The planner of minimum-cost flows, and its steps. docs/costs.md has the plan as a table.

Where numbers must be rounded to 64 bits, the simplex then finishes on exact ones.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Literal, TypeAlias, get_args

import numpy as np

from .._base.errors import InputError
from .._base.types import INT64_MAX
from .._engine import Runs, sample_of
from .._graph import scaled_floats
from .problem import Units, module

if TYPE_CHECKING:
    from .._core import costs as kernels

CostMethod: TypeAlias = Literal[
    "auto", "network_simplex", "shortest_paths", "auction", "cost_scaling"
]
COST_METHODS: tuple[CostMethod, ...] = get_args(CostMethod)[1:]

FEWEST_EDGES = 2000  # On fewer, the simplex is as quick as any.
_SMALL_SUPPLY = 1.5  # The mean, over the least supply or capacity.
_FEWEST_SUPPLIES = 8
_DENSE_DEGREE = 20  # Cost scaling scans every edge, where the simplex admits few.
#: In passes over the edges.
_PASSES = {"shortest_paths": 20, "auction": 400}
#: In pivots a node: between reviews; once all is shipped; and in all, at the rate so far.
_REVIEW_PIVOTS, _LATE_PIVOTS, _MOST_PIVOTS = 0.5, 0.75, 24
_SCALING_FACTOR = 12
_SLACK = 1.5  # The simplex starts with the arcs whose reduced cost is within this many epsilons.


def check_cost_method(method: str) -> None:
    if not isinstance(method, str) or (method != "auto" and method not in COST_METHODS):
        raise InputError(
            f"unknown method {method!r}; use 'auto' or one of {', '.join(COST_METHODS)}"
        )


def plan(units: Units, method: str) -> Iterator[tuple[str, bool]]:
    """Each solver, and whether it has a budget. It runs if the one before has given up."""
    if method == "auto" and len(units.problem.tails) >= FEWEST_EDGES:
        if _is_assignment(units):
            yield "auction", True
        elif _has_small_supplies(units):
            yield "shortest_paths", True
        if len(units.problem.tails) <= _DENSE_DEGREE * len(units.problem.supplies.values):
            yield "network_simplex", True
            yield "cost_scaling", False
    elif method not in ("auto", "network_simplex"):
        yield method, False
    yield "network_simplex", False  # The others give up on a problem that is not feasible.


def _is_assignment(units: Units) -> bool:
    """Every edge leads from a supply to a demand, all of one size, and has room for that."""
    problem, supplies = units.problem, units.problem.supplies.values
    if not 0 < 2 * units.supplies.n_positive == len(supplies) or problem.lower is not None:
        return False
    size = supplies.max()
    gives, takes = supplies == size, supplies == -size
    is_bipartite = gives[problem.tails].all() and takes[problem.heads].all()
    return bool(is_bipartite and (problem.capacities.values >= size).all())


def _has_small_supplies(units: Units) -> bool:
    """Whether one path each would meet most. Filling edges of negative cost makes supplies too."""
    problem = units.problem
    sizes = abs(problem.supplies.values[problem.supplies.values != 0])
    if units.costs.n_negative:
        sizes = np.append(sizes, problem.capacities.values[problem.costs.values < 0])
    if len(sizes) < _FEWEST_SUPPLIES or problem.lower is not None:
        return False
    (capacities,) = sample_of(problem.capacities.values)
    sizes = np.sort(
        scaled_floats(np.append(sizes, capacities[capacities > 0].min(initial=sizes[0])))
    )
    return bool(
        sizes[:-2].mean() <= _SMALL_SUPPLY * sizes[0] < np.inf
    )  # Without a source and a sink.


def solve(units: Units, method: str, on_poll: kernels.Poll, runs: Runs) -> kernels.CostNetwork:
    """A network whose flow ships all that can be shipped, and is cheapest for that."""
    exact = "int64" if units.fits else "exact"
    for solver, has_budget in plan(units, method):
        width = exact if solver == "shortest_paths" else "int64"  # It is quicker than a basis.
        network = units.network(width, on_poll)
        if _STEPS[solver](network, units, has_budget, runs):
            break
    if width != exact:
        state, network = network.rounded_state(), units.network(exact, on_poll)
        network.go_on_from(*state)
        error = (1 << state[3] - units.cost.exponent) - 1  # Of a rounded cost.
        _pivot(module(exact).Simplex(network, error), False, runs)
    if units.costs.n_positive < network.n_edges:
        module(exact).cancel_idle_cycles(network)
    return network


def _pivot(
    simplex: kernels.Simplex, is_cold: bool, runs: Runs, limits: Iterator[int] | None = None
) -> bool:
    """Up to each limit on the pivots in turn. Returns whether the flow is cheapest."""
    simplex.start(is_cold)
    is_done = False
    for limit in limits or [INT64_MAX]:
        while (is_done := simplex.run(limit)) and simplex.admit_violators():
            pass
        if is_done:
            break
    simplex.finish()
    runs.append(("network_simplex", simplex.counts()))
    return is_done


def _simplex(network: kernels.CostNetwork, units: Units, has_budget: bool, runs: Runs) -> bool:
    """It is slow where the first flow that it finds is far from the cheapest, or comes slowly."""
    simplex, n_nodes = module("int64").Simplex(network, None), network.n_nodes

    def limits() -> Iterator[int]:
        at_first, n_pivots, n_late = simplex.share_left(), 0.0, 0.0
        while n_late < max(_LATE_PIVOTS, n_pivots - n_late):
            n_pivots += _REVIEW_PIVOTS
            yield int(n_pivots * n_nodes + FEWEST_EDGES)
            left = simplex.share_left()
            n_late += _REVIEW_PIVOTS * (not left)
            if left and n_pivots > 3 and n_pivots * at_first > _MOST_PIVOTS * (at_first - left):
                return

    return _pivot(simplex, True, runs, limits() if has_budget else None)


def _shortest_paths(
    network: kernels.CostNetwork,
    units: Units,
    has_budget: bool,
    runs: Runs,
    name: str = "shortest_paths",
) -> bool:
    most_work = _PASSES[name] * network.n_edges if has_budget else INT64_MAX
    width = "int64" if units.fits or name == "auction" else "exact"
    solver, bids = module(width).Auction(network), {}
    if name == "auction" and _is_assignment(units):
        # Unmatchable bidders would raise their prices for long, so it always has a budget.
        most_bids = _PASSES[name] * network.n_edges
        bids = solver.set_prices(1 << network.cost_bits, _typical_cost(units) // 256 + 1, most_bids)
    is_done, counts = solver.solve(most_work)
    runs.append((name, bids | counts))
    return is_done


def _cost_scaling(network: kernels.CostNetwork, units: Units, has_budget: bool, runs: Runs) -> bool:
    """Phases until epsilon is below a typical cost, and more whenever the simplex is still slow."""
    epsilon, enough = 1 << network.cost_bits, _typical_cost(units)
    while True:
        scaling, is_feasible = module("int64").CostScaling(network), True
        while is_feasible:
            epsilon = max(epsilon // _SCALING_FACTOR, 1)
            is_feasible, counts = scaling.refine(epsilon)
            if epsilon <= enough:
                break
        runs.append(("cost_scaling", counts))
        del scaling
        if not is_feasible:
            return False
        limits = iter([_MOST_PIVOTS * network.n_nodes // 2 if epsilon > 1 else INT64_MAX])
        if _pivot(module("int64").Simplex(network, int(_SLACK * epsilon)), False, runs, limits):
            return True
        enough = max(epsilon // _SCALING_FACTOR**2, 1)


def _typical_cost(units: Units) -> int:
    """The median size of those that are not 0, in narrow units."""
    (sample,) = sample_of(units.problem.costs.values)
    sizes = np.sort(abs(sample[sample != 0])).tolist()
    return max(units.narrow_cost.count(sizes[len(sizes) // 2]), 1) if sizes else 1


_STEPS: dict[str, Callable[[kernels.CostNetwork, Units, bool, Runs], bool]] = {
    "network_simplex": _simplex,
    "shortest_paths": _shortest_paths,
    "auction": partial(_shortest_paths, name="auction"),
    "cost_scaling": _cost_scaling,
}
