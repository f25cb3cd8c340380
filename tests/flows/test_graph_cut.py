"""`graph_cut`, against trying every choice."""

import itertools
import math
import pickle
import random
import runpy
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest

import pyflow
from pyflow._graph import capacities_of

from ..certificates import crossing_edges, cut_capacity, exact, exact_sum
from ..data import public_file
from ..random_graphs import CAPACITY_KINDS


def cost_of(graph, gains, mask):
    missed = [abs(gain) for gain, is_in in zip(gains, mask, strict=True) if (gain > 0) != is_in]
    return exact_sum([cut_capacity(graph, mask), *map(exact, missed)])


@pytest.mark.parametrize("method", ["auto", *pyflow.METHODS])
@pytest.mark.parametrize("kind", CAPACITY_KINDS)
def test_the_choice_is_the_smallest_or_the_largest_best_one(kind, method):
    rng, draw = random.Random(kind + method), CAPACITY_KINDS[kind]
    for _ in range(6):
        n = rng.randint(1, 6)
        edges = [(rng.randrange(n), rng.randrange(n), draw(rng)) for _ in range(rng.randint(0, 9))]
        graph = pyflow.Graph.from_edges(edges, nodes=range(n), directed=rng.random() < 0.5)
        gains = [rng.choice([-1, 1]) * draw(rng) for _ in range(n)]
        masks = np.array(list(itertools.product([False, True], repeat=n)))
        costs = [cost_of(graph, gains, mask) for mask in masks]
        if min(costs) == math.inf:
            with pytest.raises(pyflow.UnboundedFlowError):
                pyflow.graph_cut(graph, gains, method=method)
            continue
        best = masks[[cost == min(costs) for cost in costs]]
        for side, expected in (("source", best.all(axis=0)), ("sink", best.any(axis=0))):
            cut = pyflow.graph_cut(graph, gains, method=method, side=side)
            assert cut.mask.tolist() == expected.tolist()
            assert cut.value == type(cut.value)(min(costs))
            assert cut.edge_ids.tolist() == list(crossing_edges(graph, expected))


PATH = [("a", "b", 2), ("b", "c", 2)]


@pytest.mark.parametrize(
    "gains",
    [
        [5, 1, -9],
        np.array([5, 1, -128], np.int8),
        np.array([5, 1, -(2**63)]),
        np.array([5, 1, -math.inf], np.float32),
        [np.int8(5), True, np.int8(-128)],
        [Decimal(5), Fraction(1, 2), Decimal(-(10**40) - 1)],
        {"c": -9, "b": 1, "a": 10**30},
        pd.Series([-9, 5, 1], ["c", "a", "b"]),
    ],
)
def test_forms_of_gains(gains):
    cut = pyflow.graph_cut(PATH, gains)
    assert (cut.value, cut.source_side, cut.edges) == (2, {"a", "b"}, [("b", "c")])
    assert pickle.loads(pickle.dumps(cut)).sink_side == {"c"}


def test_a_long_loss_is_not_rounded():
    assert pyflow.graph_cut([(0, 1, math.inf)], [math.inf, Decimal(-(10**40) - 1)]).value == (
        10**40 + 1
    )


@pytest.mark.parametrize(("gain", "n_chosen"), [(-1, 0), (0, 0), (1, 400)])
def test_nothing_or_everything_may_be_best(gain, n_chosen):
    graph = pyflow.Graph.from_arrays(range(399), range(1, 400))
    cut = pyflow.graph_cut(graph, np.full(400, gain))
    assert (cut.value, len(cut.source_side), cut.edges) == (0, n_chosen, [])
    assert f"sides of size {n_chosen} and {400 - n_chosen}" in repr(cut)
    figure = pytest.importorskip("matplotlib.figure").Figure()
    assert cut.plot(figure.add_subplot()).collections


def test_an_empty_graph():
    assert pyflow.graph_cut(pyflow.Graph.from_arrays([], []), []).source_side == set()


