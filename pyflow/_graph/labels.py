"""The map between a user's node labels and the positions ``0..n-1`` that kernels work on."""

from __future__ import annotations

import datetime
import numbers
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._base.columns import as_list, equal_times
from .._base.errors import InputError, InputTypeError, NotFoundError
from .._base.lazy import lazy
from .._base.optional import loaded_classes
from .._base.types import INT64_MAX, Array, Indices
from .._core.scan import number_distinct

_MAY_BE_NAN = (float, np.floating, np.datetime64, np.timedelta64, datetime.datetime)


class Labels(ABC):
    """Distinct labels in a fixed order."""

    @abstractmethod
    def __len__(self) -> int: ...

    @property
    @abstractmethod
    def sequence(self) -> Sequence[Any]:
        """All labels, as an immutable sequence."""

    @abstractmethod
    def take(self, positions: Array) -> list[Any]:
        """The labels at `positions`."""

    @abstractmethod
    def find(self, label: Any) -> int:
        """The position of `label`, or -1."""

    def position(self, label: Hashable) -> int:
        try:
            position = self.find(label)
        except TypeError:
            raise unhashable(label) from None
        if position < 0 and (position := self._find_foreign(label)) < 0:
            raise unknown_node(label)
        return position

    def positions(self, labels: Array | Iterable[Hashable]) -> Indices:
        """The positions of a flat run of labels."""
        return np.fromiter(map(self.position, as_list(labels)), np.int32)

    def at(self, position: int) -> Any:
        return self.take(np.array([position]))[0]

    def _find_foreign(self, label: Any) -> int:
        """`find` for what stands for a label without being equal to it in a dict."""
        if isinstance(label, loaded_classes("igraph", "Vertex")):
            attributes = label.attributes()
            if label.graph.vcount() == len(self):  # Converting keeps the order of the vertices.
                for name in (label.index, *attributes.values()):
                    if isinstance(name, Hashable) and self.find(name) == label.index:
                        return int(label.index)
            return self.find(attributes.get("name", label.index))
        return next((at for at in map(self.find, equal_times(label)) if at >= 0), -1)


class _IntegerLabels(Labels):
    """Labels that are all int64, so that arrays of them are looked up without a Python loop."""

    @abstractmethod
    def _find_all(self, labels: NDArray[np.int64]) -> Array:
        """The position of each label; anything outside ``0..n-1`` for an unknown one."""

    def positions(self, labels: Array | Iterable[Hashable]) -> Indices:
        if not (type(labels) is np.ndarray and np.can_cast(labels.dtype, np.int64)):
            return super().positions(labels)
        found = self._find_all(labels.astype(np.int64, copy=False))
        if found.size and (found.min() < 0 or found.max() >= len(self)):
            raise unknown_node(labels[np.argmax((found < 0) | (found >= len(self)))])
        return found.astype(np.int32)


class RangeLabels(_IntegerLabels):
    """The integers ``start .. start + count - 1``."""

    def __init__(self, count: int, start: int = 0) -> None:
        self.count = count
        self.start = start

    def __len__(self) -> int:
        return self.count

    @property
    def sequence(self) -> range:
        return range(self.start, self.start + self.count)

    def take(self, positions: Array) -> list[Any]:
        return list((positions.astype(np.int64) + self.start).tolist())

    def find(self, label: Any) -> int:
        value = label if type(label) is int else _equal_integer(label)
        if value is None or not 0 <= value - self.start < self.count:
            return -1
        return value - self.start

    def _find_all(self, labels: NDArray[np.int64]) -> Array:
        return labels - self.start if self.start else labels


class SortedLabels(_IntegerLabels):
    """Strictly rising int64 labels with gaps."""

    def __init__(self, values: NDArray[np.int64]) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    @lazy
    def sequence(self) -> tuple[int, ...]:
        return tuple(self.values.tolist())

    def take(self, positions: Array) -> list[Any]:
        return list(self.values[positions].tolist())

    def find(self, label: Any) -> int:
        value = _equal_integer(label)
        if value is None or not -INT64_MAX - 1 <= value <= INT64_MAX:
            return -1
        position = int(self.values.searchsorted(value))
        return position if position < len(self) and self.values[position] == value else -1

    def _find_all(self, labels: NDArray[np.int64]) -> Array:
        lowest, highest = int(self.values[0]), int(self.values[-1])
        if highest - lowest < 4 * len(labels):  # A table is then cheaper than binary searches.
            table = np.full(highest - lowest + 1, -1, np.int32)
            table[self.values - lowest] = np.arange(len(self))
            found = table[labels.clip(lowest, highest) - lowest]
            return np.where((labels < lowest) | (labels > highest), -1, found)
        found = self.values.searchsorted(labels).clip(max=len(self) - 1)
        return np.where(self.values[found] == labels, found, -1)


