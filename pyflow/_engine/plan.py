"""The planner: the steps by which a maximum flow is found. docs/methods.md has it as a table."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Literal, NamedTuple, TypeAlias, get_args

from .._base.errors import InputError
from .._base.types import Array
from .._graph import Graph, Terminals, derived
from . import small
from .outlook import Outlook, Reach
from .rounding import rounded_capacities

Method: TypeAlias = Literal[
    "auto",
    "dinitz_bidirectional",
    "dinitz",
    "push_relabel",
    "push_relabel_fifo",
    "boykov_kolmogorov",
    "edmonds_karp",
    "widest_path",
    "ford_fulkerson",
    "goldberg_rao",
    "overlay",
    "pseudoflow",
    "eibfs",
]
#: The solvers. ``"auto"``, the default everywhere, chooses among them.
METHODS: tuple[Method, ...] = get_args(Method)[1:]
#: Those that can do without terminals.
FOLDING_METHODS = ("auto", "boykov_kolmogorov", "eibfs", "pseudoflow")


class Budget(NamedTuple):
    """A solver's work, in passes over the network.

    It is reviewed after `first`, and then whenever the work has grown by half. Up to `sure` it
    goes on in any case, and up to `most` while it is on course by a measure of its own. Up to
    `thin` it goes on while it has found few paths, as across the bridges of a road network.

    If it gives up within `kept`, the next solver goes on from its flow. Longer runs leave
    shortcuts and scattered supplies, which mislead the pseudoflow's labels.
    """

    first: float
    sure: float
    most: float
    thin: float = 0
    kept: float = 0


#: What a solver may spend before the next takes over. Each is a fraction of what that one costs.
BUDGETS = {
    "local flow": Budget(0.25, 0.25, 0.25),
    "uneven capacities": Budget(0.25, 0.25, 12),
    "even capacities": Budget(2, 2.5, 12, thin=10),
    "low degree": Budget(1.1, 1.2, 5, thin=8),
    "high degree": Budget(1.1, 1.2, 5, kept=3),
    "hubs": Budget(10, 10, 10),
    "expander": Budget(16, 16, 16),
    "matching": Budget(5, 5, 5),
    "pseudoflow": Budget(30, 44, 1000, kept=10_000),
}
_HIGH_DEGREE, _HUBS_DEGREE = 16, 64
_MESH_NODES = 100_000  # Across a larger mesh, the pseudoflow's passes grow as about n^(1/3).


class Step(NamedTuple):
    network: Literal["small", "folded", "full"]
    numbers: Literal["exact", "rounded"]
    solver: str
    budget: Budget | None = None


_SMALL = Step("small", "exact", "dinitz")
_DINITZ = "dinitz_bidirectional"


def check_method(method: str) -> str:
    if not isinstance(method, str) or (method != "auto" and method not in METHODS):
        raise InputError(f"unknown method {method!r}; use 'auto' or one of {', '.join(METHODS)}")
    return method


def is_small(graph: Graph, method: str) -> bool:
    return method == "auto" and graph.n_edges <= small.MOST_EDGES


def plan(
    graph: Graph,
    terminals: Terminals,
    method: str,
    *,
    gains: Array | None = None,
    may_round: bool = True,
    needs_flow: bool = False,
) -> Iterator[Step]:
    """Each step runs if the one before has given up. The last cannot.

    Integer `gains` stand in for terminals, on a folded network. With `needs_flow`, all steps are
    on the full one and exact. The steps come one by one, so that a small graph is not sampled.
    """
    if is_small(graph, method) and not needs_flow:
        yield _SMALL
    outlook = derived(graph, Outlook)
    reach = outlook.reach(terminals) if gains is None else outlook.reach_of_gains(gains)
    numbers: Literal["exact", "rounded"] = "exact"
    if may_round and outlook.may_round and not needs_flow:
        # While a flow stays local, exact numbers cost less than a pass to round them.
        may_stay_local = method == "auto" and outlook.is_wide and not reach.is_global
        if may_stay_local:
            yield Step("full", "exact", _DINITZ, BUDGETS["local flow"])
        if (may_stay_local or reach.is_global) and derived(graph, rounded_capacities):
            numbers = "rounded"
    folds = reach.is_all_over and method in FOLDING_METHODS and not needs_flow
    is_scale_free = reach.expands and reach.degree * graph.n_nodes > 4 * graph.n_edges
    is_scale_free &= len(terminals.sources) < 2
    if method == "auto" and reach.expands and gains is None and not is_scale_free:
        folds = False
    network: Literal["folded", "full"] = "folded" if folds else "full"
    if method != "auto":
        yield Step(network, numbers, method)
        return
    if not is_scale_free:
        solver, kind = _first_solver(reach, outlook, folds)
        yield Step(network, numbers, solver, BUDGETS[kind])
    budget = BUDGETS["pseudoflow"]
    if graph.n_nodes > _MESH_NODES:
        budget = budget._replace(sure=budget.sure * (graph.n_nodes / _MESH_NODES) ** (1 / 3))
    yield Step(network, numbers, "pseudoflow", budget)
    yield Step("full", numbers, "push_relabel")


def _first_solver(reach: Reach, outlook: Outlook, folds: bool) -> tuple[str, str]:
    """The one that is fastest if the paths are short, and the name of its budget."""
    if reach.expands:
        return "eibfs" if folds else _DINITZ, "expander"
    if reach.degree > _HUBS_DEGREE or reach.is_matching:
        if folds:  # Elsewhere it could not give up.
            return "eibfs", "hubs" if reach.degree > _HUBS_DEGREE else "matching"
    elif reach.is_all_over:
        return "boykov_kolmogorov", "high degree" if reach.degree > _HIGH_DEGREE else "low degree"
    is_even = outlook.is_even or reach.is_matching
    return _DINITZ, "even capacities" if is_even else "uneven capacities"
