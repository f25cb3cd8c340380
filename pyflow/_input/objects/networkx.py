"""networkx graphs."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain, compress
from typing import Any

import numpy as np

from ..._base.types import Indices
from ..._graph import labels_from
from ..tables import Choices, Edges
from .attributes import attribute_labels, with_mappings


def from_networkx(graph: Any, choices: Choices) -> Edges:
    """Nodes and edges in the order of ``graph.nodes`` and ``graph.edges``."""
    nodes = list(graph)
    position_of = dict(zip(nodes, range(len(nodes)), strict=True))
    tails, heads, attributes = _from_dicts(graph, position_of) or _from_view(graph, position_of)
    if choices.labels is ... or choices.labels is None:
        labels = labels_from(nodes)
    else:
        values = [graph.nodes[node].get(choices.labels) for node in nodes]
        labels = attribute_labels(choices.labels, nodes, values)
    edges = Edges.final(labels, tails, heads, graph.is_directed())
    is_bare = choices.capacity is None and not choices.is_priced
    return edges if is_bare else with_mappings(edges, choices, list(attributes))


def _from_view(graph: Any, position_of: dict[Any, int]) -> tuple[Indices, Indices, Iterable[Any]]:
    edges = list(iter(graph.edges(data=True)))
    tails, heads = (np.array([position_of[edge[i]] for edge in edges], np.int32) for i in (0, 1))
    return tails, heads, (edge[2] for edge in edges)


def _from_dicts(
    graph: Any, position_of: dict[Any, int]
) -> tuple[Indices, Indices, Iterable[Any]] | None:
    """The faster way, for real dicts only: the length of a view may count what it hides."""
    adjacency = dict(graph.adjacency())
    rows = adjacency.values()
    if not _are_dicts(rows) or list(adjacency) != list(position_of):
        return None
    tails = np.repeat(np.arange(len(rows), dtype=np.int32), np.fromiter(map(len, rows), np.intp))
    heads = np.fromiter(map(position_of.__getitem__, chain.from_iterable(rows)), np.int32)
    entries: Any = chain.from_iterable(map(dict.values, rows))
    if not graph.is_directed():
        first_listing = tails <= heads
        tails, heads = tails[first_listing], heads[first_listing]
        entries = compress(entries, first_listing.tolist())
    if graph.is_multigraph():
        bundles = list(entries)
        if not _are_dicts(bundles):
            return None
        multiplicities = np.fromiter(map(len, bundles), np.intp)
        tails, heads = np.repeat(tails, multiplicities), np.repeat(heads, multiplicities)
        entries = chain.from_iterable(map(dict.values, bundles))
    return tails, heads, entries


def _are_dicts(mappings: Iterable[Any]) -> bool:
    return set(map(type, mappings)) <= {dict}
