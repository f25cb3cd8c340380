"""Integer widths at their limits, and correct rounding."""

import math
import random
import sys
from fractions import Fraction

import numpy as np
import pytest

import pyflow
from pyflow._engine.engine import Engine
from pyflow._engine.widths import load_kernels
from pyflow._graph import derived
from pyflow._trees.certified_sinks import build_tree

from ..certificates import check_against_reference, check_cut_tree


def width_of(graph):
    return derived(graph, Engine).kernels.__name__.rpartition("_")[2]


def seven_edges(large, small=1):
    """Opposite flows double a residual, and the middle node's excess is three capacities."""
    ends = [(0, 1), (0, 2), (0, 3), (1, 3), (2, 3), (3, 4)]
    return [*((u, v, large) for u, v in ends), (1, 2, small)]


@pytest.mark.parametrize("method", ["auto", *pyflow.METHODS])
@pytest.mark.parametrize(
    ("edges", "width"),
    [
        (seven_edges(2**30 - 1), "int32"),
        (seven_edges(2**30), "int64"),
        ([(0, 4, 2**29), (4, 0, 2**29 - 1), (1, 2, 1), (2, 3, 1)], "int32"),
        ([(0, 4, 2**29), (4, 0, 2**29), (1, 2, 1), (2, 3, 1)], "int64"),
        (seven_edges(2**58 - 1), "int64"),
        (seven_edges(2**58), "int128"),
        (seven_edges(2**63 - 1), "int128"),
        (seven_edges(math.nextafter(2.0**122, 0)), "int128"),
        (seven_edges(2**122 - 1), "int128"),
        (seven_edges(2.0**122), "exact"),
        *((seven_edges(2**bits - less), "exact") for bits in range(123, 130) for less in (0, 1)),
        (seven_edges(10**5000), "exact"),
        ([*seven_edges(sys.float_info.max, 5e-324), (0, 1, math.inf)], "exact"),
    ],
)
def test_each_width_at_and_past_its_limit(edges, width, method, kernels):
    graph = pyflow.Graph.from_edges(edges, nodes=range(5))
    assert width_of(graph) == width
    flow, tree = pyflow.max_flow(graph, 0, 4, method=method), pyflow.gomory_hu(graph, method=method)
    check_against_reference(graph, 0, 4, flow)
    check_cut_tree(graph, tree)
    if kernels == "large" and method == "auto":
        assert flow.stats["method"] == "dinitz_bidirectional"
        assert tree.stats["method"] == "certified_sinks"


@pytest.mark.parametrize("bits", [58, 59, 122, 123])
@pytest.mark.parametrize("seed", range(5))
def test_a_trees_width_need_only_hold_a_nodes_strength(bits, seed):
    """Cliques of degree 7 in a ring: the total is 40 times what one node has."""
    rng = random.Random(seed)
    ends = [(7 * k + u, 7 * k + v) for k in range(12) for u in range(7) for v in range(u)]
    ends += [(7 * k + u, 7 * (k + 1) % 84 + u + 3) for k in range(12) for u in range(3)]
    graph = pyflow.Graph.from_edges([(*pair, 2**bits - rng.randint(1, 3)) for pair in ends])
    weights = build_tree(graph, 1, lambda _: None).weights
    width = {58: "int64", 59: "int128", 122: "int128", 123: "exact"}[bits]
    assert type(weights) is load_kernels("tree", width).Numbers
    check_cut_tree(graph, pyflow.gomory_hu(graph))


@pytest.mark.usefixtures("large_kernels")
def test_contraction_may_outgrow_32_bits():
    large = 2**30 - 1
    clique = [(u, v, large) for u in range(6) for v in range(u)]
    pair = [
        (6, 7, large),
        (6, 8, large),
        (7, 8, large),
        (7, 9, large),
        (8, 9, large),
        (6, 9, large),
    ]
    graph = pyflow.Graph.from_edges([*clique, *pair, (6, 0, large), (6, 1, large)])
    assert width_of(graph) == "int32"
    weights = build_tree(graph, 1, lambda _: None).weights
    assert type(weights) is load_kernels("tree", "int64").Numbers
    check_cut_tree(graph, pyflow.gomory_hu(graph))


@pytest.mark.default_kernels
@pytest.mark.parametrize(
    ("width", "bits", "point"),
    [("int64", 61, 0), ("int128", 125, 0), ("exact", 250, 0), ("exact", 2000, 900)],
)
def test_rounding_is_correct_even_at_ties(width, bits, point):
    rng = random.Random(bits)
    integers = [0, 1, -1]
    for _ in range(2000):
        shift = rng.randrange(bits - 56)
        tie = (rng.getrandbits(53) * 2 + 1 << shift) + rng.choice([-1, 0, 1])
        integers += [tie, -tie, rng.getrandbits(shift + 55)]
    numbers = load_kernels("flows", width).Numbers(len(integers), point)
    numbers.set_integers(integers)
    assert list(map(numbers.integer, range(len(integers)))) == integers
    assert numbers.rising_order().tolist() == sorted(range(len(integers)), key=integers.__getitem__)
    for exponent in (-1074, -1000):
        numbers.fill_floats(found := np.empty(len(integers)), exponent)
        assert found.tolist() == [float(Fraction(it, 2**-exponent)) for it in integers]


def test_a_total_beyond_the_largest_float_rounds_to_infinity():
    edges = [(0, 1, 1e308), (0, 1, 1e308)]
    assert pyflow.max_flow(edges, 0, 1).value == math.inf
    assert pyflow.max_flow(edges, 0, 1).edge_flows.tolist() == [1e308, 1e308]
    assert pyflow.gomory_hu(edges).min_cut_value(0, 1) == math.inf
