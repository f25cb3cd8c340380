"""Checking capacities, and storing them without loss."""

from __future__ import annotations

import math
import numbers
import sys
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._base.columns import as_list, as_numbers, gaps
from .._base.digits import in_brief, safe_repr
from .._base.errors import InputError, InputTypeError
from .._base.types import INT64_MAX, Array, Number, frozen
from .._core.pool import dense_copy

#: Names edge number i in an error, for instance "edge 3 ('a', 'b')" or "line 7".
EdgeNamer: TypeAlias = Callable[[int], str]

_ONE = np.int64(1).tobytes()
_MOST_NOISE = 1e-4
_ROOMY_FLOAT_BITS = 960  # Sums of such floats are still finite.
_IS_INTEGRAL: dict[Any, bool] = {np.dtype(np.int64): True, np.dtype(np.float64): False}
_STORED_TYPES = {*_IS_INTEGRAL, np.dtype(object)}
# These count as `numbers.Number`, yet are no amounts.
_NOT_REAL = (complex, np.complexfloating, np.timedelta64)


class Capacities(NamedTuple):
    """Non-negative capacities, one an edge.

    `values` is int64 or float64, or holds Python numbers when neither type is exact for all of
    them (``10**19``, or ``2**60 + 1`` and ``0.1``). `integral` says that every finite capacity was
    given as an integer, so that results are integers even if an ``inf`` makes `values` float64.
    """

    values: Array
    integral: bool

    def take(self, edge_ids: Array) -> Capacities:
        if self.is_unit:
            return unit_capacities(len(edge_ids))
        return Capacities(frozen(self.values[edge_ids]), self.integral)

    @property
    def is_unit(self) -> bool:
        """Whether these came from `unit_capacities`."""
        return self.values.strides == (0,) and len(self.values) > 0


def unit_capacities(n_edges: int) -> Capacities:
    """Capacity 1 for each edge, in constant memory."""
    return Capacities(np.ndarray(n_edges, np.int64, _ONE, strides=(0,)), True)


def join_capacities(parts: list[Capacities]) -> Capacities:
    """One run after another, still without loss."""
    parts = [part for part in parts if len(part.values)]
    if all(part.is_unit for part in parts):
        return unit_capacities(sum(len(part.values) for part in parts))
    dtype = np.result_type(*(part.values for part in parts))
    if dtype == np.float64 and any(
        part.values.dtype == np.int64 and part.values.max() > 2**53 for part in parts
    ):
        dtype = np.dtype(object)
    values = np.concatenate([part.values for part in parts], dtype=dtype)
    return Capacities(frozen(values), all(part.integral for part in parts))


def scaled_floats(values: Array) -> Array:
    """The nearest floats, all divided by one power of two if an integer is beyond their range."""
    if values.dtype != object:
        return values.astype(np.float64)
    n_bits = max((value.bit_length() for value in values if type(value) is int), default=0)
    shift = max(n_bits - _ROOMY_FLOAT_BITS, 0)
    unit = 1 << shift
    return np.array([v / unit if type(v) is int else math.ldexp(v, -shift) for v in values], float)


def check_capacities(
    given: Any, n_edges: int, name_edge: EdgeNamer, noun: str = "capacity"
) -> Capacities:
    """A checked private copy of `given`: an array, a sequence of numbers, or None for 1 each."""
    if given is None:
        return unit_capacities(n_edges)
    if type(given) is np.ndarray and given.shape == (n_edges,) and given.dtype in _IS_INTEGRAL:
        values = dense_copy(given)  # The short way, for callers who make millions of small graphs.
        if n_edges and values.item(values.argmin()) >= 0:
            return Capacities(frozen(values), _IS_INTEGRAL[given.dtype])
    array = as_column(given, "capacities", dtype=None if hasattr(given, "dtype") else object)
    if len(array) != n_edges:
        raise InputError(f"there are {len(array)} capacities for {n_edges} edges")
    if n_edges == 0:
        return Capacities(frozen(np.empty(0, np.int64)), True)

    if array.dtype.kind in "biu":
        is_large = array.dtype == np.uint64 and int(array.max()) > INT64_MAX
        values, integral = array.astype(object if is_large else np.int64), True
    elif array.dtype.kind == "f" and array.dtype.itemsize <= 8:
        values, integral = array.astype(np.float64), False
    else:
        values, integral = _from_objects(list(array), name_edge, noun)
    if not (values.min() if values.dtype == object else values[values.argmin()]) >= 0:
        edge_id = int(np.argmin(values >= 0))
        check_capacity(array[edge_id], name_edge(edge_id), noun)
    return Capacities(frozen(values), integral)


