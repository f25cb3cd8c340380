"""igraph graphs."""

from __future__ import annotations

import contextlib
from collections.abc import Hashable
from itertools import chain
from typing import Any

import numpy as np

from .._errors import PyflowError
from .._graph import Graph, build_graph
from .._labels import Labels, RangeLabels, labels_from
from ._attributes import attribute_values


def from_igraph(graph: Any, capacity: Hashable) -> Graph:
    labels = _vertex_labels(graph)
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int32)
    tails, heads = ends[0::2].copy(), ends[1::2].copy()
    capacities = attribute_values(
        capacity,
        lambda name: graph.es[name] if name in graph.edge_attributes() else [None] * len(tails),
        lambda edge_id: (labels.at(tails[edge_id]), labels.at(heads[edge_id])),
    )
    return build_graph(labels, tails, heads, capacities, graph.is_directed())


def _vertex_labels(graph: Any) -> Labels:
    if "name" in graph.vertex_attributes():
        names = graph.vs["name"]
        if all(name is not None for name in names):
            with contextlib.suppress(PyflowError):  # Repeated or unhashable names.
                return labels_from(names)
    return RangeLabels(graph.vcount())
