import math

import numpy as np
import pytest

from pyflow._engine import sum_of_floats


@pytest.mark.parametrize("exponents", [(-1080, -1015), (-60, 60), (0, 1), (-1080, 1000)])
def test_a_sum_is_correctly_rounded(exponents):
    rng = np.random.default_rng(1)
    for count in [*range(40), 5000]:
        values = np.ldexp(rng.random(count), rng.integers(*exponents, count))
        assert sum_of_floats(values[::2], values[1::2]) == math.fsum(values)


def test_ties_integers_and_infinity():
    assert sum_of_floats(np.array([1.0, 2.0**-53, -0.0])) == 1
    assert sum_of_floats(np.array([1.0, 2.0**-53, 5e-324])) == 1 + 2.0**-52
    assert sum_of_floats(np.array([3], np.uint64), np.array([0.5])) == 3.5
    assert sum_of_floats(np.array([1, math.inf])) == math.inf
