"""Data frames with a row for each edge: pandas, and others that act like it, such as polars."""

from __future__ import annotations

import numbers
from collections.abc import Hashable
from itertools import chain
from typing import Any

import numpy as np

from .._errors import InputError
from .._graph import Graph, build_graph
from .._tuples import index_ends
from ._attributes import CAPACITY_NAMES
from ._edge_lists import from_numeric_ends, square_error

_END_NAMES = (("source", "target"), ("tail", "head"), ("from", "to"), ("src", "dst"), ("u", "v"))


def is_frame(obj: Any) -> bool:
    return hasattr(obj, "to_numpy") and hasattr(obj, "columns")


def from_frame(frame: Any, capacity: Hashable, directed: bool) -> Graph:
    names = list(frame.columns)
    if len(set(names)) < len(names):
        repeated = next(name for name in names if names.count(name) > 1)
        raise InputError(f"the frame has more than one column {repeated!r}")
    if len(frame) == len(names) > 1 and list(getattr(frame, "index", ())) == names:
        raise square_error(len(names))
    if capacity is not ... and capacity is not None and capacity not in names:
        raise InputError(f"the frame has no column {capacity!r}, only {names}")

    usual = next((name for word in CAPACITY_NAMES for name in _named(word, names)), None)
    chosen = usual if capacity is ... else capacity
    reserved = [chosen, *(name for word in CAPACITY_NAMES for name in _named(word, names))]
    end_names = _end_names([name for name in names if name not in reserved], names)
    if capacity is ... and chosen is None:
        _refuse_candidates(frame, [name for name in names if name not in end_names])
    capacities = None if chosen is None else _complete_column(frame, chosen).to_numpy()

    columns = [_complete_column(frame, name) for name in end_names]
    tails, heads = (column.to_numpy() for column in columns)
    if tails.dtype.kind in "iu" and heads.dtype.kind in "iu":
        return from_numeric_ends(tails, heads, capacities, directed)
    ends = list(chain.from_iterable(zip(*(column.to_list() for column in columns), strict=True)))
    return build_graph(*index_ends(ends), capacities, directed)


def _named(word: str, names: list[Any]) -> list[Any]:
    """The names that spell `word` in any case, an exact match first."""
    matches = [name for name in names if isinstance(name, str) and name.lower() == word]
    return sorted(matches, key=lambda name: name != word)


def _end_names(candidates: list[Any], names: list[Any]) -> list[Any]:
    for words in _END_NAMES:
        tails, heads = (_named(word, candidates) for word in words)
        if tails and heads:
            return [tails[0], heads[0]]
    if len(candidates) < 2:
        raise InputError(
            f"a frame of edges needs two columns of nodes, but its columns are {names}"
        )
    return candidates[:2]


def _refuse_candidates(frame: Any, others: list[Any]) -> None:
    """A column of numbers may hold capacities, or times, or ids: only the caller knows."""
    candidates = [name for name in others if _holds_numbers(frame[name].to_numpy())]
    if candidates:
        raise InputError(
            f"the frame has no column 'capacity' or 'weight', but has numbers in {candidates}; "
            f"name one, as in capacity={candidates[0]!r}, or pass capacity=None for 1 each"
        )


def _holds_numbers(values: Any) -> bool:
    if values.dtype != object:
        return values.dtype.kind in "iuf"
    # NaN marks a gap in a column of text.
    return any(isinstance(value, numbers.Number) and value == value for value in values)


def _complete_column(frame: Any, name: Hashable) -> Any:
    column = frame[name]
    missing = np.asarray(column.isna() if hasattr(column, "isna") else column.is_null())
    if missing.any():
        raise InputError(f"edge {int(np.argmax(missing))} has no value in column {name!r}")
    return column
