"""The default tree's work, counted in arcs scanned, and its progress reports."""

import math
import sys
import threading
from dataclasses import replace

import pytest

import pyflow
from bench.generators import REALISTIC, TREE_SHAPES, shapes
from bench.generators.hard_trees import HARD_TREES, crossed
from bench.generators.measurements import MEASUREMENTS, closed_strip
from bench.hunt import scans_an_edge as scans_per_edge
from bench.tree_check import check_tree

pytestmark = pytest.mark.usefixtures("large_kernels")


@pytest.mark.parametrize("shape", [*TREE_SHAPES, "prism"])
def test_no_shape_is_quadratic(shape):
    make = (
        TREE_SHAPES[shape].make if shape in TREE_SHAPES else lambda m: crossed("prism", "random", m)
    )
    assert scans_per_edge(make(40_000)) <= 3 * scans_per_edge(make(4_000)) + 1


@pytest.mark.parametrize("name", HARD_TREES)
def test_ten_times_a_hard_shape_costs_at_most_twice_the_scans_an_edge(name):
    small, large = (scans_per_edge(HARD_TREES[name](n)) for n in (1600, 16_000))
    assert large <= 2 * small


@pytest.mark.parametrize(
    ("shape", "weighting"),
    [
        ("ladder with two hubs", "near-equal"),
        ("ring of cliques", "falling"),
        ("ring of cliques", "own"),
        ("double cycle", "valley"),
        ("tube", "random"),
        ("prism", "gentle slope"),
        ("prism", "gentle hill"),
        ("prism of triangles", "gentle hill"),
        ("ring of cliques", "gentle slope"),
    ],
)
def test_what_the_hunt_found_stays_mended(shape, weighting):
    small, large = (scans_per_edge(crossed(shape, weighting, n)) for n in (1000, 10_000))
    assert large <= 3 * small


@pytest.mark.parametrize("name", MEASUREMENTS)
def test_measurements_take_a_few_hundred_scans_an_edge(name):
    assert scans_per_edge(MEASUREMENTS[name](100_000)) < 500


@pytest.mark.parametrize("width", [2, 3, 4, 7])
@pytest.mark.parametrize("factor", [1, 2.0**-70 / 3], ids=["integers", "floats"])
def test_a_closed_strip_is_linear(width, factor):
    small, large = (closed_strip(n, width) for n in (4000, 40_000))
    small, large = (replace(it, capacities=it.capacities * factor) for it in (small, large))
    assert scans_per_edge(large) <= 2.5 * scans_per_edge(small)


def test_very_many_thin_edges_between_clusters():
    instance = crossed("planted clusters", "own", 8000)
    assert scans_per_edge(instance) < 450
    graph = instance.graph()
    tree = pyflow.gomory_hu(graph)
    check_tree(instance, tree.parent, tree.weight)
    for node in range(1, 4):
        assert tree.min_cut_value(0, node) == pyflow.max_flow(graph, 0, node).value


def test_a_wheel_with_a_light_hub_is_not_quadratic():
    small, large = (scans_per_edge(crossed("wheel", "light hubs", n)) for n in (4000, 40_000))
    assert large <= 3 * small


def test_a_light_hub_adds_little_to_its_grid():
    with_hub = scans_per_edge(HARD_TREES["light hub"](30_000))
    assert with_hub < 2 * scans_per_edge(crossed("grid", "random", 30_000))


def test_a_scale_free_graph_takes_a_few_scans():
    assert scans_per_edge(REALISTIC["scale-free"].make(100_000)) < 20


@pytest.mark.parametrize("shape", ["path-weighted", "ring-weighted", "two-hubs-weighted"])
def test_chains_need_no_search(shape):
    assert scans_per_edge(TREE_SHAPES[shape].make(4000)) < 0.01


def test_small_graphs_start_no_thread(monkeypatch):
    monkeypatch.delattr(threading, "Thread")
    assert pyflow.gomory_hu(shapes.grid(30).graph(), threads=8).min_cut_value(0, 31) == 2


@pytest.mark.parametrize("method", ["auto", "dinitz_bidirectional"])
def test_progress_rises_to_its_total_on_the_calling_thread(method, monkeypatch):
    monkeypatch.setitem(sys.modules, "tqdm.auto", None)
    graph = shapes.ring_of_cliques(2000 if method == "auto" else 100).weighted().graph()
    reports = []
    pyflow.gomory_hu(
        graph,
        method=method,
        threads=2,
        progress=lambda *r: reports.append((*r, threading.get_ident())),
    )
    done, totals, threads = zip(*reports, strict=True)
    assert list(done) == sorted(done)
    assert (done[0], {done[-1]}, set(threads)) == (0, set(totals), {threading.get_ident()})
    assert method != "auto" or len(set(done)) > math.log(graph.n_nodes)
    with pytest.raises(pyflow.MissingDependencyError, match="pip install tqdm"):
        pyflow.gomory_hu(graph, progress=True)


def test_the_bar_reaches_its_end(capsys):
    pyflow.gomory_hu([(0, 1)], progress=True)
    assert "cut tree: 100%" in capsys.readouterr().err
