"""Checking the ends of edges, which kernels index by."""

from __future__ import annotations

import operator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .._base.errors import InputError, InputTypeError, NotFoundError
from .._base.types import MAX_EDGES, MAX_NODES, Array, Indices
from .._core.arrays import copy_ends
from .._core.pool import dense_empty
from .capacities import as_column
from .labels import Labels

_POSITION = np.dtype(np.int32)
_UNSIGNED: dict[Any, Any] = {np.dtype(f"i{size}"): np.dtype(f"u{size}") for size in (4, 8)}


def check_ends(labels: Labels, tails: Array, heads: Array) -> None:
    for name, ends in (("tails", tails), ("heads", heads)):
        if type(ends) is not np.ndarray or ends.ndim != 1 or ends.dtype.kind not in "iu":
            raise InputTypeError(f"{name} must be a flat array of integers, not {ends!r:.80}")
    check_sizes(len(labels), tails, heads)
    for name, ends in (("tails", tails), ("heads", heads)):
        _check_range(ends, name, len(labels))


def check_sizes(n_nodes: int, tails: Array, heads: Array) -> None:
    if len(tails) != len(heads):
        raise InputError(f"there are {len(tails)} tails but {len(heads)} heads")
    if n_nodes > MAX_NODES or len(tails) > MAX_EDGES:
        raise InputError(
            f"{n_nodes:,} nodes and {len(tails):,} edges are more than the limit of "
            f"{MAX_NODES:,} nodes and {MAX_EDGES:,} edges"
        )


def _check_range(ends: Array, name: str, limit: int) -> int:
    """The number of nodes that `ends` imply, which must not be above `limit`."""
    if not len(ends):
        return 0
    unsigned = _UNSIGNED.get(ends.dtype)  # As such, a negative number is too large.
    numbers = ends if unsigned is None else ends.view(unsigned)
    highest = int(numbers[numbers.argmax()])  # `max` has ten times the overhead.
    if highest >= limit or (unsigned is None and ends.min() < 0):
        raise _outside(ends, name, limit)
    return highest + 1


def _outside(ends: Array, name: str, limit: int) -> NotFoundError:
    edge_id = int(np.argmax((ends < 0) | (ends >= np.int64(limit))))
    return NotFoundError(
        f"edge {edge_id} has node {ends[edge_id]} in {name}, outside 0..{limit - 1}"
    )


def check_node_count(n_nodes: int) -> int:
    try:
        count = operator.index(n_nodes)
    except TypeError:
        raise InputTypeError(f"n_nodes must be an integer, not {n_nodes!r}") from None
    if not 0 <= count <= MAX_NODES:
        raise InputError(f"n_nodes must be between 0 and {MAX_NODES:,}, not {count}")
    return count


def check_endpoints(given: ArrayLike, name: str, limit: int) -> tuple[Indices, int]:
    """A copy of `given` as positions below `limit`, and the number of nodes that they imply."""
    array = as_column(given, name)
    if array.size == 0:
        return np.empty(0, np.int32), 0
    if array.dtype in _UNSIGNED:
        highest = copy_ends(array, copy := dense_empty(len(array), _POSITION))
        if highest >= limit:
            raise _outside(array, name, limit)
        return copy, highest + 1
    if array.dtype.kind == "f":
        whole = array == np.floor(array)
        if not whole.all():
            edge_id = int(np.argmin(whole))
            raise InputError(f"edge {edge_id} has {array[edge_id]} in {name}, not a whole number")
    elif array.dtype.kind not in "iu" and not all(type(item) is int for item in array):
        raise InputTypeError(
            f"{name} must hold integers, not {array.dtype}; Graph.from_edges takes any labels"
        )
    if array.dtype.kind == "f" and np.isinf(array).any():
        raise _outside(array, name, limit)
    n_nodes = _check_range(array, name, limit)
    return array.astype(np.int32), n_nodes
