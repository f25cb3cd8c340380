"""The options that `as_graph` and `read_graph` share, checked."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.errors import InputError, InputTypeError


@dataclass(frozen=True)
class Choices:
    directed: bool | None = None
    capacity: Any = ...
    columns: Sequence[Any] | None = None
    opposite: str | None = None
    labels: Any = ...

    def __post_init__(self) -> None:
        if not isinstance(self.directed, bool | np.bool_ | None):
            raise self._wrong_type("directed", "True, False or None")
        if not (isinstance(self.capacity, Hashable) or callable(self.capacity) or self.has_array):
            raise self._wrong_type("capacity", "a name, a function, an array or None")
        if self.columns is not None and not (
            isinstance(self.columns, tuple | list)
            and len(self.columns) == 2
            and all(isinstance(column, Hashable) for column in self.columns)
        ):
            raise self._wrong_type("columns", "a pair of column names or positions")
        if not isinstance(self.labels, Hashable):
            raise self._wrong_type("labels", "the name of a node attribute, or None")
        if not isinstance(self.opposite, str | None) or self.opposite not in (None, "merge", "add"):
            raise InputError(f"opposite must be 'merge', 'add' or None, not {self.opposite!r}")

    @property
    def has_array(self) -> bool:
        """Whether `capacity` is the capacities themselves, by row."""
        is_sized = hasattr(self.capacity, "__array__") and hasattr(self.capacity, "__len__")
        return isinstance(self.capacity, list) or (is_sized and not isinstance(self.capacity, str))

    @property
    def gives_capacities(self) -> bool:
        return self.capacity is not ... and (callable(self.capacity) or self.has_array)

    @property
    def names_capacity(self) -> bool:
        return not (self.capacity is ... or self.capacity is None or self.gives_capacities)

    def _wrong_type(self, name: str, expected: str) -> InputTypeError:
        return InputTypeError(f"{name} must be {expected}, not {getattr(self, name)!r:.200}")
