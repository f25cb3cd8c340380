"""KONECT files: ``% FORMAT WEIGHTS``, perhaps ``% EDGES LEFT RIGHT``, then a line for each edge."""

from __future__ import annotations

import itertools
import re
from typing import Any

import numpy as np

from ..._base.types import Indices
from ..._graph import Labels, RangeLabels, labels_from, unit_capacities
from ..files.counted import Size, capacity_position, check_count, declared_size
from ..files.decode import Text, quoted
from ..files.ids import read_ids, read_numbered
from ..files.numbers import with_column
from ..files.options import Options
from ..files.scanning import BLANKS, Column, Shape, Syntax, scan_table, split_rows
from ..tables import Direction, Edges

_SYNTAX = Syntax(BLANKS, "%")
_BANNER = re.compile(r"%\s*(sym|asym|bip)(?:\s+(\w+))?", re.IGNORECASE)
_COUNTS = re.compile(r"%\s*([0-9]+)(?:\s+([0-9]+)\s+([0-9]+))?")
_AMOUNTS = ("unweighted", "positive", "posweighted", "multiposweighted")  # The rest are ratings.
_NODES_ALWAYS_ALLOWED = 100_000


def recognises(text: Text) -> bool:
    return bool(_BANNER.fullmatch(next(text.lines(), (0, ""))[1]))


def read(text: Text, options: Options) -> Edges:
    top = list(itertools.islice(text.lines(), 2))
    banner = _BANNER.fullmatch(top[0][1]) if top else None
    if banner is None:
        raise text.error(
            top[0][0] if top else None,
            "a KONECT file starts with '% sym', '% asym' or '% bip' and the kind of its weights; "
            "pass skip_lines= to pass over a title, or format='edgelist'",
        )
    offset, kind, weights = top[0][0], banner[1].lower(), (banner[2] or "").lower()
    if weights == "dynamic":
        raise text.error(
            offset,
            "the lines of a 'dynamic' network add and remove edges over time; to take each for "
            "an edge, pass format='edgelist' and capacity=None",
        )
    counts = _COUNTS.fullmatch(top[-1][1])
    sides = []
    if counts:
        sides = [declared_size(text, top[-1][0], counts[i] or "0", counts[1]) for i in (2, 3)]

    example = next(split_rows(text, _SYNTAX, text.start), None)
    width = 3 if example and len(example.cells) > 2 else 2
    capacity = capacity_position(text, options, width)
    if capacity is not None and options.capacity is ... and weights not in _AMOUNTS:
        raise text.error(
            offset,
            f"weights of the kind {quoted(weights)} may be ratings or signs, not capacities; "
            "pass capacity=2 to use them, or capacity=None for 1 each",
        )
    form = "TAIL HEAD WEIGHT [TIME]" if width == 3 else "TAIL HEAD"
    expectation = f"the edges of this file are '{form}'; correct it, or pass format='edgelist'"
    shape = Shape(width, 4 if width == 3 else 2, expectation)
    if options.capacity is None:
        shape = Shape(2, 4, expectation)
    table = scan_table(text, _SYNTAX, offset, shape, [0, 1], [] if capacity is None else [2])
    if sides:
        check_count(text, sides[0], table, "edges")

    if counts and counts[2]:
        labels, tails, heads = _declared_nodes(text, table.columns, sides, kind == "bip")
    else:
        labels, tails, heads = read_ids(*table.columns[:2], trust_delimiter=True)
        if kind == "bip":
            (left, tails), (right, heads) = (_side(labels, ends) for ends in (tails, heads))
            labels, heads = _two_sides(left, right), heads + np.int32(len(left))
    stated = "directed" if kind == "asym" else "undirected"
    direction = Direction(kind == "asym", f"'% {kind}' is {stated}", is_binding=True)
    edges = Edges(
        labels, tails, heads, unit_capacities(len(tails)), direction, text.details(offset)
    )
    return with_column(edges, table.columns[2:], options.decimal)


def _declared_nodes(
    text: Text, columns: list[Column], sides: list[Size], is_bipartite: bool
) -> tuple[Labels, Indices, Indices]:
    offset, n_left, n_right = sides[0].offset, sides[0].n_nodes, sides[1].n_nodes
    if not is_bipartite:
        n_left = n_right = max(n_left, n_right)
    elif n_left + n_right > max(len(text.data), _NODES_ALWAYS_ALLOWED):
        # Each of these nodes needs a label in memory.
        raise text.error(
            offset,
            f"{n_left + n_right:,} nodes are declared, more than the file has bytes; "
            "correct the counts, or remove this line",
        )
    tails = read_numbered(columns[0], n_left, offset)
    heads = read_numbered(columns[1], n_right, offset)
    if not is_bipartite:
        return RangeLabels(n_left, 1), tails, heads
    left, right = (list(range(1, count + 1)) for count in (n_left, n_right))
    return _two_sides(left, right), tails, heads + np.int32(n_left)


def _side(labels: Labels, ends: Indices) -> tuple[list[Any], Indices]:
    """The ids in one column, and each end's position among them."""
    used, positions = np.unique(ends, return_inverse=True)
    return labels.take(used), positions.astype(np.int32)


def _two_sides(left: list[Any], right: list[Any]) -> Labels:
    return labels_from([f"L{node}" for node in left] + [f"R{node}" for node in right])
