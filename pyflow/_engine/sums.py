"""Exact and correctly rounded sums of floats."""

from __future__ import annotations

import math
from fractions import Fraction
from typing import TypeAlias

import numpy as np

from .._base.types import Array, Number
from .._core import arrays

#: A float stands only for infinity.
Total: TypeAlias = int | Fraction | float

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


def exact_total(*parts: Array) -> Total:
    """Of flat arrays of integers, floats or Python numbers, with nothing negative."""
    total: Total = 0
    for part in parts:
        if part.dtype.kind == "f":
            term: Total = exact_sum(part)
        elif part.dtype != object and int(part.max(initial=0)) < 2**32:
            term = int(part.sum())
        else:
            items = part.tolist()
            term = (
                math.inf
                if math.inf in items
                else sum(Fraction(i) if type(i) is float else i for i in items)
            )
        if term == math.inf:
            return term
        total += term
    return total


def rounded(total: Total, integral: bool) -> Number:
    """As a result is given: an int if `integral`, and else the nearest float."""
    try:
        return int(total) if integral else float(total)
    except OverflowError:
        return math.inf if total > 0 else -math.inf