class ObjectLabels(Labels):
    """Any hashable labels."""

    def __init__(self, values: Iterable[Hashable]) -> None:
        self.values = tuple(values)
        # These types are always valid, so only repeats matter.
        if set(map(type, self.values)) <= {int, str} and len(set(self.values)) == len(self.values):
            return
        seen: set[Hashable] = set()
        for label in self.values:
            check_label(label)
            if label in seen:
                raise InputError(f"node {label!r} is listed twice")
            seen.add(label)

    @lazy
    def _index(self) -> dict[Hashable, int]:
        return dict(zip(self.values, range(len(self.values)), strict=True))

    def __len__(self) -> int:
        return len(self.values)

    @property
    def sequence(self) -> tuple[Hashable, ...]:
        return self.values

    def take(self, positions: Array) -> list[Any]:
        return [self.values[position] for position in positions.tolist()]

    def find(self, label: Any) -> int:
        return self._index.get(label, -1)


def labels_from(values: Iterable[Hashable]) -> Labels:
    """Labels in the order given, in the most compact form that holds them."""
    labels = tuple(values)
    if labels and all(type(label) is int for label in labels):
        integers = np.array(labels)
        if integers.dtype == np.int64 and (integers[1:] > integers[:-1]).all():
            return labels_from_sorted(integers)
    return ObjectLabels(labels)


def labels_from_sorted(values: NDArray[np.int64]) -> Labels:
    """Labels for strictly rising integers."""
    if len(values) == 0:
        return RangeLabels(0)
    if int(values[-1]) - int(values[0]) == len(values) - 1:
        return RangeLabels(len(values), int(values[0]))
    return SortedLabels(values)


def index_integers(
    tails: NDArray[np.int64], heads: NDArray[np.int64]
) -> tuple[Labels, Indices, Indices]:
    """The distinct ids in both arrays as rising labels, and each array as positions."""
    if len(tails) == 0:
        return RangeLabels(0), np.empty(0, np.int32), np.empty(0, np.int32)
    lowest, highest = int(min(tails.min(), heads.min())), int(max(tails.max(), heads.max()))
    if highest - lowest < 4 * len(tails):
        offset = 0 if 0 <= lowest < len(tails) else lowest  # Small ids index the table as they are.
        if offset:
            tails, heads = tails - offset, heads - offset
        present = np.zeros(highest - offset + 1, bool)
        present[tails] = present[heads] = True
        table = np.cumsum(present, dtype=np.int32) - np.int32(1)
        return labels_from_sorted(np.flatnonzero(present) + offset), table[tails], table[heads]
    distinct, indices = distinct_integers(np.concatenate([tails, heads]))
    order = distinct.argsort()
    positions = np.empty(len(order), np.int32)
    positions[order] = np.arange(len(order))
    tail_indices, head_indices = np.split(indices, [len(tails)])
    return labels_from_sorted(distinct[order]), positions[tail_indices], positions[head_indices]


def index_codes(names: list[Any], codes: Array) -> tuple[Labels, Indices, Indices]:
    """Labels in order of appearance, for edges that are rows of two indices into `names`."""
    used, indices = distinct_integers(codes.ravel())
    in_order = [names[code] for code in used.tolist()]
    position_of: dict[Any, int] = {}  # Equal names are one node.
    positions = np.array([position_of.setdefault(name, len(position_of)) for name in in_order])
    ends = positions.astype(np.int32)[indices]
    return labels_from(position_of), ends[0::2].copy(), ends[1::2].copy()


def distinct_integers(values: NDArray[np.int64]) -> tuple[NDArray[np.int64], Indices]:
    """The distinct values in order of first appearance, and the index of each value among them."""
    indices = np.empty(len(values), np.int32)
    return np.frombuffer(number_distinct(values, indices), np.int64), indices


def check_label(label: Any) -> None:
    """Refuse a label that could never be looked up again."""
    try:
        hash(label)
    except TypeError:
        raise unhashable(label) from None
    if isinstance(label, _MAY_BE_NAN) and label != label:
        raise InputError(f"{label} cannot be a node, because it does not equal itself")


def unknown_node(label: Any) -> NotFoundError:
    shown = as_list(np.array([label]))[0] if isinstance(label, np.generic) else label
    return NotFoundError(f"node {shown!r} is not in the graph")


def unhashable(label: Any) -> InputTypeError:
    return InputTypeError(f"{label!r} cannot be a node, because it is not hashable")


def _equal_integer(label: Any) -> int | None:
    """The int that a dict would take `label` for (``2.0`` is ``2``), if there is one."""
    if type(label) is int:
        return label
    hash(label)
    if isinstance(label, numbers.Number | np.bool_):
        number: Any = label
        try:
            value = int(number.real)
        except (OverflowError, ValueError):
            return None
        return value if value == number else None
    return None
