"""Float capacities rounded down to narrow integers."""

from __future__ import annotations

import math

import numpy as np

from .._base.types import Array
from .._graph import Graph, derived
from .engine import Engine
from .scaling import Scale, ScaledCapacities, positive_sample, top_bit
from .widths import WIDTHS

NARROW_BITS, TOTAL_BITS = WIDTHS["int32"]

_LEAST_BITS_OF_MEDIAN = 12


def rounded_capacities(graph: Graph) -> ScaledCapacities | None:
    """Each rounded down to whole units. ``inf`` stays infinite.

    None if a unit or a sum would leave the range of floats.
    """
    values = graph.capacities
    largest, n_infinite = values.max(initial=0), 0
    if largest == math.inf:
        infinite = values == math.inf
        values, n_infinite = np.where(infinite, 0, values), int(np.count_nonzero(infinite))
        largest = values.max()
    if not can_round(largest):
        return None
    bits = NARROW_BITS
    exponent = top_bit(largest) - bits
    sample = positive_sample(values)
    sample = sample[sample < largest]  # Often most edges have one huge number in place of inf.
    median = np.sort(sample)[len(sample) // 2] if len(sample) else largest
    if n_infinite or top_bit(median) - exponent < _LEAST_BITS_OF_MEDIAN:
        bits = TOTAL_BITS - (n_infinite + 1).bit_length()
        exponent = top_bit(values.sum()) + 1 - bits
    scale = Scale(False, exponent, 1 << bits if n_infinite else None)
    large = [1 << bits] if n_infinite else None
    return ScaledCapacities(graph.capacities, scale, bits, TOTAL_BITS, large, rounds=True)


def rounded_engine(graph: Graph) -> Engine:
    return Engine(graph, derived(graph, rounded_capacities))


def can_round(largest: float) -> bool:
    return 2.0**-900 < largest < 2.0**900


def remainders(values: Array, unit: float) -> Array:
    """What rounding down to whole units loses, exactly; ``inf`` of an infinite value."""
    with np.errstate(under="ignore"):  # What underflows is far below a unit.
        whole = np.floor(np.where(values == math.inf, 0, values) / unit)
    return np.asarray(values - whole * unit)
