"""The pool of dense arrays."""

import numpy as np
import pytest

import pyflow
from pyflow._core.pool import dense_empty, dense_zeros

INDEX = np.dtype(np.int32)


def test_live_arrays_never_overlap_and_zeros_are_zero():
    random, live = np.random.default_rng(1), {}
    for stamp in range(1, 400):
        count = int(2 ** random.uniform(12, 21))  # Together they overflow the pool.
        if stamp % 2:
            array = dense_zeros(count, INDEX)
            assert not array.any()
        else:
            array = dense_empty(count, INDEX)
        assert (array.shape, array.dtype) == ((count,), INDEX)
        array[:] = stamp
        live[stamp] = array[1:]  # A view must hold the memory too.
        if len(live) > 40:
            old = random.choice(list(live))
            assert (live.pop(old) == old).all()
    assert all((array == stamp).all() for stamp, array in live.items())


def test_more_of_the_smallest_arrays_than_the_pool_holds():
    dense_empty(1 << 18, INDEX)
    arrays = [dense_empty(1 << 14, INDEX) for _ in range(600)]
    for stamp, array in enumerate(arrays):
        array[:] = stamp
    assert all((array == stamp).all() for stamp, array in enumerate(arrays))


def test_a_graph_in_the_pool_cannot_be_made_writable():
    ends = np.arange(100_000)
    graph = pyflow.Graph.from_arrays(ends, ends + 1, ends)
    for array in (graph.tails, graph.heads, graph.capacities):
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.setflags(write=True)
