"""igraph graphs."""

from __future__ import annotations

import contextlib
import numbers
from collections.abc import Hashable
from itertools import chain
from typing import Any

import numpy as np

from ..._base.errors import PyflowError, warn
from ..._graph import Labels, ObjectLabels, RangeLabels, labels_from
from ..tables import Choices, Edges
from .attributes import attribute_labels, with_attributes


def from_igraph(graph: Any, choices: Choices) -> Edges:
    ends = np.fromiter(chain.from_iterable(graph.get_edgelist()), np.int32)
    tails, heads = ends[0::2].copy(), ends[1::2].copy()
    edges = Edges.final(_vertex_labels(graph, choices.labels), tails, heads, graph.is_directed())
    names, absent = graph.edge_attributes(), [None] * len(tails)
    mappings = (edge.attributes() for edge in graph.es)
    return with_attributes(
        edges, choices, names, lambda name: graph.es[name] if name in names else absent, mappings
    )


def _vertex_labels(graph: Any, attribute: Any) -> Labels:
    ids = range(graph.vcount())
    name = "name" if attribute is ... else attribute
    values = graph.vs[name] if name in graph.vertex_attributes() else [None] * len(ids)
    if attribute is not ... and attribute is not None:
        return attribute_labels(name, ids, values)
    if all(value is not None for value in values):
        with contextlib.suppress(PyflowError):  # Repeated or unhashable names.
            is_confusing = any(map(_is_other_id, values, ids, [len(ids)] * len(ids)))
            return _NamesLikeIds(values) if is_confusing else labels_from(values)
    return RangeLabels(len(ids))


def _is_other_id(label: Any, position: int, n_nodes: int) -> bool:
    is_integer = not isinstance(label, str) and isinstance(label, numbers.Integral)
    return is_integer and 0 <= label < n_nodes and label != position


class _NamesLikeIds(ObjectLabels):
    """Integer names. To igraph an integer is an id, so a caller may mean either."""

    def position(self, label: Hashable) -> int:
        position = super().position(label)
        if _is_other_id(label, position, len(self)):
            warn(
                f"{label} was taken as the name of vertex {position}, not as a vertex id; convert "
                "with as_graph(graph, labels='name') for names, or labels=None for ids"
            )
        return position