def check_stored(capacities: Capacities, n_edges: int) -> None:
    """Refuse what `check_capacities` could not have made."""
    values = capacities.values
    if type(values) is not np.ndarray or values.dtype not in _STORED_TYPES:
        raise InputTypeError(f"capacities must be int64, float64 or objects, not {values!r:.80}")
    if values.shape != (n_edges,):
        raise InputError(f"there are {values.size} capacities for {n_edges} edges")
    if capacities.is_unit and values[0] == 1:
        return
    is_sound = values.flags.c_contiguous and not capacities.is_unit
    if values.dtype == object:
        is_sound &= all(c == c if type(c) is float else type(c) is int for c in values)
    if not (is_sound and (not n_edges or _least(values) >= 0)):
        check_capacities(values, n_edges, "edge {}".format)
        raise InputTypeError("capacities must be a contiguous array of ints and floats")


def _least(values: Array) -> Any:
    """`argmin` has less overhead than `min`, but copies a read-only array."""
    return values[values.argmin()] if len(values) < 1000 else values.min()


def check_capacity(capacity: Any, owner: str, noun: str = "capacity") -> Number:
    """`capacity` as the equal int or float, or an error that names `owner`."""
    if isinstance(capacity, np.generic) and capacity.dtype.kind in "biuf":
        capacity = capacity.item()
    if not isinstance(capacity, numbers.Number) or isinstance(capacity, _NOT_REAL):
        shown = safe_repr(capacity)
        raise InputTypeError(f"{owner} has {noun} {shown}, which is not a real number")
    given: Any = capacity
    if given != given:
        raise InputError(f"{owner} has {noun} NaN")
    if given < 0:
        hint = "; if that is rounding noise, clip it, as numpy.maximum(capacities, 0) does"
        shown = f"{in_brief(given)}{hint * (given > -_MOST_NOISE)}"
        raise InputError(f"{owner} has the negative {noun} {shown}")
    if isinstance(given, float) or given == math.inf:
        return float(given)
    if given == int(given) and not isinstance(given, np.floating):
        return int(given)
    if given <= sys.float_info.max and float(given) == given:
        return float(given)
    raise InputError(
        f"{owner} has {noun} {safe_repr(given)}, which neither an integer nor a float holds "
        "exactly; round it with float(), or scale the capacities to integers"
    )


def as_column(given: Any, name: str, dtype: type | None = None) -> Array:
    """`given` as a one-dimensional array with no masked entries."""
    if type(given) is np.ndarray and given.ndim == 1 and given.dtype.isnative and dtype is None:
        return given
    mask = getattr(given, "mask", None) if isinstance(given, np.ndarray) else None
    if mask is not None and mask.any():
        raise InputError(f"{name}[{int(np.argmax(mask))}] is masked")
    if hasattr(given, "is_null"):  # With a gap, or at 128 bits, NumPy would get rounded floats.
        if (is_gap := gaps(given)).any():
            raise InputError(f"{name}[{int(np.argmax(is_gap))}] is null")
        numeric = as_numbers(given)
        given, dtype = (as_list(given), object) if numeric is None else (numeric, dtype)
    try:
        array = np.asarray(given, dtype=dtype)
    except ValueError as error:
        raise InputError(f"{name} must be one-dimensional: {error}") from None
    if array.ndim == 0:
        raise InputTypeError(f"{name} must be an array or a sequence, not {type(given).__name__}")
    if array.ndim != 1:
        raise InputError(f"{name} must be one-dimensional, not of shape {array.shape}")
    return array if array.dtype.isnative else array.astype(array.dtype.newbyteorder("="))


def _from_objects(items: list[Any], name_edge: EdgeNamer, noun: str) -> tuple[Array, bool]:
    kinds = set(map(type, items))
    if kinds <= {float, np.float64}:
        values = np.array(items, np.float64)
        return values, bool(np.isposinf(values).all())
    if kinds <= {int, np.int64} and min(items) >= 0 and max(items) <= INT64_MAX:
        return np.array(items, np.int64), True

    checked = [
        item
        if type(item) in (int, float) and item >= 0
        else check_capacity(item, name_edge(edge_id), noun)
        for edge_id, item in enumerate(items)
    ]
    floats = {item for item in checked if type(item) is float}
    if not floats:
        return np.array(checked, np.int64 if max(checked) <= INT64_MAX else object), True
    floats_suffice = all(type(c) is float or (c < 2**1023 and float(c) == c) for c in checked)
    return np.array(checked, np.float64 if floats_suffice else object), floats == {math.inf}
