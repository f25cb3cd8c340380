"""Choosing the edge attribute that holds capacities."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping, Sequence
from types import NoneType
from typing import Any

from .._errors import InputError

#: Names tried, in this order, when the caller gives none.
CAPACITY_NAMES = ("capacity", "weight")


def attribute_values(
    capacity: Hashable,
    values_of: Callable[[Hashable], list[Any]],
    ends_of: Callable[[int], tuple[Any, Any]],
) -> list[Any] | None:
    """Each edge's capacity as the `capacity` option selects it, or None for 1 each.

    `values_of(name)` lists an attribute for all edges, with None where an edge lacks it.
    """
    if capacity is None:
        return None
    for name in CAPACITY_NAMES if capacity is ... else (capacity,):
        values = values_of(name)
        kinds = set(map(type, values))
        if NoneType not in kinds:
            return values
        if len(kinds) > 1:
            edge_id = next(i for i, value in enumerate(values) if value is None)
            raise InputError(
                f"edge {edge_id} {ends_of(edge_id)!r} has no {name!r}, though other edges do; "
                "set it on every edge (inf for no limit), or pass capacity=None for 1 each"
            )
    if capacity is not ...:
        raise InputError(f"no edge has the attribute {capacity!r}")
    return None


def mapping_values(
    capacity: Hashable,
    attributes: Sequence[Mapping[Any, Any]],
    ends_of: Callable[[int], tuple[Any, Any]],
) -> list[Any] | None:
    """`attribute_values` for edges that each have a mapping of attributes."""
    return attribute_values(capacity, lambda name: [of.get(name) for of in attributes], ends_of)


def refuse_name(capacity: Hashable, holder: str) -> None:
    """Refuse a named capacity for a `holder` that has no named attributes."""
    if capacity is not ... and capacity is not None:
        raise InputError(f"capacity={capacity!r} names an attribute, but {holder} has none")
