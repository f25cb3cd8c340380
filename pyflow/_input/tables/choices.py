"""The options that `as_graph` and `read_graph` share, checked."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..._base.errors import InputError, InputTypeError
from .names import spelling

#: For `min_cost_flow`: the costs are under the name ``cost`` if anywhere, or come from its caller.
USUAL_COST, NO_COLUMN = object(), object()


@dataclass(frozen=True)
class Choices:
    directed: bool | None = None
    capacity: Any = ...
    columns: Sequence[Any] | None = None
    opposite: str | None = None
    labels: Any = ...
    cost: Any = field(default=None, kw_only=True)  # A name; or `USUAL_COST`, or `NO_COLUMN`.
    lower: Any = field(default=None, kw_only=True)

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
        for option in ("cost", "lower"):
            if not isinstance(getattr(self, option), Hashable) or callable(getattr(self, option)):
                raise self._wrong_type(option, "the name of a column or an attribute, or None")
        if self.is_priced and self.opposite == "merge":
            raise InputError(
                "rows with costs or lower bounds are never merged; leave out opposite="
            )
        if not isinstance(self.opposite, str | None) or self.opposite not in (None, "merge", "add"):
            raise InputError(f"opposite must be 'merge', 'add' or None, not {self.opposite!r}")

    @property
    def is_priced(self) -> bool:
        return self.cost is not None or self.lower is not None

    def extras(self, names: Sequence[Any] | None) -> dict[str, Any]:
        """The column or attribute that each of the options ``cost`` and ``lower`` selects."""
        found = {"cost": self.cost, "lower": self.lower}
        if self.cost is USUAL_COST:
            found["cost"] = (
                next((names[i] for i in spelling("cost", names)), None) if names else None
            )
        return {
            key: name for key, name in found.items() if name is not None and name is not NO_COLUMN
        }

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
