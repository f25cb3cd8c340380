"""Reading a networkx graph by networkx's conventions, afresh on every call.

Nothing tells us of an edit in place, so the adjacency dicts are always read. If they hold what they
held last time, the `Graph` of that time is used again, with the residual network that it has built.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Hashable
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import networkx as nx
import numpy as np

from .._base.errors import InputError
from .._graph import Graph, RangeLabels, build_graph, capacities_of
from .private_residuals import is_private

# The exact types, since a subclass may have arithmetic of its own.
_PLAIN_NUMBERS = {bool, int, float, *(np.dtype(code).type for code in "bhilqBHILQefd")}
_PLAIN_GRAPHS = {nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph}


class DeclinedError(NotImplementedError):
    """pyflow cannot give networkx's answer. networkx takes this as a cue to try another backend."""


class Network(NamedTuple):
    """A `Graph` on the positions of a networkx graph's nodes."""

    graph: Graph
    nodes: list[Any]
    position_of: dict[Any, int]


class _Contents(NamedTuple):
    """All that a `Graph` depends on. It holds no node, which could keep the nx graph alive."""

    directed: bool
    infinity: Any
    degrees: list[int]
    heads: list[int]
    capacities: list[Any] | None

    def matches(self, other: _Contents) -> bool:
        if self[:-1] != other[:-1]:
            return False
        if self.capacities is None or other.capacities is None:
            return self.capacities is other.capacities
        return all(map(operator.is_, self.capacities, other.capacities))  # 1 == 1.0 == Fraction(1)


_last_read: WeakKeyDictionary[Any, tuple[_Contents, Graph]] = WeakKeyDictionary()
_read_for_good: WeakKeyDictionary[Any, Network] = WeakKeyDictionary()


def check_graph(graph: Any) -> None:
    if not isinstance(graph, nx.Graph):
        raise DeclinedError(f"{type(graph).__name__} is not a networkx graph")


def check_plain(numbers: list[Any], noun: str) -> None:
    for kind in set(map(type, numbers)) - _PLAIN_NUMBERS:
        raise DeclinedError(f"{noun} is a {kind.__name__}, not an int or a float")


def read_capacities(graph: Any, capacity: Any, residual: Any = None) -> Network:
    """An edge that lacks the attribute is infinite. A `residual` network overrides the graph."""
    if residual is not None:
        return _read_residual(residual)
    if graph.is_multigraph():
        raise nx.NetworkXError("flows on a MultiGraph or MultiDiGraph are not supported")
    if callable(capacity):
        raise DeclinedError("the capacity is a function")
    return _read(graph, graph.is_directed(), (capacity, math.inf))


def read_weights(graph: Any, weight: Any) -> Network:
    """For `stoer_wagner`: an edge that lacks the attribute weighs 1."""
    network = _read(graph, False, (weight, 1))
    if not network.graph.capacities.all():  # A negative one has been read as 0.
        for tail, head, attributes in graph.edges(data=True):
            if tail != head and attributes.get(weight, 1) < 0:
                raise nx.NetworkXError("graph has a negative-weighted edge.")
    return network


def read_unweighted(graph: Any, *, directed: bool) -> Network:
    """Capacity 1 between neighbours, however many parallel edges join them."""
    return _read(graph, directed, ())


def _read_residual(residual: Any) -> Network:
    if type(residual) is not nx.DiGraph or "inf" not in residual.graph:
        raise DeclinedError("the residual network is not from build_residual_network")
    network = _read_for_good.get(residual)
    if network is None:
        network = _read(residual, True, ("capacity", math.inf), residual.graph["inf"])
        if is_private(residual):
            _read_for_good[residual] = network
    return network


def _read(graph: Any, directed: bool, attribute: tuple[Any, ...], infinity: Any = None) -> Network:
    """`attribute` holds a name, which may be None, and a default; or is empty for capacity 1."""
    adjacency = _adjacency(graph)
    rows = adjacency.values()
    position_of = dict(zip(adjacency, range(len(adjacency)), strict=True))
    heads = [position_of[node] for row in rows for node in row]
    capacities = None
    if attribute:
        name, missing = attribute
        capacities = [edge.get(name, missing) for row in rows for edge in row.values()]
    contents = _Contents(directed, infinity, list(map(len, rows)), heads, capacities)

    may_keep = nx.config.cache_converted_graphs and isinstance(graph, Hashable)
    last = _last_read.get(graph) if may_keep else None
    if last is None or not last[0].matches(contents):
        last = contents, _build(contents)
        if may_keep:
            _last_read[graph] = last
    return Network(last[1], list(adjacency), position_of)


def _adjacency(graph: Any) -> dict[Any, dict[Any, Any]]:
    """Plain dicts, whose lengths and order can be trusted. Those of a view cannot.

    networkx's flows see a graph through ``edges``, so that settles what a view or a subclass means.
    """
    if type(graph) in _PLAIN_GRAPHS:
        adjacency = dict(graph.adjacency())
        if set(map(type, adjacency.values())) <= {dict}:
            return adjacency
    adjacency = {node: {} for node in graph}
    is_directed = graph.is_directed()
    for tail, head, attributes in graph.edges(data=True):
        adjacency[tail][head] = attributes
        if not is_directed:
            adjacency[head][tail] = attributes
    return adjacency


def _build(contents: _Contents) -> Graph:
    directed, infinity, degrees, listed_heads, capacities = contents
    tails = np.repeat(np.arange(len(degrees), dtype=np.int32), degrees)
    heads = np.array(listed_heads, np.int32)
    if capacities is not None:
        check_plain(capacities, "a capacity")
        if infinity is not None:  # The finite stand-in that a residual network has for it.
            capacities = [math.inf if value == infinity else value for value in capacities]
        else:  # networkx leaves a negative edge out of its residual network.
            capacities = [0 if value < 0 else value for value in capacities]
    if not directed:
        kept = np.flatnonzero(tails < heads)
        tails, heads = tails[kept], heads[kept]
        if capacities is not None:
            capacities = [capacities[at] for at in kept.tolist()]
    try:
        graph = build_graph(RangeLabels(len(degrees)), tails, heads, capacities, directed)
    except InputError:
        raise DeclinedError("a capacity is NaN, or negative in a residual network") from None
    if graph.capacities.dtype == object and not capacities_of(graph).integral:
        raise DeclinedError("floats are mixed with an integer that a float result would round")
    return graph
