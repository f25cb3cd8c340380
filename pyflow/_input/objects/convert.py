"""One adapter for each kind of object that holds a graph."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..._base.digits import in_full
from ..._base.errors import InputError, InputTypeError, NotFoundError
from ..._base.optional import loaded_classes
from ..._graph import Graph, capacities_of, index_ends, unit_capacities
from ..tables import Choices, Edges, Opposites, settle, with_both_ways
from .attributes import refuse_name, warn_of_namesakes, with_given_capacities
from .edge_lists import from_array, from_tuples
from .frames import from_table, table_of
from .igraph import from_igraph
from .networkx import from_networkx
from .sparse import from_sparse


def convert(obj: Any, choices: Choices, nodes: Any = None) -> Graph:
    edges = settle(listed := _list_edges(obj, choices), choices)
    if nodes is not None:
        labels = index_ends([], nodes)[0]
        if strays := [node for node in edges.labels.sequence if labels.find(node) < 0]:
            raise NotFoundError(f"node {strays[0]!r:.80} is in the graph, but not in nodes=")
        places = labels.positions(list(edges.labels.sequence))
        tails, heads = places[edges.tails], places[edges.heads]
        if edges.extras.supplies is not None:
            raise InputError("nodes= cannot be given for a graph that has supplies")
        return dataclasses.replace(edges, labels=labels, tails=tails, heads=heads).graph()
    if listed.opposites is not Opposites.FOLDED:  # Rows, and not a graph that has its own nodes.
        warn_of_namesakes(edges.labels, in_full if edges.details else lambda node: node)
    is_same = isinstance(obj, Graph) and edges.capacities is capacities_of(obj)
    return obj if is_same and edges.direction.directed == obj.directed else edges.graph()


def _list_edges(obj: Any, choices: Choices) -> Edges:
    peers = (cls for name in ("networkx", "igraph") for cls in loaded_classes(name, "Graph"))
    if choices.labels not in (..., None) and not isinstance(obj, tuple(peers)):
        raise InputError(
            f"labels={choices.labels!r} names a node attribute, which only networkx and igraph "
            "graphs have; columns= chooses the nodes of a table"
        )
    if type(obj) is list:
        return from_tuples(obj, choices)
    if isinstance(obj, str | bytes | os.PathLike):
        raise InputTypeError(f"{obj!r:.80} is not a graph; to read a file, use pyflow.read_graph")
    for classes, adapt in (
        ((Graph,), _from_graph),
        (loaded_classes("networkx", "Graph"), from_networkx),
        (loaded_classes("igraph", "Graph"), from_igraph),
        (loaded_classes("scipy.sparse", "spmatrix", "sparray"), from_sparse),
    ):
        if isinstance(obj, classes):
            if choices.columns is not None:
                raise InputError("columns= applies to a table, not to a graph or a matrix")
            edges = adapt(obj, choices)
            is_doubled = choices.directed and not edges.direction.directed
            return with_both_ways(edges) if is_doubled else edges
    if step := next((name for name in ("compute", "collect") if hasattr(type(obj), name)), None):
        raise InputTypeError(f"this {type(obj).__name__} is lazy; call its {step}() first")
    if (table := table_of(obj)) is not None:
        return from_table(table, choices)
    if isinstance(obj, np.ndarray) and obj.ndim != 1:
        return from_array(obj, choices)
    if isinstance(obj, Iterable):
        return from_tuples(obj, choices)
    raise InputTypeError(
        f"cannot make a graph from {type(obj).__name__}; give a Graph, a networkx or igraph graph, "
        "a SciPy sparse matrix, a data frame or a list of edges"
    )


def _from_graph(graph: Graph, choices: Choices) -> Edges:
    refuse_name(choices, "a Graph")
    edges = Edges.of(graph)
    if choices.capacity is None and not edges.capacities.is_unit:
        return dataclasses.replace(edges, capacities=unit_capacities(graph.n_edges))
    return with_given_capacities(edges, choices)
