"""Where a changing network meets the static solvers: its first flow, and its snapshots."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from ..._base.pickles import restores, saved_as
from ..._base.types import Array, Indices, Number
from ..._engine import Engine, build_narrowest
from ..._graph import (
    Capacities,
    Graph,
    RangeLabels,
    Terminals,
    assemble_graph,
    capacities_of,
    labels_from,
)
from ..._input import as_graph
from ..flow import Flow
from ..solution import Solution
from ..solve import put_max_flow
from ..stored import restored_solution
from .frame import Frame

if TYPE_CHECKING:
    from ..._core import kernels

_SCANS_BEFORE_STARTING_AFRESH = 30  # An arc. This keeps a repair polynomial.


def start_kernel(
    edges: tuple[Array, Indices, Indices],
    capacities: Capacities,
    coming: Number,
    *,
    n_nodes: int,
    next_id: int,
    directed: bool,
    terminals: Terminals,
) -> kernels.Dynamic:
    """Solve from scratch, in a frame that also has room for the capacity `coming`."""
    ids, tails, heads = edges
    frame = Frame.around(capacities, coming)
    scaled = frame.scaled(capacities)
    graph = assemble_graph(RangeLabels(n_nodes), tails, heads, capacities, directed)
    with Engine(graph, scaled).workspace() as space:
        put_max_flow(graph, terminals, "auto", space)
        space.settle()
        flows = space.take_edge_flows()
    most_work = _SCANS_BEFORE_STARTING_AFRESH * (2 * len(ids) + n_nodes + 1000)

    def start(module: kernels.Dynamics, edges: kernels.Edges) -> kernels.Dynamic:
        return module.Dynamic(edges, ids, next_id, flows, *terminals, frame, most_work)

    kernel = build_narrowest("dynamic", graph, scaled, start)
    kernel.value_after_repair()
    return kernel


def snapshot(
    kernel: kernels.Dynamic,
    value: Number,
    slots: dict[Any, int],
    directed: bool,
    terminals: Terminals,
) -> Flow:
    """A copy of a repaired kernel's state, with nodes in the order of `slots`."""
    graph, ends, ids, flows = present_network(kernel, slots, directed, terminals)
    frame: Frame = kernel.frame

    def put(space: kernels.Workspace) -> None:
        """The excess and deficit that could not be rerouted go to the terminals."""
        space.put_edge_flows(flows)
        space.settle()

    solution = Solution(graph, ends, put, lambda: Engine(graph, frame.scaled(capacities_of(graph))))
    stats = {"method": "dynamic", **kernel.counters()}
    return _Snapshot(graph, value, solution, stats, ids, kernel.next_id)


def present_network(
    kernel: kernels.Dynamic, slots: dict[Any, int], directed: bool, terminals: Terminals
) -> tuple[Graph, Terminals, Array, kernels.Numbers]:
    """With nodes in the order of `slots`. Then the rising edge ids, and their flows."""
    (ids, tails, heads), capacities, flows = present_edges(kernel)
    position = np.empty(kernel.n_node_slots, np.int32)
    position[np.fromiter(slots.values(), np.int32, len(slots))] = np.arange(len(slots))
    parts = labels_from(slots), position[tails], position[heads], capacities
    ends = Terminals(*(position[side].tolist() for side in terminals))
    return assemble_graph(*parts, directed), ends, ids, flows


def present_edges(
    kernel: kernels.Dynamic,
) -> tuple[tuple[Array, Indices, Indices], Capacities, kernels.Numbers]:
    """By rising id: the ids with the slots of their ends, the capacities, and the flows."""
    ids, tails, heads = kernel.edge_list()
    by_id = np.argsort(ids, kind="stable")[np.count_nonzero(ids < 0) :].astype(np.int32)
    capacities, flows = kernel.export(by_id)
    return (ids[by_id], tails[by_id], heads[by_id]), kernel.frame.decode(capacities), flows


class _Snapshot(Flow):
    def __init__(
        self,
        graph: Graph,
        value: Number,
        solution: Solution,
        stats: dict[str, Any],
        ids: Array,
        n_ids: int,
    ) -> None:
        super().__init__(as_graph(graph, capacity=None), value, solution, stats)
        self._network, self._edge_ids, self._n_ids = graph, ids, n_ids

    def _find_edge_flows(self) -> Array:
        present = super()._find_edge_flows()
        flows = np.zeros(self._n_ids, present.dtype)
        flows[self._edge_ids] = present
        return flows

    def __reduce__(self) -> tuple[Any, ...]:
        state = self._state() | {"graph": self._network}
        return saved_as("Snapshot", self, edge_ids=self._edge_ids, n_ids=self._n_ids, **state)


@restores("Snapshot")
def _restore_snapshot(
    graph: Graph, value: Number, stats: dict[str, Any], flow: Any, edge_ids: Array, n_ids: int
) -> Flow:
    return _Snapshot(graph, value, restored_solution(graph, flow), stats, edge_ids, n_ids)
