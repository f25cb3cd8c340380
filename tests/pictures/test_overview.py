"""Pictures of graphs above `max_nodes`, and maps."""

import math
import pickle
from collections import Counter

import networkx as nx
import numpy as np
import pytest

import pyflow

pytest.importorskip("matplotlib")
from pyflow._flows import view_of
from pyflow._pictures.collapse import Role, collapse
from pyflow._pictures.drawing import BLUE, RED
from pyflow._pictures.view import Scene

from .axes import drawn, rendered, texts, words

PATH = [(node, node + 1, 1 if node == 500 else 2) for node in range(999)]
LINE = {node: (node, node % 7) for node in range(1000)}


def between_hubs(capacities):
    """Paths s, i, t. The edges at s are the cut."""
    pairs = ((("s", at, size), (at, "t", 2 * size)) for at, size in enumerate(capacities))
    return [edge for pair in pairs for edge in pair]


def place_of(ax, text):
    (found,) = [it for it in ax.texts if it.get_text() == text]
    return getattr(found, "xy", found.get_position())


def test_far_terminals_and_the_bottleneck_are_shown_in_order():
    ax = rendered(pyflow.max_flow(PATH, 0, 999))
    row = ["0", "499\nother nodes", "500", "501", "497\nother nodes", "999"]
    assert sorted(row, key=lambda text: place_of(ax, text)[0]) == row
    assert {"Source side\n501 nodes", "Sink side\n499 nodes"} <= set(texts(ax))
    assert (texts(ax, RED), texts(ax, BLUE)) == (["1/1", "Cut\n1 edge"], ["1/2"] * 4)
    assert "Only 4 of 1,000 nodes" in words(ax)


def test_a_cut_of_few_edges_shows_their_neighbours():
    ax = drawn(pyflow.global_min_cut(PATH))
    assert {"499", "500", "501", "502"} <= set(texts(ax))


def test_a_wide_cut_shows_its_heaviest_edges_and_sums_the_rest():
    flow = pyflow.max_flow(between_hubs([3] * 2000 + [70, 50]), "s", "t")
    assert texts(drawn(flow.cut()), RED) == ["50", "6000\n2,000 edges", "70", "Cut\n2,002 edges"]
    ax = drawn(flow)
    assert {"s", "t", "2000", "2001", "2,000 more\nnodes at\nthe cut"} <= set(texts(ax))
    assert texts(ax, BLUE) == ["50/100", "6000/12000\n2,000 edges", "70/140"]


def test_a_higher_limit_shows_more_of_a_wide_cut():
    cut = pyflow.min_cut(between_hubs([3] * 1000), "s", "t")
    assert [texts(drawn(cut, max_nodes=most), RED).count("3") for most in (80, 210)] == [0, 10]


@pytest.mark.parametrize(
    ("capacity", "total"), [(2**61, "2.306e+20"), (10**400, "1e+402"), (0.1, "10"), (0, "0")]
)
def test_sums_of_any_size(capacity, total):
    cut = pyflow.min_cut(between_hubs([capacity] * 100), "s", "t")
    assert f"{total}\n100 edges" in texts(rendered(cut), RED)


def test_infinite_edges_are_summed():
    edges = [("s", at, 1) for at in range(100)] + [(at, "t", math.inf) for at in range(100)]
    assert texts(rendered(pyflow.max_flow(edges, "s", "t")), BLUE) == ["100/∞\n100 edges"]


@pytest.mark.parametrize("seed", range(40))
def test_groups_and_bundles_account_for_everything(seed):
    rng = np.random.default_rng(seed)
    n_edges, most = rng.choice([150, 400, 2000]), rng.choice([2, 5, 30, 80, 100])
    ends, capacities = rng.integers(0, 120, (2, n_edges)), rng.integers(0, 50, n_edges)
    graph = pyflow.Graph.from_arrays(*ends, capacities, n_nodes=120, directed=bool(seed % 2))
    n_sources, n_sinks = rng.choice([1, 1, 3, 20], 2)
    sources, sinks = list(range(n_sources)), list(range(120 - n_sinks, 120))
    limits = {node: int(rng.integers(30)) for node in range(0, 120, 2)} if seed % 3 == 0 else None
    flow = pyflow.max_flow(graph, sources, sinks, node_capacities=limits)
    cut = flow.cut(side="sink" if seed % 5 == 0 else "source")
    found = collapse(Scene(view_of(cut), flow._terminals, flow.edge_flows), most)

    assert len(found.singles) <= most
    assert [item.size for item in found.items] == np.bincount(found.item_of).tolist()
    assert [found.items[at].is_near for at in found.item_of] == cut.mask.tolist()
    is_terminal = [found.items[at].role == Role.TERMINAL for at in found.item_of]
    assert np.flatnonzero(is_terminal).tolist() == sources + sinks
    assert all(side[0] in found.singles for side in (sources, sinks) if len(side) == 1)
    red = [bundle for bundle in found.bundles if bundle.is_cut]
    assert sum(bundle.n_edges for bundle in red) == len(cut.edge_ids)
    assert sum(bundle.capacity for bundle in red) == capacities[cut.edge_ids].sum()
    gains = Counter()
    for bundle in found.bundles:
        gains.update({bundle.head: bundle.flow, bundle.tail: -bundle.flow})
    assert sum(gains[at] for at in set(found.item_of[sinks])) == flow.value
    assert all(found.items[at].role == Role.TERMINAL for at, gain in gains.items() if gain)
    if seed < 10:
        assert "of 120 nodes" in words(drawn(flow, max_nodes=int(most))).replace("All", "of")


