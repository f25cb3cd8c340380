"""`Cut`: a minimum cut, whose sets and arrays are built on first access."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import numpy as np

from .._base.digits import in_brief
from .._base.lazy import lazy
from .._base.pickles import restores, saved_as
from .._base.plural import counted
from .._base.types import Array, Indices, Mask, Number, frozen
from .._core import arrays
from .._engine import Total, exact_total
from .._graph import Graph, Terminals, derived_from_ends, labels_of

if TYPE_CHECKING:
    from .._pictures import CutView


class Cut:
    """A minimum cut: a split of the nodes, and the edges that cross from the source's side.

    Examples
    --------
    >>> import pyflow
    >>> cut = pyflow.min_cut([("s", "a", 5), ("a", "t", 2)], "s", "t")
    >>> cut.value, cut.edges, sorted(cut.source_side)
    (2, [('a', 't')], ['a', 's'])
    """

    _terminals: Terminals | None = None  # For its picture, where they are known.
    _gain: Number | Callable[[], Number] | None = None

    def __init__(
        self,
        graph: Graph,
        value: Number,
        list_side: Callable[[], Indices],
        lists_source: bool,
        ids: Array | None = None,
    ) -> None:
        self._ids = ids  # Public edge ids, if they are not positions in the graph's arrays.
        self._graph = graph
        self._value = value
        self._list_side = list_side
        self._lists_source = lists_source

    @property
    def value(self) -> Number:
        """The capacity of the cut: exact for integers, correctly rounded for floats.

        From `graph_cut`, it includes the gains left out and the losses taken.
        """
        return self._value

    @property
    def gain(self) -> Number | None:
        """From `graph_cut` and `image_cut`, the worth of the choice; else None.

        That is the gains of the source side, less the capacity that leaves it. It is ``inf`` if a
        gain of ``inf`` forces a node in.
        """
        given = self._gain
        gain = self._gain = given() if callable(given) else given
        return gain

    @lazy
    def source_side(self) -> set[Any]:
        """The labels on the source's side."""
        return self._side(True)

    @lazy
    def sink_side(self) -> set[Any]:
        """The labels on the sink's side."""
        return self._side(False)

    @lazy
    def mask(self) -> Mask:
        """For each node in ``graph.nodes``, whether it is on the source's side."""
        mask = np.zeros(self._graph.n_nodes, bool)
        mask.put(self._unsorted, True)
        return frozen(mask if self._lists_source else ~mask)

    @lazy
    def edge_ids(self) -> Array:
        """The rising ids of the edges that cross, those of zero capacity included."""
        return frozen(self._crossing if self._ids is None else self._ids[self._crossing])

    @lazy
    def _crossing(self) -> Array:
        graph = self._graph
        ids: Any = slice(None)
        if self._is_local:
            ids = derived_from_ends(graph, _Incidence).edges_at(self._listed)
        leaves, enters = (
            self._on_source_side(graph.tails[ids]),
            self._on_source_side(graph.heads[ids]),
        )
        crossing = np.flatnonzero(leaves & ~enters if graph.directed else leaves != enters)
        return np.sort(ids[crossing]).astype(np.intp) if self._is_local else crossing

    @lazy
    def edges(self) -> list[tuple[Any, Any]]:
        """The edges in `edge_ids` as label pairs, the end on the source's side first."""
        graph = self._graph
        tails, heads = graph.tails[self._crossing], graph.heads[self._crossing]
        is_forward = self._leaves_by_tail()
        near, far = np.where(is_forward, tails, heads), np.where(is_forward, heads, tails)
        return list(zip(labels_of(graph).take(near), labels_of(graph).take(far), strict=True))

    @lazy
    def nodes(self) -> set[Any]:
        """The nodes that are cut, whose capacities count to `value`. See ``node_capacities=``."""
        return set()

    def plot(self, ax: Any = None, *, positions: Any = None, max_nodes: int | None = None) -> Any:
        """Draw the two sides and the edges that cross, and return the axes. Needs matplotlib.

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
        """
        from .._pictures import plot_cut

        return plot_cut(view_of(self), ax, positions, max_nodes, terminals=self._terminals)

    def _leaves_by_tail(self) -> Mask:
        return self._on_source_side(self._graph.tails[self._crossing])

    @lazy
    def _unsorted(self) -> Indices:
        return self._list_side()

    @lazy
    def _listed(self) -> Indices:
        return np.sort(self._unsorted)

    @property
    def _is_local(self) -> bool:
        """Whether the listed side is so small that a pass over the graph would dwarf it."""
        return len(self._listed) * 256 < self._graph.n_nodes

    def _on_source_side(self, positions: Indices) -> Mask:
        if not self._is_local:
            return self.mask[positions]
        nearest = self._listed.searchsorted(positions).clip(max=len(self._listed) - 1)
        return np.asarray((self._listed[nearest] == positions) == self._lists_source)

    def _side(self, of_source: bool) -> set[Any]:
        if of_source == self._lists_source:
            return set(labels_of(self._graph).take(self._listed))
        return set(labels_of(self._graph).take(np.flatnonzero(self.mask == of_source)))

    def __reduce__(self) -> tuple[Any, ...]:
        state: dict[str, Any] = {
            "listed": self._listed,
            "lists_source": self._lists_source,
            "ids": self._ids,
        }
        state["gain"] = self.gain
        ends = self._terminals and tuple(self._terminals)
        return saved_as("Cut", self, graph=self._graph, value=self._value, terminals=ends, **state)

    def __repr__(self) -> str:
        n_listed = len(self._listed)
        n_source = n_listed if self._lists_source else self._graph.n_nodes - n_listed
        parts = counted(len(self.edge_ids), "edge")
        if self.nodes:
            parts += f" and {counted(len(self.nodes), 'node')}"
        sides = f"sides of size {n_source:,} and {self._graph.n_nodes - n_source:,}"
        return f"<Cut: value {in_brief(self._value)}, {parts}, {sides}>"


