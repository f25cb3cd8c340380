"""`min_node_cut`."""

from __future__ import annotations

from typing import Any

import numpy as np

from .._base.errors import InputError
from .._base.lazy import lazy
from .._base.pickles import restores, saved_as
from .._base.types import Array, Indices
from .._core import arrays
from .._flows import Cut, SplitGraph, between, min_cut
from .._graph import Graph, Terminals, find_terminals, labels_of, unit_capacities
from .._input import as_graph
from .parts import check_has_cut

_ON_SINK_SIDE, _ON_SOURCE_SIDE, _CUT = range(3)  # As `Fans.places` has them.


def min_node_cut(graph: Any, source: Any = None, sink: Any = None) -> Cut:
    """The fewest nodes without which the graph is not connected; if directed, not strongly.

    Capacities are ignored.

    Parameters
    ----------
    graph
        A `Graph`, or anything that `as_graph` takes.
    source, sink
        As in `max_flow`. With them, the fewest other nodes without which no path leads from a
        source to a sink; of several such sets, the one nearest the source.

    Returns
    -------
    Cut
        Its `nodes` are those, and count to its source side. No edge leads from the rest of that
        side to the sink side. Its value is the node connectivity: ``n - 1`` for a complete graph.

    Raises
    ------
    InputError
        If an edge leads from a source to a sink, so that no nodes part them.

    Examples
    --------
    >>> import pyflow
    >>> cut = pyflow.min_node_cut([(0, 1), (1, 2), (0, 2), (2, 3), (3, 4), (2, 4)])
    >>> cut.value, cut.nodes
    (1, {2})
    """
    graph = graph if isinstance(graph, Graph) else as_graph(graph, capacity=None)
    if (source is None) != (sink is None):
        raise InputError("give both a source and a sink, or neither")
    if source is None:
        return _NodeCut(graph, place_nodes(graph)[0])
    terminals = find_terminals(labels_of(graph), source, sink)
    return between(terminals, _NodeCut(graph, _place_between(graph, terminals)))


def _place_between(graph: Graph, terminals: Terminals) -> Array:
    """Each other node passes 1, so an edge of capacity 2 is never full."""
    roles = np.zeros(graph.n_nodes, np.int8)
    roles[terminals.sources], roles[terminals.sinks] = 1, -1
    steps = roles[graph.tails] - roles[graph.heads]
    if (is_direct := (steps if graph.directed else abs(steps)) == 2).any():
        edge = int(is_direct.argmax())
        ends = tuple(labels_of(graph).take(np.array([graph.tails[edge], graph.heads[edge]])))
        raise InputError(f"edge {edge} {ends!r} joins a source to a sink, so no nodes part them")
    others = np.flatnonzero(roles == 0).astype(np.int32)
    wide = graph.with_capacities(np.full(graph.n_edges, 2))
    mask = min_cut(SplitGraph(wide, others, unit_capacities(len(others))).graph, *terminals).mask
    places = mask[: graph.n_nodes].astype(np.int8)
    places[others[mask[others] & ~mask[graph.n_nodes :]]] = _CUT
    return places


def place_nodes(graph: Graph) -> tuple[Array, int]:
    """Each node's place in a minimum node cut, and the arcs scanned.

    Take k nodes in a random order, where k bounds the answer. A smaller cut parts two of them, or
    parts a later node from all before it that it leaves.
    """
    check_has_cut(graph)
    n_nodes, ends = graph.n_nodes, (graph.tails, graph.heads)
    lists = [arrays.simple_lists(n_nodes, *ends, not graph.directed)]
    lists += [arrays.simple_lists(n_nodes, *ends[::-1], False)] if graph.directed else []
    order = _scrambled(n_nodes)
    bound, best, n_scanned = n_nodes - 1, np.where(order == 0, _ON_SINK_SIDE, _CUT), 0
    for is_reversed, (first, heads) in enumerate(lists):
        node, places = int(np.diff(first).argmin()), np.full(n_nodes, _ON_SINK_SIDE)
        places[_neighbours(first, heads, node)], places[node] = _CUT, _ON_SOURCE_SIDE
        if first[node + 1] - first[node] < bound:
            bound, best = int(first[node + 1] - first[node]), _facing(places, is_reversed)
    n_first = bound  # The same in both directions.
    for is_reversed, (first, heads) in enumerate(lists if bound < n_nodes - 1 else []):
        fans = arrays.Fans(first, heads, bound)
        fans.try_nodes(order[:n_first], order[n_first:])
        for at in range(n_first if fans.bound else 0):
            fans.try_nodes(_neighbours(*lists[~is_reversed], order[at]), order[at + 1 : n_first])
        n_scanned += fans.arcs_scanned
        if fans.places is not None:
            bound, best = fans.bound, _facing(fans.places, is_reversed)
    return best.astype(np.int8), n_scanned


def _scrambled(count: int) -> Indices:
    """A fixed order that spreads out evenly, so that sinks are soon near every node."""
    return np.random.default_rng(0).permutation(count).astype(np.int32)


def _neighbours(first: Indices, heads: Indices, node: int) -> Indices:
    return heads[first[node] : first[node + 1]]


def _facing(places: Array, is_reversed: int) -> Array:
    return np.where(places == _CUT, _CUT, places ^ is_reversed)


@restores("Cut of nodes")
class _NodeCut(Cut):
    def __init__(self, graph: Graph, places: Array) -> None:
        value = int(np.count_nonzero(places == _CUT))
        super().__init__(graph, value, lambda: np.flatnonzero(places).astype(np.int32), True)
        self._places = places

    @lazy
    def nodes(self) -> set[Any]:
        return set(labels_of(self._graph).take(np.flatnonzero(self._places == _CUT)))

    @lazy
    def _crossing(self) -> Array:
        return np.empty(0, np.intp)

    def __reduce__(self) -> tuple[Any, ...]:
        return saved_as("Cut of nodes", self, graph=self._graph, places=self._places)
