"""Numbers as text that reads back exactly."""

from __future__ import annotations

import math

import numpy as np

from .._base.digits import MAX_DIGITS, in_full, is_long
from .._base.errors import InputError
from .._base.types import Array


def check_readable(capacities: Array) -> None:
    """Refuse to write as text what `read_graph` would refuse."""
    if capacities.dtype != object or not len(capacities):
        return
    edge_id = int(np.where(capacities == math.inf, 0, capacities).argmax())
    if is_long(largest := capacities[edge_id]) and largest >= 10**MAX_DIGITS:
        raise InputError(
            f"the capacity of edge {edge_id} has more than the {MAX_DIGITS:,} digits that a text "
            "file may give a number; write an npz file"
        )


def spell_numbers(values: Array, integral: bool) -> list[str]:
    """With `integral`, the finite floats stand for integers, as they do beside an ``inf``."""
    if values.dtype.kind == "i":
        return list(map(str, values.tolist()))
    spell = in_full if values.dtype == object else str
    return [
        spell(int(value) if integral and value != math.inf else value or abs(value))  # No "-0.0".
        for value in values.tolist()
    ]
