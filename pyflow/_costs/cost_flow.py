"""`CostFlow`: a cheapest flow, whose arrays and paths are built on first access."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.digits import in_brief
from .._base.lazy import lazy
from .._base.pickles import restores, saved_as
from .._base.types import Array, Number, frozen
from .._engine import Scale, as_integers, rounded
from .._graph import Graph, labels_of
from .decomposition import Routes, decomposed, net_outflows
from .problem import Unit, module

if TYPE_CHECKING:
    from .._core.kernels import Numbers


class CostFlow:
    """A cheapest flow. Integers are exact, and floats are correctly rounded.

    Examples
    --------
    >>> import pyflow
    >>> roads = [("mill", "shop", 4), ("mill", "depot", 9), ("depot", "shop", 9)]
    >>> flow = pyflow.min_cost_flow(roads, {"mill": 6, "shop": -6}, cost=[1, 2, 2])
    >>> flow.cost, flow.edge_flows.tolist(), sorted(flow.paths())
    (12, [4, 2, 2], [(['mill', 'depot', 'shop'], 2), (['mill', 'shop'], 4)])
    """

    def __init__(
        self,
        graph: Graph,
        supplies: Array,
        totals: tuple[Number, Number],
        find_flows: Callable[[], tuple[Numbers, Scale]],
        find_potentials: Callable[[], Array],
        stats: dict[str, Any],
    ) -> None:
        self._graph, self._supplies, self._stats = graph, supplies, stats
        self._cost, self._value = totals
        self._find_flows, self._find_potentials = find_flows, find_potentials

    @property
    def cost(self) -> Number:
        """The sum over the edges of flow times cost."""
        return self._cost

    @property
    def value(self) -> Number:
        """The amount that is shipped from supplies to demands."""
        return self._value

    @property
    def stats(self) -> dict[str, Any]:
        """What ran: ``method``, ``arcs_scanned``, and counts that vary by method."""
        return self._stats

    @lazy
    def edge_flows(self) -> Array:
        """The flow on each edge. Negative means from head to tail, on an undirected edge."""
        flows, scale = self._flows
        return frozen(scale.numbers(flows)[: self._graph.n_edges])

    @lazy
    def potentials(self) -> Array:
        """For each node a price p, which proves that the flow is cheapest.

        ``cost + p[tail] - p[head]`` is at least 0 on an arc with room, and at most 0 on one whose
        flow is above its lower bound. The least price is 0.
        """
        return frozen(self._find_potentials())

    @lazy
    def unmet(self) -> Array:
        """For each node, its supply less what left it: negative where demand is not met."""
        scale, nodes = self._flows[1], np.flatnonzero(self._supplies)
        unit = Unit(scale.exponent, 0)
        sent = net_outflows(self._graph, self._integers())[nodes].tolist()
        left = [
            supply
            if abs(supply) == math.inf
            else rounded(unit.amount(unit.count(supply) - count), scale.integral)
            for supply, count in zip(self._supplies[nodes].tolist(), sent, strict=True)
        ]
        unmet = np.zeros(len(self._supplies), self._supplies.dtype if scale.integral else float)
        if (
            scale.integral
            and unmet.dtype.kind == "f"
            and any(2**53 < abs(it) < math.inf for it in left)
        ):
            unmet = np.zeros(len(unmet), object)
        unmet[nodes] = left
        return frozen(unmet)

    def paths(self) -> list[tuple[list[Any], Number]]:
        """``(nodes, amount)`` pairs: simple paths from a supply to a demand."""
        return self._labelled(self._routes[0])

    def cycles(self) -> list[tuple[list[Any], Number]]:
        """The rest of the flow, as closed cycles. Negative costs and lower bounds cause them."""
        return self._labelled(self._routes[1])

    def plot(self, ax: Any = None, *, positions: Any = None, max_nodes: int | None = None) -> Any:
        """Draw the supplies, the demands, the flow and what is unmet. Needs matplotlib.

        Parameters
        ----------
        ax
            The matplotlib axes to draw on. The default is a new pyplot figure.
        positions
            As in `Flow.plot`.
        max_nodes
            Of a larger graph, only the largest flows are drawn. The default is 80, or with
            `positions` no limit.

        Returns
        -------
        matplotlib.axes.Axes
        """
        from .._pictures import Shipment, plot_shipment

        arrays = self.edge_flows, self._supplies, self.unmet
        return plot_shipment(
            Shipment(self._graph, self._cost, self._value, *arrays), ax, positions, max_nodes
        )

    @lazy
    def _flows(self) -> tuple[Numbers, Scale]:
        return self._find_flows()

    def _integers(self) -> Array:
        """The flows on added edges may follow."""
        return as_integers(self._flows[0])[: self._graph.n_edges]

    @lazy
    def _routes(self) -> tuple[Routes, Routes]:
        return decomposed(self._graph, self._integers())

    def _labelled(self, routes: Routes) -> list[tuple[list[Any], Number]]:
        take, scale = labels_of(self._graph).take, self._flows[1]
        return [(take(np.array(nodes)), scale.number(amount)) for nodes, amount in routes]

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_as(
            "CostFlow",
            self,
            graph=self._graph,
            supplies=self._supplies,
            totals=(self._cost, self._value),
            flows=self._integers(),
            unit=self._flows[1][:2],
            potentials=self.potentials,
            stats=self._stats,
        )

    def __repr__(self) -> str:
        shipped = f"{in_brief(self._value)} shipped at a cost of {in_brief(self._cost)}"
        return f"<CostFlow: {shipped}, by {self._stats['method']}>"


@restores("CostFlow")
def _restore_cost_flow(
    flows: Array, unit: tuple[bool, int], potentials: Array, **state: Any
) -> CostFlow:
    def find_flows() -> tuple[Numbers, Scale]:
        numbers = module("exact").Numbers(len(flows), 0)
        numbers.set_integers(flows.tolist())
        return numbers, Scale(*unit, None)

    return CostFlow(find_flows=find_flows, find_potentials=potentials.copy, **state)


def graph_of_flow(flow: CostFlow) -> Graph:
    return flow._graph