@restores("Cut")
def _restore_cut(
    graph: Graph,
    value: Number,
    listed: Indices,
    lists_source: bool,
    ids: Array | None,
    terminals: tuple[list[int], list[int]] | None = None,
    gain: Number | None = None,
) -> Cut:
    cut = Cut(graph, value, lambda: listed, lists_source, ids)
    cut._gain = gain
    return cut if terminals is None else between(Terminals(*terminals), cut)


def cut_of_mask(
    graph: Graph, value: Number, mask: Mask, gain: Number | Callable[[], Number] | None = None
) -> Cut:
    """`mask` must be read-only."""
    cut = Cut(graph, value, lambda: np.flatnonzero(mask).astype(np.int32), True)
    cut.__dict__["mask"], cut._gain = mask, gain
    return cut


def capacity_leaving(graph: Graph, mask: Mask) -> Total:
    leaves, enters = mask[graph.tails], mask[graph.heads]
    return exact_total(graph.capacities[leaves & ~enters if graph.directed else leaves != enters])


def between(terminals: Terminals, cut: Cut) -> Cut:
    cut._terminals = terminals
    return cut


def view_of(cut: Cut) -> CutView:
    from .._pictures import CutView

    nodes = np.sort(labels_of(cut._graph).positions(cut.nodes))
    return CutView(cut._graph, cut.value, cut.mask, cut._crossing, nodes)


class _Incidence:
    """The edges at each node."""

    def __init__(self, graph: Graph) -> None:
        self._first, self._edges = arrays.list_incident_edges(
            graph.n_nodes, graph.tails, graph.heads
        )

    def edges_at(self, nodes: Indices) -> Indices:
        """An edge with both ends among `nodes` comes twice."""
        starts, counts = self._first[nodes], self._first[nodes + 1] - self._first[nodes]
        offsets = np.repeat(starts - (np.cumsum(counts) - counts), counts)
        return np.asarray(self._edges[offsets + np.arange(len(offsets))])
