"""`Flow`: a maximum flow, whose arrays, cuts and paths are built on first access."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from .._base.digits import in_brief
from .._base.errors import InputError, InputTypeError
from .._base.lazy import lazy
from .._base.pickles import restores, saved_as
from .._base.spelling import listed
from .._base.types import Array, Mask, Number, frozen
from .._graph import Graph, Terminals, labels_of
from .all_cuts import check_tolerance
from .cut import Cut, between, view_of
from .solution import Solution
from .stored import restored_solution

if TYPE_CHECKING:
    from .._core.kernels import Numbers
    from .._engine import Scale

Side: TypeAlias = Literal["source", "sink"]
_Stats: TypeAlias = dict[str, Any]


class Flow:
    """A maximum flow. It stays valid whatever is computed on its graph later.

    Examples
    --------
    >>> import pyflow
    >>> flow = pyflow.max_flow([("s", "a", 5), ("a", "t", 2), ("t", "s", 1)], "s", "t")
    >>> flow.value, flow.edge_flows.tolist()
    (3, [2, 2, -1])
    >>> sorted(flow.paths())
    [(['s', 'a', 't'], 2), (['s', 't'], 1)]
    """

    _edge_ids: Array | None = None  # If they are not positions in the graph's arrays.

    def __init__(
        self, graph: Graph, value: Number, solution: Solution, stats: _Stats | Callable[[], _Stats]
    ) -> None:
        self._graph = graph
        self._value = value
        self._solution = solution
        self._stats = stats

    @property
    def value(self) -> Number:
        """The flow from sources to sinks: exact for integers, correctly rounded for floats."""
        return self._value

    @property
    def stats(self) -> dict[str, Any]:
        """What ran: ``method``, ``rounds``, ``arcs_scanned``, and counts that vary by method."""
        given = self._stats
        stats = self._stats = given() if callable(given) else given
        return stats

    @lazy
    def edge_flows(self) -> Array:
        """The flow on each edge, without cycles. Negative means from head to tail."""
        return frozen(self._find_edge_flows())

    def cut(self, *, side: Side = "source") -> Cut:
        """The minimum cut nearest the source, or with ``side="sink"`` nearest the sink."""
        lists_source = check_side(side) == "source"
        cut = self._solution.cut(self._graph, self._value, lists_source, self._edge_ids)
        return between(self._terminals, cut)

    def bottlenecks(self, *, in_every_cut: bool = False, tolerance: float = 0) -> Array:
        """The rising ids of the edges that are in some minimum cut, or in every one.

        Less capacity on any of the first kind lowers the flow, and more on any of the second
        raises it. Nodes whose own capacity is the limit are not listed.

        An arc with at most `tolerance` of room counts as full. Pass one if the capacities come from
        a computation, such as an LP solver's, whose rounding has broken their ties.

        Examples
        --------
        >>> import pyflow
        >>> flow = pyflow.max_flow([(0, 1, 2), (1, 2, 2), (2, 3, 5), (0, 3, 1)], 0, 3)
        >>> flow.bottlenecks().tolist(), flow.bottlenecks(in_every_cut=True).tolist()
        ([0, 1, 3], [3])
        """
        if not isinstance(in_every_cut, bool | np.bool_):
            raise InputTypeError(f"in_every_cut must be True or False, not {in_every_cut!r}")
        order = self._solution.cut_order_within(check_tolerance(tolerance))
        return frozen(self._ids_of(order.crossing(in_every_cut)))

    def paths(self) -> list[tuple[list[Any], Number]]:
        """The flow as ``(nodes, amount)`` pairs: simple paths from a source to a sink."""
        take = labels_of(self._graph).take
        return [(take(nodes), amount) for nodes, amount in self._find_paths()]

    def plot(
        self,
        ax: Any = None,
        *,
        positions: Any = None,
        max_nodes: int | None = None,
        side: Side = "source",
    ) -> Any:
        """Draw the flow with its minimum cut marked, and return the axes. Needs matplotlib.

        Parameters
        ----------
        ax
            The matplotlib axes to draw on. The default is a new pyplot figure.
        positions
            A point ``(x, y)`` for each node: a mapping from labels, an array over
            ``graph.nodes``, or a frame with a row for each. The default is a computed layout.
        max_nodes
            A larger graph gets an overview: the terminals, the bottleneck, and boxes for the
            rest of each side. The default is 80, or with `positions` no limit.
        side
            Which minimum cut to mark, as in `cut`.
        """
        from .._pictures import plot_cut

        cut, flows = view_of(self.cut(side=side)), flows_by_position(self)
        return plot_cut(cut, ax, positions, max_nodes, terminals=self._terminals, flows=flows)

    @property
    def _terminals(self) -> Terminals:
        """As positions in the graph."""
        return self._solution._terminals

    def _ids_of(self, positions: Array) -> Array:
        """Of the edges at these rising positions in the solution's graph."""
        return positions if self._edge_ids is None else self._edge_ids[positions]

    def _find_edge_flows(self) -> Array:
        flows, scale = exact_edge_flows(self)
        return scale.numbers(flows)

    def _find_paths(self) -> Iterator[tuple[Array, Number]]:
        return self._solution.paths()

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_as("Flow", self, **self._state())

    def _state(self) -> dict[str, Any]:
        state = {"graph": self._graph, "value": self._value, "stats": self.stats}
        return state | {"flow": self._solution.stored()}

    def __repr__(self) -> str:
        sources, sinks = (
            listed(labels_of(self._graph).take(np.array(it))) for it in self._terminals
        )
        value = in_brief(self._value)
        return f"<Flow: value {value} from {sources} to {sinks}, by {self.stats['method']}>"


@restores("Flow")
def _restore_flow(graph: Graph, value: Number, stats: dict[str, Any], flow: dict[str, Any]) -> Flow:
    return Flow(graph, value, restored_solution(graph, flow), stats)


def all_masks(flow: Flow, tolerance: Number) -> Iterator[Mask]:
    """The source side of each minimum cut, for a flow without node capacities."""
    return flow._solution.cut_order_within(tolerance).masks()


def exact_edge_flows(flow: Flow) -> tuple[Numbers, Scale]:
    return flow._solution.edge_flows()


def graph_of(flow: Flow) -> Graph:
    return flow._graph


def flows_by_position(flow: Flow) -> Array:
    """In the order of the edges of `graph_of`, which for a snapshot has no gaps."""
    return flow.edge_flows if flow._edge_ids is None else flow.edge_flows[flow._edge_ids]


def check_side(side: Side) -> Side:
    if not isinstance(side, str) or side not in ("source", "sink"):
        raise InputError(f"side must be 'source' or 'sink', not {side!r}")
    return side
