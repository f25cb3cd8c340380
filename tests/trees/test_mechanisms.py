"""Each mechanism of the default tree runs where it should, and the tree is right without it."""

import math
import pickle
import random
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

import pyflow
from bench.generators import shapes
from bench.generators.hard_trees import SHAPES, WEIGHTINGS, crossed
from bench.generators.measurements import MEASUREMENTS, closed_strip
from bench.tree_check import check_tree, total_of_splits
from pyflow._trees.tuning import SWITCHES

from ..certificates import check_cut_tree
from ..random_graphs import CAPACITY_KINDS, random_graph


def scattered_grid():
    grid = crossed("grid", "own", 17_000)
    names = np.random.default_rng(1).permutation(grid.n_nodes)
    return replace(grid, tails=names[grid.tails], heads=names[grid.heads])


#: A graph on which the mechanism runs, and the least factor by which it cuts the arcs scanned.
CASES = {
    "series_reduction": (lambda: shapes.ring(600).weighted(), 10),
    "layout": (scattered_grid, None),
    "cluster_bounds": (partial(MEASUREMENTS["porous solid"], 20_000), 1.1),
    "piece_sinks": (partial(MEASUREMENTS["message counts"], 8000), None),
    "widest_leads": (partial(MEASUREMENTS["Gaussian kernel"], 20_000), 1.1),
    "short_paths": (lambda: shapes.scale_free(1500, 10), 2),
    "search_trees": (partial(crossed, "grid", "random", 900), None),
    "wide_arcs_first": (partial(crossed, "grid", "magnitudes", 2500), 1.1),
    "subtree_rescue": (partial(crossed, "grid", "random", 1600), 1.2),
    "pseudoflow": (partial(MEASUREMENTS["correlations"], 30_000), 1.2),
    "kept_flows": (partial(closed_strip, 5000), 3),
    "margin_test": (partial(MEASUREMENTS["Gaussian kernel"], 5000), 2),
    "leaps": (partial(crossed, "ladder", "falling", 1500), 2),
    "stops": (partial(crossed, "ring of cliques", "gentle slope", 5000), 2),
}

#: Numbers that make small graphs take the paths of large ones.
EAGER = [
    {
        "least_dear_work": 5,
        "least_dear_length": 0,
        "dear_shares": 0,
        "work_per_listed": 0,
        "dear_passes_to_keep": 0,
    },
    {"search_work": 10, "search_work_per_volume": 0, "passes_a_round": 4},
    {"long_list": 3, "mean_degrees_to_look": 0},
    {"least_relisted_to_stop": 0, "relisted_per_pivot": 0, "creeping_volume": 2},
    {"pivots_per_cut_ahead": 1, "parts_each": 50, "members_per_batch": 3},
]


def test_every_switch_has_a_case():
    assert set(CASES) == set(SWITCHES)


@pytest.mark.parametrize("switch", CASES)
@pytest.mark.usefixtures("large_kernels")
def test_a_mechanism_runs_and_can_be_done_without(switch, tune):
    make, saving = CASES[switch]
    instance = make()
    tree = pyflow.gomory_hu(instance.graph(), threads=1)
    total = check_tree(instance, tree.parent, tree.weight, _unit_grid_total(instance, switch))
    tune(**{switch: False})
    without = pyflow.gomory_hu(instance.graph(), threads=1)
    assert total_of_splits(instance, without.parent, without.weight) == total
    assert np.array_equal(np.sort(without.weight), np.sort(tree.weight))
    assert tree.stats[switch] > 0
    assert without.stats[switch] == 0
    if saving is not None:
        assert without.stats["arcs_scanned"] > saving * tree.stats["arcs_scanned"]


def _unit_grid_total(instance, switch):
    """A unit grid's lightest cuts are single nodes, which spares a flow for each."""
    return int(instance.degrees().sum()) - 4 if switch == "layout" else None


def wide_weights(rng, instance):
    """Ties that only the last bits break, at one depth or at many."""
    base, count = WEIGHTINGS[rng.choice(list(WEIGHTINGS))](instance).tolist(), instance.n_edges
    return rng.choice(
        [
            base,
            [math.exp(-(rng.randrange(60) ** 2) / 50) for _ in range(count)],
            [rng.choice([1, 3]) * 2.0 ** -rng.randrange(1000) for _ in range(count)],
            [weight * 10**25 + rng.choice([0, 0, 1, 2, 10**14]) for weight in base],
            [weight / 3 * 2.0 ** rng.choice([0, 0, 0, 0, -31, -60, -300]) for weight in base],
            [rng.randint(1, 3) << rng.choice([0, 29, 30, 31, 62, 64, 3000]) for _ in range(count)],
            [rng.choice([0, 0.1, 0.1, 0.2, 0.3, 1e-30, math.inf]) for _ in range(count)],
        ]
    )


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.usefixtures("large_kernels")
def test_any_tuning_gives_a_true_tree_and_one_for_all_threads(shape, tune):
    rng = random.Random(shape)
    for _ in range(12):
        instance = SHAPES[shape](rng.choice([24, 60, 120]))
        graph = instance.graph().with_capacities(wide_weights(rng, instance))
        changes = {switch: False for switch in SWITCHES if rng.random() < 0.1}
        for numbers in rng.sample(EAGER, 3):
            changes |= numbers
        tune(arcs_per_thread=10, edges_per_share=20, **changes)
        tree = pyflow.gomory_hu(graph, threads=1)
        check_tree(graph, tree.parent, tree.weight)
        assert np.array_equal(pyflow.gomory_hu(graph, threads=3).parent, tree.parent)