def test_many_terminals_and_cut_nodes():
    rows = range(20)
    sources, sinks = [(row, 0) for row in rows], [(row, 9) for row in rows]
    limits = {(row, 5): 0.5 for row in rows}
    ax = drawn(pyflow.max_flow(nx.grid_2d_graph(20, 10), sources, sinks, node_capacities=limits))
    assert {"20\nsources", "20\nsinks", "16 more\ncut nodes", "Cut\n20 nodes"} <= set(texts(ax))


@pytest.mark.parametrize("limits", [None, {500: 0.5}])
def test_a_pickled_cut_keeps_its_terminals(limits):
    cut = pyflow.min_cut(PATH, 0, 999, node_capacities=limits)
    assert {"0", "999"} <= set(texts(drawn(pickle.loads(pickle.dumps(cut)))))


def test_a_cut_without_edges():
    ax = rendered(pyflow.max_flow(pyflow.Graph.from_arrays([], [], n_nodes=200), 3, 7))
    assert {"3", "7", "198\nother nodes", "Cut\nno edges"} <= set(texts(ax))


def test_a_cut_without_terminals_and_with_an_empty_side():
    ax = rendered(pyflow.graph_cut(PATH, np.ones(1000)))
    assert {"Source side\n1,000 nodes", "Sink side\n0 nodes", "1,000\nnodes"} <= set(texts(ax))
    assert "All 1,000 nodes are collapsed" in words(ax)


def test_arcs_that_run_back_are_not_in_the_cut():
    graph = pyflow.Graph.from_edges([*PATH, (501, 500, 9)], directed=True)
    ax = drawn(pyflow.min_cut(graph, 0, 999))
    assert texts(ax, RED) == ["1", "Cut\n1 edge"]
    assert "Left out: 1 edge back" in words(ax)


def test_a_snapshot_and_a_loaded_tree_invent_no_capacities(tmp_path):
    edges = between_hubs([3] * 101)
    dynamic = pyflow.DynamicFlow(edges, "s", "t")
    dynamic.remove_edge(0)
    assert texts(drawn(dynamic.flow()), RED) == ["300\n100 edges", "Cut\n100 edges"]
    pyflow.gomory_hu(edges).save(tmp_path / "tree")
    ax = drawn(pyflow.CutTree.load(tmp_path / "tree").min_cut("s", "t"))
    assert texts(ax, RED) == ["101 edges", "Cut\n101 edges"]
    assert "capacity" not in words(ax)


def test_a_short_flow_is_drawn_whole():
    ax = drawn(pyflow.max_flow(PATH, 495, 505))
    assert {str(node) for node in range(495, 506)} <= set(texts(ax))
    assert "11 of 1,000 nodes" in words(ax)
    assert "501 nodes on the source side and 499 on the sink side" in words(ax)


def test_a_map_names_the_terminals_and_enlarges_the_cut():
    ax = rendered(pyflow.max_flow(PATH, 0, 999), positions=LINE)
    assert [tuple(place_of(ax, name)) for name in ("0", "999")] == [LINE[0], LINE[999]]
    (inset,) = ax.child_axes
    assert texts(inset) == ["1/1", "500", "501"]
    assert "Only" not in words(ax)


def test_an_overview_at_given_positions():
    flow = pyflow.max_flow(PATH, 0, 999)
    ax = drawn(flow, positions=LINE, max_nodes=4)
    assert place_of(ax, "499\nother nodes")[0] == pytest.approx(250, abs=30)
    assert place_of(ax, "501")[0] - place_of(ax, "500")[0] > 50
    few = {node: LINE[node] for node in (0, 500, 501, 999)}
    assert "497\nother nodes" in texts(rendered(flow, positions=few, max_nodes=4))
