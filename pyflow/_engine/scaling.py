"""Capacities as integers for the kernels, and the kernels' integers as results.

Floats are multiplied by one power of two, which is exact. ``inf`` becomes a power of two above the
total of all finite capacities, so no finite cut contains an infinite edge.
"""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._base.types import INT64_MAX, Array, Number
from .._core import arrays
from .._graph import Capacities

if TYPE_CHECKING:
    from .._core.kernels import Numbers

BITS_IN_PLACE = 125  # Of a 128-bit number. The width `exact` keeps a longer one on the heap.
_BITS_FOR_SUMS = 8
_N_SAMPLED = 1024
_ROWS = np.arange(_N_SAMPLED, dtype=np.int64)
_SCATTER = _ROWS**3 * 2654435761 % (2**31 - 1)


class Scale(NamedTuple):
    """A kernel's integer ``k`` means ``k * 2**exponent``, or ``inf`` from `infinity` up."""

    integral: bool
    exponent: int
    infinity: int | None

    def number(self, scaled: int) -> Number:
        """Exact if integral, and otherwise correctly rounded."""
        if self.infinity is not None and scaled >= self.infinity:
            return math.inf
        if self.integral:
            return scaled
        try:
            return (scaled << max(self.exponent, 0)) / (1 << max(-self.exponent, 0))
        except OverflowError:
            return math.inf

    def units_within(self, amount: Number) -> int:
        return math.floor(Fraction(amount) / Fraction(2) ** self.exponent)

    def numbers(self, scaled: Numbers) -> Array:
        """`number` of each: int64 or float64 if exact enough, else Python numbers."""
        if self.integral:
            values = as_integers(scaled)
        else:
            scaled.fill_floats(values := np.empty(len(scaled)), self.exponent)
        if self.infinity is not None:
            infinite = np.empty(len(scaled), bool)
            scaled.fill_at_least(infinite.view(np.uint8), self.infinity)
            if infinite.any():
                values[infinite] = 0
                if self.integral:
                    values = values.astype(np.float64 if values.max() <= 2**53 else object)
                values[infinite] = math.inf
        return values


class ScaledCapacities(NamedTuple):
    """As the kernels' `Edges` takes them: int64 as it is, and a float in units of the scale.

    None stands for 1 each, the float ``-k`` for ``large[k - 1]``, and ``inf`` for ``large[-1]``.
    """

    values: Array | None
    scale: Scale
    largest_bits: int
    total_bits: int
    large: list[int] | None = None
    point: int | None = None  # See `choose_point`, which gives the default.
    rounds: bool = False  # Whether floats are rounded down to whole units.


def scale_capacities(
    capacities: Capacities, finest: int = 1024, flow_bits: int = 0
) -> ScaledCapacities:
    """The unit is at most ``2**finest``, and ``inf`` has room for a flow of `flow_bits`."""
    values = capacities.values
    count_bits = len(values).bit_length()
    if values.dtype == np.int64:
        integers = None if capacities.is_unit else values
        bits = 1 if integers is None else int(integers.max(initial=0)).bit_length()
        return ScaledCapacities(integers, Scale(True, 0, None), bits, bits + count_bits)

    floats, large = _set_large_integers_aside(values) if values.dtype == object else (values, [])
    exponent, largest, has_infinity = arrays.float_range(floats, finest)
    if capacities.integral or values.dtype == object:
        exponent = min(exponent, 0)
    bits = top_bit(max([largest, *large])) - exponent if largest or large else 0
    large = [integer << -exponent for integer in large] if exponent else large
    infinity = None
    if has_infinity:
        bits = max(bits + count_bits, flow_bits)
        large.append(infinity := 1 << bits)
        bits += 1
    scale = Scale(capacities.integral, exponent, infinity)
    return ScaledCapacities(floats, scale, bits, bits + count_bits, large)


def top_bit(number: Number) -> int:
    """The least ``k`` with ``number < 2**k``, for a positive number."""
    return math.frexp(number)[1] if isinstance(number, float) else int(number).bit_length()


def _set_large_integers_aside(values: Array) -> tuple[Array, list[int]]:
    is_large = np.array([type(value) is int and value > 2**53 for value in values.tolist()], bool)
    floats = np.where(is_large, 0, values).astype(np.float64)
    floats[is_large] = ~np.arange(np.count_nonzero(is_large))
    return floats, values[is_large].tolist()


def positive_sample(floats: Array) -> Array:
    (sample,) = sample_of(floats)
    return np.asarray(sample[(sample > 0) & (sample < math.inf)])


def sample_of(*columns: Array) -> list[Array]:
    """The same rows of each: one from each stretch, at offsets that follow no lattice."""
    stretch = len(columns[0]) // _N_SAMPLED
    if stretch < 2:
        return list(columns)
    rows = _ROWS * len(columns[0]) // _N_SAMPLED + _SCATTER % stretch
    return [column[rows] for column in columns]


def choose_point(scaled: ScaledCapacities) -> int:
    """The lowest bit that the width `exact` holds in place, so that it holds most capacities so."""
    if scaled.scale.integral or scaled.values is None:
        return 0
    digits, exponents = arrays.split_floats(positive_sample(scaled.values))
    bottoms = exponents.astype(np.int64) - scaled.scale.exponent
    tops = bottoms + np.frexp(digits)[1]
    # A capacity fits if the point is from its `lowest` up to its bottom.
    lowest = np.sort(tops + _BITS_FOR_SUMS - BITS_IN_PLACE)
    bottoms.sort()
    n_fitting = lowest.searchsorted(bottoms, "right") - bottoms.searchsorted(bottoms)
    if not len(bottoms):
        return 0
    best = bottoms[n_fitting.argmax()]
    # Rarer capacities than the sample shows are more often tiny than huge.
    return max(int(lowest[lowest <= best][-1]), 0)


def as_integers(scaled: Numbers) -> Array:
    """As int64 if all fit, and as Python ints otherwise."""
    values = np.empty(len(scaled), np.int64)
    if scaled.fill_int64(values):
        return values
    unfit = np.flatnonzero(values == -INT64_MAX - 1).tolist()
    integers = values.astype(object)
    integers[unfit] = np.array(list(map(scaled.integer, unfit)), object)
    return integers
