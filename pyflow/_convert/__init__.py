"""`as_graph`: one adapter for each kind of object that holds a graph."""

from __future__ import annotations

import os
import sys
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from .._capacities import unit_capacities
from .._errors import InputTypeError
from .._graph import Graph, assemble_graph
from ._attributes import refuse_name
from ._edge_lists import from_array, from_tuples
from ._frames import from_frame, is_frame
from ._igraph import from_igraph
from ._networkx import from_networkx
from ._sparse import from_sparse


def as_graph(obj: Any, *, capacity: Hashable = ..., directed: bool | None = None) -> Graph:
    """Convert another library's graph, a matrix, a table or a list of edges.

    Parameters
    ----------
    obj
        One of the following. Edge ids follow its own order of edges.

        - A `Graph`, which is returned as it is unless an option changes it.
        - A networkx graph of any of the four classes.
        - An igraph graph. Nodes are the vertex attribute ``name`` if every vertex has a distinct
          one, and otherwise the vertex ids.
        - A square SciPy sparse matrix or array. Each nonzero entry is an arc from its row to its
          column, and duplicate entries add up. A symmetric matrix is an undirected graph with one
          edge for each pair of entries.
        - A pandas or polars data frame with a row for each edge. The ends are the columns
          ``source`` and ``target`` (or ``tail``/``head``, ``from``/``to``, ``src``/``dst``,
          ``u``/``v``), or else the first two.
        - An iterable of ``(u, v)``, ``(u, v, capacity)`` or ``(u, v, attributes)``, or an array of
          shape ``(m, 2)`` or ``(m, 3)``. A square array is refused, because it could be an
          adjacency matrix.
    capacity
        The edge attribute or column that holds capacities, or None for 1 each. The default is
        ``"capacity"``, else ``"weight"``, else 1 each. An attribute that only some edges have is
        an error, and so is the default for a frame whose numeric columns have other names.
    directed
        The default is the object's own kind; frames and lists of edges are undirected, and True
        makes each of their rows an arc. For an undirected graph with ``m`` edges, True turns edge
        ``i`` into the opposite arcs ``i`` and ``m + i``. For a directed graph, False means
        `Graph.to_undirected`. For an asymmetric matrix, False is an error if any pair of nodes
        has entries both ways.

    Returns
    -------
    Graph

    Examples
    --------
    >>> import networkx, pyflow
    >>> pyflow.as_graph(networkx.karate_club_graph())
    <Graph: 34 nodes, 78 undirected edges, integer capacities>
    >>> pyflow.as_graph([("a", "b", 0.5), ("b", "c", 2.0)], capacity=None, directed=True)
    <Graph: 3 nodes, 2 directed edges, unit capacities>
    """
    if type(obj) is Graph and capacity is ... and directed is None:
        return obj
    if not (directed is None or isinstance(directed, bool | np.bool_)):
        raise InputTypeError(f"directed must be True, False or None, not {directed!r}")
    if not isinstance(capacity, Hashable):
        raise InputTypeError(
            f"capacity must name an attribute or a column, not be of type "
            f"{type(capacity).__name__}; Graph.from_arrays takes an array of capacities"
        )
    graph = _convert(obj, capacity, directed)
    if directed is None or directed == graph.directed:
        return graph
    return _with_opposite_arcs(graph) if directed else graph.to_undirected()


def _convert(obj: Any, capacity: Hashable, directed: bool | None) -> Graph:
    """`obj` as a graph. One that has a direction of its own keeps it."""
    if isinstance(obj, Graph):
        refuse_name(capacity, "a Graph")
        return _with_unit_capacities(obj) if capacity is None else obj
    if isinstance(obj, str | bytes | os.PathLike):
        raise InputTypeError(f"{obj!r:.80} is not a graph; to read a file, use pyflow.read_graph")
    if isinstance(obj, _loaded_classes("networkx", "Graph")):
        return from_networkx(obj, capacity)
    if isinstance(obj, _loaded_classes("igraph", "Graph")):
        return from_igraph(obj, capacity)
    if isinstance(obj, _loaded_classes("scipy.sparse", "spmatrix", "sparray")):
        return from_sparse(obj, capacity, directed)
    if is_frame(obj):
        return from_frame(obj, capacity, bool(directed))
    if isinstance(obj, np.ndarray) and obj.dtype.names is None and obj.ndim != 1:
        return from_array(obj, capacity, bool(directed))
    if isinstance(obj, Iterable):
        return from_tuples(obj, capacity, bool(directed))
    raise InputTypeError(
        f"cannot make a graph from {type(obj).__name__}; give a Graph, a networkx or igraph graph, "
        "a SciPy sparse matrix, a data frame or a list of edges"
    )


def _loaded_classes(module: str, *names: str) -> tuple[type, ...]:
    """Those classes of `module`, without importing it: if it is not loaded, none has instances."""
    found = (getattr(sys.modules.get(module), name, None) for name in names)
    return tuple(cls for cls in found if isinstance(cls, type))


def _with_unit_capacities(graph: Graph) -> Graph:
    if graph._capacities.is_unit:
        return graph
    edges = graph._labels, graph.tails, graph.heads, unit_capacities(graph.n_edges)
    return assemble_graph(*edges, graph.directed, graph.source, graph.sink)


def _with_opposite_arcs(graph: Graph) -> Graph:
    tails = np.concatenate([graph.tails, graph.heads])
    heads = np.concatenate([graph.heads, graph.tails])
    capacities = graph._capacities.take(np.tile(np.arange(graph.n_edges), 2))
    return assemble_graph(graph._labels, tails, heads, capacities, True, graph.source, graph.sink)
