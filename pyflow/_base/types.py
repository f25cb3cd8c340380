"""Type aliases, size limits and the read-only array convention."""

from __future__ import annotations

from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

Number: TypeAlias = int | float
Array: TypeAlias = NDArray[Any]
Indices: TypeAlias = NDArray[np.int32]
Mask: TypeAlias = NDArray[np.bool_]

# Kernels index nodes and arcs (two an edge) with 32-bit integers.
MAX_NODES = 2**30 - 1
MAX_EDGES = 2**30 - 1
INT64_MAX = 2**63 - 1

_Scalar = TypeVar("_Scalar", bound=np.generic)


def frozen(array: NDArray[_Scalar]) -> NDArray[_Scalar]:
    """Make `array` read-only and return a view of it, which cannot be made writable again."""
    array.setflags(write=False)
    if isinstance(array.base, np.ndarray):
        array.base.setflags(write=False)
    return array.view()
