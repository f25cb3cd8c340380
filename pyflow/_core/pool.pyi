from typing import Any

import numpy as np

from .._base.types import Array

def dense_empty(count: int, dtype: np.dtype[Any]) -> Array: ...
def dense_zeros(count: int, dtype: np.dtype[Any]) -> Array: ...
