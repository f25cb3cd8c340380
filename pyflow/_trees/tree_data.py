"""A cut tree as plain arrays."""

from __future__ import annotations

from typing import NamedTuple

from .._base.types import Array, Indices
from .._graph import Graph


class TreeData(NamedTuple):
    """All that a `CutTree` is. It never reads the capacities of `graph`."""

    graph: Graph
    parent: Indices
    weight: Array
    integral: bool
    #: The lower nodes of the edges by falling exact weight. None if `weight` is exact.
    heaviest_first: Indices | None
