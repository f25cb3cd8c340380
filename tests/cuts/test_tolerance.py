"""`tolerance=`, against every cut of small graphs."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest

import pyflow


def noisy_graph(seed, directed):
    rng = np.random.default_rng(seed)
    n_nodes, n_edges = rng.integers(3, 8), rng.integers(3, 14)
    noise = rng.integers(0, 5, n_edges) * [1e-16, 4e-10, 1e-200][seed % 3]
    capacities = rng.integers(0, 3, n_edges) + noise
    tails, heads = rng.integers(0, n_nodes, (2, n_edges))
    capacities[0] = math.inf if seed % 5 == 0 and tails[0] and heads[0] else capacities[0]
    return pyflow.Graph.from_arrays(tails, heads, capacities, n_nodes=n_nodes, directed=directed)


def cuts_of(graph, has_sink):
    """By source side: the value, the ids of its edges, and the edges between the sides."""
    found = {}
    for rest in itertools.product([False, True], repeat=graph.n_nodes - 1):
        mask = np.array([True, *rest])
        if not (mask[-1] if has_sink else mask.all()):
            between = mask[graph.tails] != mask[graph.heads]
            ids = np.flatnonzero(between & (mask[graph.tails] | (not graph.directed)))
            terms = graph.capacities[ids].tolist()
            value = math.inf if math.inf in terms else sum(map(Fraction, terms))
            found[tuple(mask)] = value, ids, int(between.sum())
    return found


@pytest.mark.parametrize("kind", ["directed", "undirected", "global"])
@pytest.mark.parametrize("tolerance", [1e-9, 1, 1e300])
def test_near_cuts_are_listed_and_far_ones_are_not(kind, tolerance):
    for seed in range(60):
        graph = noisy_graph(seed, kind == "directed")
        ends = () if kind == "global" else (0, graph.n_nodes - 1)
        every, slack = cuts_of(graph, bool(ends)), Fraction(tolerance)
        least = min(value for value, _, _ in every.values())
        cuts = list(pyflow.all_min_cuts(graph, *ends, tolerance=tolerance))
        listed = [tuple(cut.mask) for cut in cuts]
        assert len(set(listed)) == len(listed)
        assert set(listed) >= {side for side, cut in every.items() if cut[0] <= least + slack}
        for cut, side in zip(cuts, listed, strict=True):
            value, _, n_between = every[side]
            assert (cut.value, value <= least + slack * (n_between + 1)) == (float(value), True)
        if ends:
            flow, edges = pyflow.max_flow(graph, *ends), [set(every[side][1]) for side in listed]
            for in_every_cut, join in ((False, set.union), (True, set.intersection)):
                found = flow.bottlenecks(in_every_cut=in_every_cut, tolerance=tolerance)
                assert set(found) == join(*edges)


@pytest.mark.parametrize("wrong", [-1e-9, math.nan, math.inf, "1e-9"])
def test_a_tolerance_is_a_finite_amount(wrong):
    with pytest.raises(pyflow.PyflowError, match="tolerance"):
        pyflow.all_min_cuts([(0, 1)], tolerance=wrong)


def test_noise_below_zero_is_to_be_clipped():
    with pytest.raises(pyflow.InputError, match="-5e-15; if that is rounding noise, clip it"):
        pyflow.as_graph([(0, 1, -5e-15)])
