"""A solver's raw result, and what can be read from it, in positions and edge ids.

Either the flow is known, or the cuts are and the flow comes on demand.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from .._base.lazy import lazy
from .._base.types import Array, Indices, Number, frozen
from .._engine import Engine, Scale, as_integers
from .._graph import Graph, Terminals, derived
from .all_cuts import CutOrder
from .cut import Cut, cut_of_mask

if TYPE_CHECKING:
    from .._core.kernels import ArcFlow, Numbers, Workspace

#: A node's place: on the source's or the sink's side of every minimum cut, or else 0.
SOURCE, SINK = 1, 2

#: Puts a maximum preflow in place, in a workspace of the solution's engine.
PutPreflow: TypeAlias = Callable[["Workspace"], object]


class Solution:
    """A maximum preflow, as the arcs that carry it. It becomes an acyclic flow on demand."""

    def __init__(
        self,
        graph: Graph,
        terminals: Terminals,
        preflow: ArcFlow | PutPreflow,
        make_engine: Callable[[], Engine] | None = None,
    ) -> None:
        """`make_engine` is for a flow in other units than the graph's own."""
        self._graph, self._terminals, self._make_engine = graph, terminals, make_engine
        self._given = preflow

    @lazy
    def _engine(self) -> Engine:
        return derived(self._graph, Engine) if self._make_engine is None else self._make_engine()

    def _put_preflow(self, space: Workspace) -> None:
        space.set_terminals(*self._terminals)
        if callable(self._given):
            self._given(space)
        else:
            space.put_flow(self._given)

    @lazy
    def _preflow(self) -> ArcFlow:
        if not callable(self._given):
            return self._given
        with self._engine.workspace() as space:
            self._put_preflow(space)
            return space.take_flow()

    @lazy
    def _flow(self) -> ArcFlow:
        with self._engine.workspace() as space:
            self._put_preflow(space)
            space.settle()
            return space.take_flow()

    def stored(self) -> dict[str, Any]:
        """What `restored_solution` takes."""
        is_settled = "_flow" in vars(self) or callable(self._given)
        arcs, amounts = self._flow if is_settled else self._preflow
        tails, heads = self._engine.arc_ends(arcs).T
        return {
            **self._terminals._asdict(),
            "stage": "flow" if is_settled else "preflow",
            "tails": tails.copy(),
            "heads": heads.copy(),
            "amounts": as_integers(amounts),
            "exponent": self._engine.scale.exponent,
        }

    def cut(self, graph: Graph, value: Number, of_source: bool, ids: Array | None) -> Cut:
        return Cut(graph, value, partial(self._list_side, of_source), of_source, ids)

    def _list_side(self, of_source: bool) -> Indices:
        """The smallest source side of a minimum cut, or the smallest sink side."""
        flow = self._preflow
        with self._engine.workspace() as space:
            return space.cut_side(flow, *self._terminals, 0 if of_source else 1)

    def places(self) -> Array:
        places = np.zeros(self._graph.n_nodes, np.int8)
        places[self._list_side(True)], places[self._list_side(False)] = SOURCE, SINK
        return places

    @lazy
    def cut_order(self) -> CutOrder:
        """A preflow will do: its excess lies on the source's side of every cut."""
        places = self.places()
        if places.all():
            return CutOrder(self._graph, places, np.empty((0, 2), np.int64))
        with self._engine.workspace() as space:
            self._put_preflow(space)
            arcs = space.rooms_between(places, 1)[:, :2]
            space.clear()
        return CutOrder(self._graph, places, arcs)

    def cut_order_within(self, tolerance: Number) -> CutOrder:
        """Where an arc with at most this much room counts as full."""
        if not tolerance:
            return self.cut_order
        graph, engine = self._graph, self._engine
        units = min(engine.scale.units_within(tolerance), 2 << engine.total_bits)
        with engine.workspace() as space:
            self._put_preflow(space)
            space.settle()
            arcs = space.arcs_with_room(engine.encode(np.array([units], object)))
            space.clear()
        unlimited = np.stack([graph.tails, graph.heads], 1)[graph.capacities == math.inf]
        arcs = np.concatenate([arcs, unlimited, unlimited[: 0 if graph.directed else None, ::-1]])
        arcs = arcs[arcs[:, 0].argsort(kind="stable")]
        # No flow passes these arcs, so the empty one is a maximum, and shows what the ends reach.
        roomy = Graph.from_arrays(*arcs.T, n_nodes=graph.n_nodes, directed=True)
        places = Solution(roomy, self._terminals, lambda space: None).places()
        return CutOrder(graph, places, arcs, tolerance)

    def edge_flows(self) -> tuple[Numbers, Scale]:
        """They agree with `_flow`, since every step to either is deterministic."""
        with self._engine.workspace() as space:
            self._put_preflow(space)
            space.settle()
            return space.take_edge_flows(), self._engine.scale

    def paths(self) -> Iterator[tuple[Array, Number]]:
        """Peel paths off the exact flow. Each empties an arc, so there are at most m."""
        arcs, amounts = self._flow
        ends = self._engine.arc_ends(arcs)
        outgoing: defaultdict[int, list[list[int]]] = defaultdict(list)  # [head, amount left]
        for (tail, head), amount in zip(ends.tolist(), as_integers(amounts).tolist(), strict=True):
            outgoing[tail].append([head, amount])
        for source in self._terminals.sources:
            while outgoing[source]:
                nodes, steps = [source], []
                while outgoing[nodes[-1]]:
                    steps.append(outgoing[nodes[-1]][-1])
                    nodes.append(steps[-1][0])
                amount = min(left for _, left in steps)
                for tail, step in zip(nodes, steps, strict=False):
                    step[1] -= amount
                    if not step[1]:
                        outgoing[tail].pop()
                yield np.array(nodes), self._engine.scale.number(amount)


class CutsFirst(Solution):
    """Its cuts are known before any flow on the full network is."""

    def __init__(
        self,
        graph: Graph,
        terminals: Terminals,
        put_preflow: PutPreflow,
        read_places: Callable[[bool], Array | None],
    ) -> None:
        """`read_places(of_source)` gives at least that side's, or None if it takes the flow."""
        super().__init__(graph, terminals, put_preflow)
        self._read_places = read_places

    def cut(self, graph: Graph, value: Number, of_source: bool, ids: Array | None) -> Cut:
        """It does not hold on to the solution, which may have a whole network."""
        if (places := self._read_places(of_source)) is None:
            return super().cut(graph, value, of_source, ids)
        return cut_of_mask(graph, value, frozen(places == SOURCE if of_source else places != SINK))

    def places(self) -> Array:
        one, other = self._read_places(True), self._read_places(False)
        return super().places() if one is None or other is None else np.maximum(one, other)