@pytest.mark.parametrize(
    ("gains", "error", "message"),
    [
        ([1, 2], pyflow.InputError, "2 gains for 3 nodes"),
        (np.ones((3, 1)), pyflow.InputError, "gains must be one-dimensional"),
        (1, pyflow.InputTypeError, "gains must be an array"),
        (None, pyflow.InputTypeError, "gains must be an array"),
        (np.array([1, math.nan, 1]), pyflow.InputError, "node 'b' has gain NaN"),
        ([1, Decimal("NaN"), 1], pyflow.InputError, "node 'b' has gain NaN"),
        ([1, 1, "-3"], pyflow.InputTypeError, "node 'c' has gain '-3'"),
        ([None, 1, 1], pyflow.InputTypeError, "node 'a' has gain None"),
        (np.array([1j, 1, 1]), pyflow.InputTypeError, "not a real number"),
        ([1, 1, Fraction(-1, 3)], pyflow.InputError, "node 'c' has gain .* holds exactly"),
        (np.ma.masked_equal([1, 2, 3], 2), pyflow.InputError, r"gains\[1\] is masked"),
        ({"z": 1}, pyflow.NotFoundError, "'z'"),
        (pd.Series([1, 2], ["a", "a"]), pyflow.InputError, "gains lists a node twice"),
    ],
)
def test_bad_gains_are_refused_by_name(gains, error, message):
    with pytest.raises(error, match=message):
        pyflow.graph_cut(PATH, gains)


def test_forced_nodes_that_cannot_be_parted_are_named():
    with pytest.raises(pyflow.UnboundedFlowError) as caught:
        pyflow.graph_cut([(*edge[:2], math.inf) for edge in PATH], [math.inf, 0, -math.inf])
    assert list(caught.value.path) == ["a", "b", "c"]


def test_with_capacities_keeps_all_else():
    graph = pyflow.Graph.from_edges(PATH, directed=True)
    assert pyflow.max_flow(graph, "a", "c").value == 2
    other = graph.with_capacities(weights := np.array([0.5, 3]))
    weights[0] = 9
    assert (pyflow.max_flow(other, "a", "c").value, other.directed) == (0.5, True)
    assert other.nodes is graph.nodes
    assert np.shares_memory(other.tails, graph.tails)
    assert graph.capacities.tolist() == [2, 2]
    assert capacities_of(graph.with_capacities(None)).is_unit
    with pytest.raises(pyflow.InputError, match=r"edge 1 \('b', 'c'\) has the negative"):
        graph.with_capacities([1, -1])
    with pytest.raises(pyflow.InputError, match="3 capacities for 2 edges"):
        graph.with_capacities([1, 1, 1])


def test_with_capacities_keeps_a_files_terminals(tmp_path):
    (path := tmp_path / "two.max").write_text("p max 2 1\nn 1 s\nn 2 t\na 1 2 5\n")
    graph = pyflow.read_graph(path).with_capacities([7])
    assert pyflow.max_flow(graph, graph.source, graph.sink).value == 7


@pytest.mark.slow
def test_the_published_bauxite_pit():
    values, edges = runpy.run_path(str(public_file("workloads.py")))["open_pit"]()
    slopes = pyflow.Graph.from_arrays(*edges[1:3], n_nodes=len(values), directed=True)
    pit = pyflow.graph_cut(slopes.with_capacities(np.full(slopes.n_edges, np.inf)), values).mask
    assert (values[pit].sum(), pit.sum()) == (28_416_592, 74_412)


@pytest.mark.parametrize("unit", [1, 0.1, 10**30])
def test_the_gain_is_the_worth_of_the_choice(unit):
    rng = np.random.default_rng(0)
    gains = [int(gain) * unit for gain in rng.integers(-9, 10, 40)]
    path = pyflow.Graph.from_edges([(node, node + 1, 3 * unit) for node in range(39)])
    for cut in (pyflow.graph_cut(path, np.array(gains)), pyflow.image_cut(gains, 3 * unit)):
        chosen = sum(Fraction(gains[node]) for node in np.flatnonzero(cut.mask))
        expected = type(unit)(chosen - len(cut.edges) * Fraction(3 * unit))
        assert (cut.gain, type(cut.gain)) == (expected, type(unit))
        assert pickle.loads(pickle.dumps(cut)).gain == expected
    assert pyflow.min_cut(path, 0, 1).gain is None
    assert pyflow.graph_cut(path, {0: np.inf}).gain == pyflow.image_cut([np.inf], 1).gain == np.inf
