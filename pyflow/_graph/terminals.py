"""Checking sources, sinks and pairs, and turning their labels into positions."""

from __future__ import annotations

import array
import itertools
from collections.abc import Hashable, Iterable, KeysView, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from .._base.columns import as_list, as_numbers, gaps, is_masked_array, named_columns
from .._base.errors import InputError, InputTypeError, warn
from .._base.optional import loaded_classes
from .._base.types import Indices
from .labels import Labels

_NO_AMOUNTS = "For supplies and demands, use min_cost_flow"
_SINGLE = (int, str)
_GROUPS: tuple[type[Any], ...] = (list, set, KeysView)


class Terminals(NamedTuple):
    """Distinct positions."""

    sources: list[int]
    sinks: list[int]


def find_terminals(labels: Labels, source: Any, sink: Any) -> Terminals:
    if type(source) in _SINGLE and type(sink) in _SINGLE:
        one, other = labels.position(source), labels.position(sink)
        if one != other:
            return Terminals([one], [other])
    sources, sinks = find_nodes(labels, source, "source"), find_nodes(labels, sink, "sink")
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
    if (found := named_columns(pairs)) is not None:  # By column, so that each keeps its type.
        if len(found[1]) != 2:
            raise InputError(f"pairs must have two columns, not {found[0]}")
        positions = np.stack([_column_positions(labels, column) for column in found[1]], axis=1)
    elif hasattr(pairs, "__array__") and not _is_run_of_pairs(pairs):
        table = pairs if is_masked_array(pairs) else np.asarray(pairs)
        if table.size and table.shape[1:] != (2,):
            raise InputError(f"pairs must have two columns, not the shape {table.shape}")
        positions = _column_positions(labels, table.ravel())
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


def find_nodes(labels: Labels, given: Any, name: str) -> list[int]:
    if type(given) in _SINGLE:
        return [labels.position(given)]
    if isinstance(given, _GROUPS + loaded_classes("igraph", "VertexSeq")):
        positions = [labels.position(label) for label in given]
    elif hasattr(given, "__array__") and not isinstance(given, np.generic):
        if _is_indexed_by_nodes(labels, given):
            doubt = f"the values of this series were taken as the {name}, but its index has nodes"
            warn(f"{doubt} too; pass its tolist() or its index. {_NO_AMOUNTS}")
        positions = _array_positions(labels, given, name).tolist()
    elif isinstance(given, Mapping) and not isinstance(given, Hashable):
        raise InputTypeError(f"{name} is a mapping; pass its keys(). {_NO_AMOUNTS}")
    else:
        return [labels.position(given)]
    if not positions:
        raise InputError(f"there must be at least one {name}")
    return sorted(set(positions))


def _is_indexed_by_nodes(labels: Labels, given: Any) -> bool:
    """Whether it is a series like amounts by node, and unlike some rows of a frame's column."""
    if not isinstance(given, loaded_classes("pandas", "Series")) or given.dtype.kind not in "iuf":
        return False
    keys, index = as_list(given.index), given.index
    is_rows = index.name is None and index.dtype.kind == "i"
    if keys == as_list(given) or (is_rows and (given.name or keys == list(range(len(keys))))):
        return False
    return all(labels.find(key) >= 0 for key in keys)


def find_listed(labels: Labels, nodes: Any) -> Indices:
    """The positions of a collection of distinct nodes, in its own order."""
    is_one = isinstance(nodes, str | bytes) or getattr(nodes, "ndim", 1) == 0
    if is_one or not isinstance(nodes, Iterable):
        raise InputTypeError(f"nodes must be a collection of nodes, not {nodes!r}")
    if hasattr(nodes, "__array__"):
        positions = _array_positions(labels, nodes, "nodes")
    else:
        positions = labels.positions(list(nodes))
    rising = np.sort(positions)
    if len(repeated := rising[1:][rising[1:] == rising[:-1]]):
        raise InputError(f"nodes lists a node twice: {labels.at(repeated[0])!r}")
    return positions


def _array_positions(labels: Labels, given: Any, name: str) -> Indices:
    if isinstance(given, np.ndarray) and given.ndim == 0:
        given = given.reshape(1)
    if len(shape := getattr(given, "shape", (0,))) != 1:
        raise InputError(f"{name} must be a node or a flat array of nodes, not of shape {shape}")
    numbers = as_numbers(given)
    if numbers is not None and numbers.dtype == bool:
        raise InputTypeError(
            f"{name} must list nodes, not mark them; for a mask over graph.nodes, "
            "pass [graph.nodes[i] for i in numpy.flatnonzero(mask)]"
        )
    return _column_positions(labels, given)


def _column_positions(labels: Labels, column: Any) -> Indices:
    if (is_gap := gaps(column)).any():
        raise InputError(f"a node is missing or masked, at index {int(np.argmax(is_gap))}")
    numbers = as_numbers(column)
    return labels.positions(as_list(column) if numbers is None else numbers)


def _is_run_of_pairs(pairs: Any) -> bool:
    """Such as a pandas MultiIndex, or an array of tuples."""
    return len(getattr(pairs, "shape", ())) == 1 and str(getattr(pairs, "dtype", "")) == "object"


def _flatten(pairs: Any) -> Any:
    if not isinstance(pairs, Iterable) or isinstance(pairs, str | bytes):
        raise InputTypeError(f"pairs must be an iterable of (u, v), not {type(pairs).__name__}")
    rows = list(iter(pairs))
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