@pytest.mark.parametrize("kind", CAPACITY_KINDS)
@pytest.mark.parametrize("numbers", EAGER[:2], ids=["kept flows", "pseudoflow"])
@pytest.mark.usefixtures("large_kernels")
def test_small_random_graphs_by_the_ways_of_dear_flows(kind, numbers, tune):
    rng = random.Random(kind)
    tune(series_reduction=False, short_paths=False, **numbers)
    for _ in range(25):
        graph = random_graph(rng, kind, directed=False, most_nodes=12)
        check_cut_tree(graph, pyflow.gomory_hu(graph))


@pytest.mark.parametrize("depth", [20, 31, 60, 300, 1070])
@pytest.mark.usefixtures("large_kernels")
def test_a_tie_is_broken_at_any_depth(depth):
    """Two cliques meet through node 8. Only its lightest edges say which side it is on."""
    cliques = [(u + at, v + at, 9.0) for at in (0, 4) for u in range(4) for v in range(u)]
    for near, far, side in [(1, 5, {0, 1, 2, 3, 8}), (5, 1, {0, 1, 2, 3})]:
        light = [(8, near, 3 * 2.0**-depth), (8, far, 2 * 2.0**-depth), (3, 7, 2.0**-130)]
        tree = pyflow.gomory_hu([*cliques, (0, 8, 0.1), (4, 8, 0.1), (2, 6, 1.0), *light])
        assert tree.min_cut(0, 4).source_side == side
        assert (tree.stats["refinements"] > 0) == (depth > 30)


def test_a_cluster_may_outweigh_the_width_that_holds_each_node():
    grid = crossed("grid", "random", 900)
    graph = grid.graph().with_capacities(grid.capacities << 38)
    tree = pyflow.gomory_hu(graph)
    check_tree(graph, tree.parent, tree.weight)
    assert tree.stats["cluster_bounds"] == pyflow.gomory_hu(grid.graph()).stats["cluster_bounds"]


def test_a_capacity_beyond_the_exponents_is_refused():
    with pytest.raises(pyflow.InputError, match="536,870,912 bits"):
        pyflow.gomory_hu([(0, 1, 1 << 2**29), (1, 2, 1)])


def test_a_kernel_needs_few_refinements():
    stats = pyflow.gomory_hu(MEASUREMENTS["Gaussian kernel"](20_000).graph(), threads=1).stats
    assert 10 * stats["refinements"] < stats["flows"]


@pytest.mark.parametrize("noise", [0, 30, 3000])
@pytest.mark.parametrize("weighting", ["gentle slope", "gentle hill"])
@pytest.mark.parametrize("shape", ["prism", "prism of triangles"])
def test_kept_flows_hide_no_cut(shape, weighting, noise, tune):
    """A few edges are weak enough to make long stretches of the ring the lightest sides."""
    instance, rng = crossed(shape, weighting, 600), np.random.default_rng(noise)
    capacities = instance.capacities + rng.integers(0, noise + 1, instance.n_edges)
    capacities[rng.choice(instance.n_edges, 3)] //= 2
    instance = replace(instance, capacities=capacities)
    tune(**EAGER[0])
    tree = pyflow.gomory_hu(instance.graph())
    check_tree(instance, tree.parent, tree.weight)
    assert tree.stats["kept_flows"] > 0


def test_stats_name_the_method_and_are_not_saved(tmp_path):
    graph = shapes.grid(12).graph()
    tree = pyflow.gomory_hu(graph)
    assert tree.stats["method"] == "certified_sinks"
    assert set(SWITCHES) < set(tree.stats)
    assert pyflow.gomory_hu(graph, method="pseudoflow").stats["method"] == "pseudoflow"
    assert pyflow.gomory_hu([(0, 1)]).stats["method"] == "dinitz"
    tree.save(tmp_path / "tree.npz")
    assert pyflow.CutTree.load(tmp_path / "tree.npz").stats == {}
    assert pickle.loads(pickle.dumps(tree)).stats == {}
