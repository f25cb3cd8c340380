"""Refusing a count of nodes that no solver could hold, before anything is allocated for it."""

from __future__ import annotations

from collections.abc import Iterator

from .errors import InputError
from .limits import address_space, memory_bounds

# What the leanest solver needs for an isolated node: all that it allocates, and what it touches.
_ALLOCATED_BYTES = 25
_TOUCHED_BYTES = 12
_ALWAYS_FITS = 1 << 20  # Takes less than importing NumPy did.


def check_nodes_fit(n_nodes: int) -> None:
    """Raise `InputError` if even the leanest solver would run out of memory.

    The bounds are totals, not what is free now, so the answer does not vary with the load.
    """
    if n_nodes <= _ALWAYS_FITS:
        return
    for bound, name, node_bytes in _bounds():
        if (needed := int(n_nodes) * node_bytes) > bound:
            raise InputError(
                f"{n_nodes:,} nodes need at least {needed >> 20:,} MB, but {name} is "
                f"{bound >> 20:,} MB; correct the count, or leave out the isolated nodes by "
                "giving only a list of edges"
            )


def _bounds() -> Iterator[tuple[int, str, int]]:
    """Each known bound in bytes, its name, and the bytes of a node that count against it."""
    if (limit := address_space()) is not None:
        yield limit, "the limit on address space", _ALLOCATED_BYTES
    for bound, name in memory_bounds():
        yield bound, name, _TOUCHED_BYTES
