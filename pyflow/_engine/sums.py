"""Exact and correctly rounded sums of floats."""

from __future__ import annotations

import math
from fractions import Fraction

import numpy as np

from .._base.types import Array
from .._core import arrays

_N_EXPONENTS = 2048  # The last is that of infinity.


def sum_of_floats(*parts: Array) -> float:
    """Of flat arrays with nothing negative, whose integers must equal floats."""
    return float(exact_sum(*parts))


def exact_sum(*parts: Array) -> Fraction | float:
    """The same without rounding, or ``inf``."""
    bins = np.zeros((_N_EXPONENTS, 2), np.int64)
    for part in parts:
        arrays.add_by_exponent(np.ascontiguousarray(part, np.float64), bins)
    if bins[-1].any():
        return math.inf
    used = np.flatnonzero(bins[:, 0] | bins[:, 1])
    terms = zip(used.tolist(), bins[used].tolist(), strict=True)
    return Fraction(
        sum((high << 26) + low << exponent for exponent, (high, low) in terms), 1 << 1075
    )
