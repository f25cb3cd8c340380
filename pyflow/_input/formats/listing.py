"""Nodes and edges with attributes, as GML, GraphML and GEXF list them."""

from __future__ import annotations

import functools
import re
from collections.abc import Callable, Hashable
from itertools import chain
from typing import Any

import numpy as np

from ..._base.errors import FormatError
from ..._base.types import Array, Indices
from ..._graph import Capacities, check_capacities
from ..files.decode import Text, quoted
from ..files.node_names import attribute_labels, spelled_labels
from ..files.numbers import read_number, read_signed
from ..files.options import Options
from ..tables import Direction, Edges, check_complete, choose_attribute, with_both_ways

# As graph-tool writes floats.
_HEXADECIMAL = re.compile(r"\s*0x[0-9a-f]{1,16}(\.[0-9a-f]{0,32})?p[-+][0-9]{1,4}\s*")


class Listing:
    """A node's position is that of its first mention. An offset may be unknown."""

    def __init__(self, text: Text, is_directed_by_default: bool) -> None:
        self.text = text
        self.is_directed_by_default = is_directed_by_default
        self.positions: dict[Hashable, int] = {}
        self.node_values: dict[Hashable, dict[str, Any]] = {}
        self.ends: list[int] = []
        self.is_arc: list[bool] = []
        self.edge_values: list[dict[str, Any]] = []
        self.offsets: list[int | None] = []

    def add_node(self, node: Hashable, values: dict[str, Any], offset: int | None) -> None:
        if node in self.node_values:
            raise self.text.error(offset, f"node {node!r:.60}: the id is repeated")
        self.positions.setdefault(node, len(self.positions))
        self.node_values[node] = values

    def add_edge(
        self,
        tail: Hashable,
        head: Hashable,
        is_arc: bool,
        values: dict[str, Any],
        offset: int | None,
    ) -> None:
        for node in (tail, head):
            self.ends.append(self.positions.setdefault(node, len(self.positions)))
        self.is_arc.append(is_arc)
        self.edge_values.append(values)
        self.offsets.append(offset)

    def edges(
        self, options: Options, *, usual_labels: str | None = None, in_adjacency_order: bool = False
    ) -> Edges:
        """The graph. Beside arcs, an undirected edge becomes two arcs."""
        ids = list(self.positions)
        if len(ids) > len(self.node_values):
            node = next(node for node in ids if node not in self.node_values)
            edge = self.ends.index(self.positions[node]) // 2
            raise self._error(edge, f"names the undeclared node {node!r:.60}")

        def values_of(name: Any) -> list[Any]:
            return [self.node_values[node].get(name) for node in ids]

        labels = attribute_labels(self.text, options.labels, usual_labels, ids, values_of)
        is_arc = np.array(self.is_arc, bool)
        directed = bool(is_arc.any()) if len(is_arc) else self.is_directed_by_default
        tails, heads = np.array(self.ends, np.int32).reshape(-1, 2).T
        order = np.arange(len(tails))
        if in_adjacency_order:
            if not directed:
                tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
            order = _adjacency_order(tails, heads)
        attribute, capacities = self._capacities(options)
        edges = Edges(
            labels or spelled_labels(ids),
            tails,
            heads,
            capacities,
            Direction(directed, f"the file says {'directed' if directed else 'undirected'}", True),
            {"capacity": attribute},
            folded_pairs=0,
        )
        for option, name in options.extras(self._names()).items():
            numbers = [
                _number(it.get(name), options.decimal, read_signed) for it in self.edge_values
            ]
            check_complete(name, numbers, self._error)
            for edge, number in enumerate(numbers):
                if isinstance(number, str):
                    raise self._error(edge, f"has a {name!r} that {number}")
            edges = edges.with_extra(option, numbers)
        edges = edges.take(order)
        if directed and options.directed in (None, True):
            return with_both_ways(edges, ~is_arc[order])
        return with_both_ways(edges) if options.directed else edges

    def _capacities(self, options: Options) -> tuple[str | None, Capacities]:
        text, n_edges = self.text, len(self.edge_values)
        if not (options.capacity in (..., None) or isinstance(options.capacity, str)):
            raise text.error(
                None, f"capacity={options.capacity} must name an attribute of the edges"
            )

        @functools.cache
        def numbers_of(name: str) -> list[Any]:
            return [_number(values.get(name), options.decimal) for values in self.edge_values]

        name = choose_attribute(options, self._names(), numbers_of, name=text.name, is_strict=True)
        if name is None or n_edges == 0:
            return name, check_capacities(None, n_edges, str)
        check_complete(name, numbers_of(name), self._error)
        for edge, number in enumerate(numbers_of(name)):
            given = self.edge_values[edge][name]
            if isinstance(given, list | tuple | dict):
                raise self._error(
                    edge,
                    f"has {name} {given!r:.60}, not one number; pass another capacity=, or None",
                )
            if isinstance(number, str):
                raise self._error(edge, f"has the capacity {quoted(given)}, which {number}")
        return name, check_capacities(numbers_of(name), n_edges, self._spell)

    def _names(self) -> list[str]:
        return list(dict.fromkeys(chain.from_iterable(self.edge_values)))

    def _spell(self, edge: int) -> str:
        ids = list(self.positions)
        return f"the edge {(ids[self.ends[2 * edge]], ids[self.ends[2 * edge + 1]])!r:.200}"

    def _error(self, edge: int, complaint: str) -> FormatError:
        return self.text.error(self.offsets[edge], f"{self._spell(edge)} {complaint}")


def _number(value: Any, decimal: str | None, read: Callable[..., Any] = read_number) -> Any:
    """Text as the number that it spells, or as the reason why it is no capacity."""
    if not isinstance(value, str):
        return value
    if "x" in value and _HEXADECIMAL.fullmatch(value):
        try:
            return float.fromhex(value)
        except OverflowError:
            return "is outside the range of a float; write inf for no limit"
    return read(value, decimal)


def _adjacency_order(tails: Indices, heads: Indices) -> Array:
    """The order of networkx: by tail, then by where the pair is first listed."""
    keys = tails.astype(np.int64) << 32 | heads
    _, first_listed, pairs = np.unique(keys, return_index=True, return_inverse=True)
    return np.lexsort((first_listed[pairs], tails))
