"""Numbers of either sign: gains, costs and supplies. They are stored as capacities are."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from .._base.errors import InputError
from .._base.types import INT64_MAX, Array, Mask, frozen
from .capacities import Capacities, as_column, check_capacities

_IS_INTEGRAL: dict[Any, bool] = {np.dtype(np.int64): True, np.dtype(np.float64): False}


class Extras(NamedTuple):
    """What a graph may have beside its capacities, for minimum-cost flows."""

    costs: Capacities | None = None
    lower: Capacities | None = None
    supplies: Capacities | None = None  # By node.

    def take(self, edge_ids: Array) -> Extras:
        costs, lower = (None if column is None else column.take(edge_ids) for column in self[:2])
        return Extras(costs, lower, self.supplies)

    @property
    def is_empty(self) -> bool:
        return self.costs is None and self.lower is None and self.supplies is None


def check_signed(
    given: Any, count: int, name: Callable[[int], str], noun: str, *, is_finite: bool = True
) -> Capacities:
    """A checked private copy of `count` numbers. `name` names the owner of one."""
    values = as_column(given, noun, None if hasattr(given, "dtype") else object)
    if len(values) != count:
        raise InputError(f"{noun} has {len(values)} entries, where {count} are needed")
    if values.dtype.kind in "if" and values.dtype.itemsize <= 8:
        copy = values.astype(np.int64 if values.dtype.kind == "i" else np.float64)
        integral = _IS_INTEGRAL[copy.dtype]
        if not count or (
            copy[copy.argmin()] >= -INT64_MAX if integral else np.isfinite(copy).all()
        ):
            return Capacities(frozen(copy), integral)
    is_negative, (sizes, integral) = split_signs(values, name, noun)
    if is_finite and (is_infinite := sizes == math.inf).any():
        raise InputError(f"{name(int(is_infinite.argmax()))} has an infinite {noun}")
    return Capacities(frozen(np.where(is_negative, -sizes, sizes)), integral)


def split_signs(values: Array, name: Callable[[int], str], noun: str) -> tuple[Mask, Capacities]:
    """Which are negative, and their checked sizes."""
    is_negative, sizes = _signs_and_sizes(values)
    return is_negative, check_capacities(sizes, len(values), name, noun)


def _signs_and_sizes(values: Array) -> tuple[Mask, Array]:
    """What is no real number stays as it is, to be refused."""
    if values.dtype.kind == "i":  # The size of the lowest integer fits only if unsigned.
        return values < 0, np.abs(values.astype(np.int64)).view(np.uint64)
    if values.dtype.kind == "f":
        return values < 0, np.abs(values)
    if values.dtype != object:
        return np.zeros(len(values), bool), values
    is_negative = np.array([_is_negative(value) for value in values], bool)
    sizes = values.copy()
    for at in np.flatnonzero(is_negative):
        value = values[at]
        if isinstance(value, Decimal):  # Its minus would round to the context's precision.
            sizes[at] = value.copy_abs()
        else:
            sizes[at] = -(int(value) if isinstance(value, np.integer) else value)
    return is_negative, sizes


def _is_negative(value: Any) -> bool:
    if isinstance(value, Decimal):
        return not value.is_nan() and value < 0
    return isinstance(value, numbers.Real) and not isinstance(value, np.timedelta64) and value < 0
