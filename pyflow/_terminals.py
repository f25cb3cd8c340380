"""Checking sources, sinks and pairs, and turning their labels into positions."""

from __future__ import annotations

import array
import itertools
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from ._errors import InputError, InputTypeError
from ._labels import Labels
from ._types import Indices


class Terminals(NamedTuple):
    """Distinct positions."""

    sources: list[int]
    sinks: list[int]


def find_terminals(labels: Labels, source: Any, sink: Any) -> Terminals:
    sources, sinks = _positions(labels, source, "source"), _positions(labels, sink, "sink")
    shared = set(sources).intersection(sinks)
    if shared:
        raise same_node(labels.at(min(shared)))
    return Terminals(sources, sinks)


def find_pair(labels: Labels, one: Any, other: Any) -> tuple[int, int]:
    pair = labels.position(one), labels.position(other)
    if pair[0] == pair[1]:
        raise same_node(one)
    return pair


def find_pairs(labels: Labels, pairs: Any) -> Indices:
    """`pairs` as an array of positions with two columns."""
    if hasattr(pairs, "__array__"):
        table = np.asarray(pairs)
        if table.size and table.shape[1:] != (2,):
            raise InputError(f"pairs must have two columns, not the shape {table.shape}")
        positions = labels.positions(table.ravel())
    else:
        positions = labels.positions(_flatten(pairs))
    positions = positions.reshape(-1, 2)
    is_same = positions[:, 0] == positions[:, 1]
    if is_same.any():
        at = int(np.argmax(is_same))
        raise same_node(labels.at(positions[at, 0]), f" in pair {at}")
    return positions


def same_node(label: Any, where: str = "") -> InputError:
    return InputError(f"node {label!r} is both source and sink{where}")


def _positions(labels: Labels, given: Any, name: str) -> list[int]:
    if not isinstance(given, list | set):
        return [labels.position(given)]
    if not given:
        raise InputError(f"there must be at least one {name}")
    return sorted({labels.position(label) for label in given})


def _flatten(pairs: Any) -> Any:
    if not isinstance(pairs, Iterable) or isinstance(pairs, str | bytes):
        raise InputTypeError(f"pairs must be an iterable of (u, v), not {type(pairs).__name__}")
    rows = list(pairs)
    if not set(map(type, rows)) <= {tuple, list} or not set(map(len, rows)) <= {2}:
        for at, row in enumerate(rows):
            if not isinstance(row, Sequence | np.ndarray) or isinstance(row, str | bytes):
                raise InputTypeError(f"pair {at} is {row!r}, not (u, v)")
            if len(row) != 2:
                raise InputError(f"pair {at} is {row!r}, not (u, v)")
    flat = list(itertools.chain.from_iterable(rows))
    try:
        return np.asarray(array.array("q", flat))  # Unlike NumPy, this never rounds a float.
    except (TypeError, OverflowError):
        return flat
