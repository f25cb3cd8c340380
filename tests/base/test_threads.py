"""Work is done with the threads that can be had."""

import threading

import numpy as np
import pytest

import pyflow
from pyflow._base import threads


def refuse(thread):
    raise RuntimeError("can't start new thread")


def test_no_thread_can_be_started(monkeypatch):
    ring, rng = np.arange(50_000), np.random.default_rng(0)
    graph = pyflow.Graph.from_arrays(np.tile(ring, 2), np.r_[np.roll(ring, 1), np.roll(ring, 2)])
    gains = rng.integers(-9, 9, (600, 600))
    expected = pyflow.image_cut(gains, 3, threads=1).value
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert set(pyflow.gomory_hu(graph, threads=4).weight[1:]) <= {0, 4}
    assert pyflow.image_cut(gains, 3, threads=4).value == expected
    pairs = [(0, node) for node in range(9_000, 9_020)]
    assert pyflow.max_flow_values(graph, pairs, threads=4).tolist() == [4] * 20


@pytest.mark.parametrize(("spare", "expected"), [(-1, 1), (100 << 20, 1), (450 << 20, 3)])
def test_a_thread_needs_address_space_for_its_heap(monkeypatch, spare, expected):
    monkeypatch.setattr(threads, "spare_address_space", lambda: spare)
    runs, shares = [], []
    threads.run_on_threads(runs.append, 8)
    threads.run_shares(lambda share, poll: shares.append(share), 8)
    assert (len(runs), sorted(shares)) == (expected, list(range(8)))
