"""Writing DIMACS problems and solutions. Node i is the node at position i - 1."""

from __future__ import annotations

from collections.abc import Iterable
from typing import IO

import numpy as np

from .._base.digits import in_full
from .._base.errors import InputError
from .._base.types import Array, Number
from .._core.scan import MAX_LINE_BYTES
from .._graph import Capacities, Graph, RangeLabels, capacities_of, extras_of, labels_of
from .._input import PAIRED_ARCS
from .numbers import spell_numbers

_ARCS_AT_ONCE = 1 << 16


def write_problem(graph: Graph, stream: IO[bytes]) -> None:
    edge_ids, is_reversed = _arcs(graph)
    lines = [] if graph.directed else [PAIRED_ARCS]
    lines += _label_comments(graph)
    costs, lower, supplies = extras = extras_of(graph)
    lines.append(f"p {'max' if extras.is_empty else 'min'} {graph.n_nodes} {len(edge_ids)}")
    for role, nodes in (("s", graph.source), ("t", graph.sink)):
        if nodes is not None and not extras.is_empty:
            raise InputError("a DIMACS file holds either costs or terminals; write an npz file")
        if nodes is not None:
            positions = labels_of(graph).positions(nodes if isinstance(nodes, list) else [nodes])
            lines += [f"n {position + 1} {role}" for position in positions.tolist()]
    if supplies is not None:
        listed = np.flatnonzero(supplies.values)
        lines += map("n {} {}".format, listed + 1, spell_numbers(*supplies.take(listed)))
    _write_lines(stream, lines)
    zeros = Capacities(np.zeros(graph.n_edges, np.int64), True)
    columns = [capacities_of(graph)]
    columns = columns if extras.is_empty else [lower or zeros, *columns, costs or zeros]
    _write_arcs(stream, "a", graph, edge_ids, is_reversed, [it.take(edge_ids) for it in columns])


def write_solution(
    graph: Graph, flows: Array, value: Number, integral: bool, stream: IO[bytes]
) -> None:
    edge_ids, is_reversed = _arcs(graph)
    amounts = np.where(is_reversed, -flows[edge_ids], flows[edge_ids])
    amounts[amounts < 0] = 0
    _write_lines(stream, [*_label_comments(graph), f"s {in_full(value)}"])
    _write_arcs(stream, "f", graph, edge_ids, is_reversed, [Capacities(amounts, integral)])


def _arcs(graph: Graph) -> tuple[Array, Array]:
    """The edge of each arc, and whether it runs from head to tail. A loop is always one arc."""
    counts = 1 + ((graph.tails != graph.heads) & (not graph.directed))
    edge_ids = np.repeat(np.arange(graph.n_edges), counts)
    return edge_ids, np.diff(edge_ids, prepend=-1) == 0


def _label_comments(graph: Graph) -> list[str]:
    labels = labels_of(graph)
    if isinstance(labels, RangeLabels):
        return [] if labels.start == 1 else [f"c node i has the label i{labels.start - 1:+}"]
    lines = []
    for number, label in enumerate(labels.sequence, 1):
        shown = ascii(label.item() if isinstance(label, np.generic) else label)
        lines.append(f"c node {number} has the label {' '.join(shown.splitlines())}")
        if len(lines[-1]) > MAX_LINE_BYTES:
            raise InputError(f"the label {shown:.60} is too long for a line; write an npz file")
    return lines


def _write_arcs(
    stream: IO[bytes],
    tag: str,
    graph: Graph,
    edge_ids: Array,
    is_reversed: Array,
    columns: list[Capacities],
) -> None:
    for start in range(0, len(edge_ids), _ARCS_AT_ONCE):
        part = slice(start, start + _ARCS_AT_ONCE)
        ends = np.stack([graph.tails[edge_ids[part]], graph.heads[edge_ids[part]]]) + 1
        tails, heads = np.where(is_reversed[part], ends[::-1], ends).tolist()
        cells = (spell_numbers(values[part], integral) for values, integral in columns)
        arcs = zip(tails, heads, map(" ".join, zip(*cells, strict=True)), strict=True)
        _write_lines(stream, [f"{tag} {tail} {head} {amount}" for tail, head, amount in arcs])


def _write_lines(stream: IO[bytes], lines: Iterable[str]) -> None:
    stream.write(("\n".join(lines) + "\n").encode())
