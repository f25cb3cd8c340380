"""`as_graph`: one adapter for each kind of object that holds a graph."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from ..._base.errors import InputError, InputTypeError
from ..._base.optional import loaded_classes
from ..._graph import Graph, capacities_of, unit_capacities
from ..tables import Choices, Edges, settle
from .attributes import refuse_name, with_called_capacities
from .edge_lists import from_array, from_tuples
from .frames import from_table, table_of
from .igraph import from_igraph
from .networkx import from_networkx
from .sparse import from_sparse


def as_graph(
    obj: Any,
    *,
    capacity: Hashable | Callable[[Any, Any, Any], Any] = ...,
    directed: bool | None = None,
    columns: Sequence[Hashable] | None = None,
    opposite: str | None = None,
    labels: Hashable = ...,
) -> Graph:
    """Convert another library's graph, a matrix, a table or a list of edges.

    Where `obj` can be read in several ways, an error or an `InputWarning` names the option that
    settles it.

    Parameters
    ----------
    obj
        One of the following. Edge ids follow its own order of edges.

        - A `Graph`, which is returned as it is unless an option changes it.
        - A networkx graph of any of the four classes, or a view of one.
        - An igraph graph. Its vertices then serve as terminals.
        - A square SciPy sparse matrix or array. Each nonzero entry is an arc from its row to its
          column, and duplicate entries add up. A symmetric matrix is an undirected graph with one
          edge for each pair of entries.
        - A table with a row for each edge: a pandas or polars frame, a pandas series, an Arrow
          table, a record array or a list of named tuples. Index levels count as columns.
        - An iterable of ``(u, v)``, ``(u, v, capacity)`` or ``(u, v, attributes)``, or an array of
          shape ``(m, 2)`` or ``(m, 3)``. A square array is refused, because it could be an
          adjacency matrix; `Graph.from_matrix` takes those.
    capacity
        The edge attribute or column that holds capacities, a function of ``(u, v, attributes)``,
        or None for 1 each. The default is ``"capacity"``, else ``"weight"``, else 1 each. An
        attribute that only some edges have is an error.
    directed
        The default is the object's own kind. Tables and lists of edges are undirected unless a
        column says otherwise, and True makes each of their rows an arc. For an undirected graph
        with ``m`` edges, True turns edge ``i`` into the opposite arcs ``i`` and ``m + i``. For a
        directed graph, False means `Graph.to_undirected`.
    columns
        The names or positions of a table's two columns of nodes.
    opposite
        Whether undirected rows ``u v`` and ``v u`` are one edge (``"merge"``) or two (``"add"``).
        By default they are two, except in a symmetric matrix.
    labels
        The node attribute that gives the labels, or None for the ids. The default is the ids, but
        in igraph the attribute ``name`` if every vertex has a distinct one.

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
    >>> roads = networkx.DiGraph([(1, 2, {"lanes": "2"}), (2, 3, {})])
    >>> per_hour = lambda u, v, data: 900 * int(data.get("lanes", 1))
    >>> pyflow.as_graph(roads, capacity=per_hour).capacities.tolist()
    [1800, 900]
    """
    is_plain = capacity is ... and labels is ... and columns is None
    if type(obj) is Graph and is_plain and directed is None and opposite is None:
        return obj
    choices = Choices(directed, capacity, columns, opposite, labels)
    edges = settle(_list_edges(obj, choices), choices)
    is_same = isinstance(obj, Graph) and edges.capacities is capacities_of(obj)
    return obj if is_same and edges.direction.directed == obj.directed else edges.graph()


def _list_edges(obj: Any, choices: Choices) -> Edges:
    if type(obj) is list and choices.labels is ...:
        return from_tuples(obj, choices)
    if isinstance(obj, str | bytes | os.PathLike):
        raise InputTypeError(f"{obj!r:.80} is not a graph; to read a file, use pyflow.read_graph")
    for classes, convert in (
        ((Graph,), _from_graph),
        (loaded_classes("networkx", "Graph"), from_networkx),
        (loaded_classes("igraph", "Graph"), from_igraph),
    ):
        if isinstance(obj, classes):
            _refuse_columns(choices, "a graph")
            edges = convert(obj, choices)
            return _as_arcs(edges) if choices.directed and not edges.direction.directed else edges
    _refuse_labels(choices)
    if isinstance(obj, loaded_classes("scipy.sparse", "spmatrix", "sparray")):
        _refuse_columns(choices, "a matrix")
        return from_sparse(obj, choices)
    if (table := table_of(obj)) is not None:
        return from_table(table, choices)
    if isinstance(obj, np.ndarray) and obj.ndim != 1:
        return from_array(obj, choices)
    if isinstance(obj, Iterable):
        return from_tuples(obj, choices)
    raise InputTypeError(
        f"cannot make a graph from {type(obj).__name__}; give a Graph, a networkx or igraph graph, "
        "a SciPy sparse matrix, a data frame or a list of edges"
        + ", or call its collect()"
        * hasattr(type(obj), "collect")
    )


def _from_graph(graph: Graph, choices: Choices) -> Edges:
    refuse_name(choices, "a Graph")
    _refuse_labels(choices)
    edges = Edges.of(graph)
    if choices.capacity is None and not edges.capacities.is_unit:
        return dataclasses.replace(edges, capacities=unit_capacities(graph.n_edges))
    return with_called_capacities(edges, choices)


def _as_arcs(edges: Edges) -> Edges:
    return dataclasses.replace(
        edges,
        tails=np.concatenate([edges.tails, edges.heads]),
        heads=np.concatenate([edges.heads, edges.tails]),
        capacities=edges.capacities.take(np.tile(np.arange(len(edges.tails)), 2)),
    )


def _refuse_columns(choices: Choices, holder: str) -> None:
    if choices.columns is not None:
        raise InputError(f"columns= applies to a table, not to {holder}")


def _refuse_labels(choices: Choices) -> None:
    if choices.labels is not ... and choices.labels is not None:
        raise InputError(
            f"labels={choices.labels!r} names a node attribute, which only networkx and igraph "
            "graphs have; columns= chooses the nodes of a table"
        )
