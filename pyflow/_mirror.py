"""Recognising a list of arcs that gives each undirected edge once in each direction."""

from __future__ import annotations

import numpy as np

from ._capacities import Capacities
from ._types import Array, Indices


def mirrored_half(tails: Indices, heads: Indices, capacities: Capacities) -> Array | None:
    """Rising ids of one arc from each opposite pair, plus every loop.

    Returns None unless the arcs other than loops pair off exactly, each with an opposite arc of
    equal capacity. Of each pair, the arc listed first is kept.
    """
    rising, falling = np.flatnonzero(tails < heads), np.flatnonzero(tails > heads)
    if len(rising) != len(falling):
        return None
    rising_keys = tails[rising].astype(np.int64) << 32 | heads[rising]
    falling_keys = heads[falling].astype(np.int64) << 32 | tails[falling]
    if rising_keys.sum() != falling_keys.sum():  # Settles nearly every "no" without sorting.
        return None

    def by_key(edge_ids: Array, keys: Array) -> tuple[Array, Array]:
        if capacities.is_unit:
            order = np.argsort(keys, kind="stable")
        else:
            order = np.lexsort((capacities.values[edge_ids], keys))
        return edge_ids[order], keys[order]

    rising, rising_keys = by_key(rising, rising_keys)
    falling, falling_keys = by_key(falling, falling_keys)
    if not np.array_equal(rising_keys, falling_keys):
        return None
    if not np.array_equal(capacities.values[rising], capacities.values[falling]):
        return None
    keep = np.ones(len(tails), bool)
    keep[np.maximum(rising, falling)] = False
    return np.flatnonzero(keep)
