"""What "auto" picks, and what is particular to single methods."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import pyflow
from bench.generators import FLOW_FAMILIES, HARD_FLOWS, shapes
from bench.generators.instance import neighbours, network
from bench.generators.ordinary import ordinary
from pyflow._engine.plan import BUDGETS, Budget, plan
from pyflow._flows.solve import solve
from pyflow._graph.terminals import Terminals

from ..certificates import check_cut, check_flow

pytestmark = pytest.mark.usefixtures("large_kernels")


def flow_of(problem, method="auto"):
    return pyflow.max_flow(problem.graph(), problem.source, problem.sink, method=method)


@pytest.mark.parametrize(
    ("family", "expected"),
    [
        ("scale-free", "dinitz_bidirectional"),
        ("matching", "eibfs"),
        ("segment-2d", "boykov_kolmogorov"),
        ("segment-3d", "boykov_kolmogorov+pseudoflow"),
        ("rmf-long", "dinitz_bidirectional+pseudoflow"),
        ("mesh", "dinitz_bidirectional+pseudoflow"),
        ("ak", "dinitz_bidirectional+pseudoflow+push_relabel"),
    ],
)
def test_auto_suits_the_family(family, expected):
    problem = FLOW_FAMILIES[family].make(500_000 if family == "scale-free" else 20_000)
    flow = flow_of(problem)
    assert flow.stats["method"] == expected
    check_cut(problem.graph(), problem.source, problem.sink, flow.cut())


@pytest.mark.parametrize("n_edges", [20_000, 30_000, 40_000])
def test_push_relabel_finishes_the_preflow_that_pseudoflow_leaves(n_edges, monkeypatch):
    monkeypatch.setitem(BUDGETS, "pseudoflow", Budget(4, 4, 4, kept=100))
    problem = FLOW_FAMILIES["rmf-wide"].make(n_edges)
    flow = flow_of(problem)
    assert flow.stats["method"] == "dinitz_bidirectional+pseudoflow+push_relabel"
    check_flow(problem.graph(), problem.source, problem.sink, flow)


@pytest.mark.parametrize("family", ["level-wide", "rmf-wide"])
def test_pseudoflow_sees_that_a_cut_is_full(family):
    """Its labels alone would take 25 and 130 scans an arc to show that."""
    problem = FLOW_FAMILIES[family].make(200_000)
    flow = flow_of(problem, "pseudoflow")
    assert flow.stats["arcs_scanned"] < {"level-wide": 15, "rmf-wide": 90}[family] * 2 * 200_000
    check_cut(problem.graph(), problem.source, problem.sink, flow.cut())


@pytest.mark.parametrize("weights", ["unit", "integers"])
@pytest.mark.parametrize("family", ["streets", "solid", "neighbours"])
def test_across_a_mesh_auto_does_little_more_than_pseudoflow(family, weights):
    instance = ordinary(family, weights, 100_000)
    graph, width = instance.graph(), instance.n_nodes // 50
    shores = np.arange(width), np.arange(instance.n_nodes - width, instance.n_nodes)
    auto, alone = (pyflow.max_flow(graph, *shores, method=it) for it in ("auto", "pseudoflow"))
    one_pass = 2 * instance.n_edges + instance.n_nodes
    assert auto.value == alone.value
    assert "push_relabel" not in auto.stats["method"]
    assert auto.stats["arcs_scanned"] < alone.stats["arcs_scanned"] + 11 * one_pass


@pytest.mark.parametrize(
    ("family", "expected"),
    [("bipartite", "eibfs"), ("social", "pseudoflow"), ("solid", "boykov_kolmogorov")],
)
def test_an_expander_is_told_from_a_mesh_in_any_order(family, expected):
    instance, rng = ordinary(family, "integers", 100_000), np.random.default_rng(0)
    names, gains = rng.permutation(instance.n_nodes), rng.integers(-99, 99, instance.n_nodes)
    graph = pyflow.Graph.from_arrays(names[instance.tails], names[instance.heads])
    assert next(plan(graph, Terminals([], []), "auto", gains=gains)).solver == expected
    assert (
        pyflow.graph_cut(graph, gains).value
        == pyflow.graph_cut(graph, gains, method="dinitz").value
    )


def test_a_batch_hands_a_dear_pair_on():
    problem = FLOW_FAMILIES["ak"].make(6000)
    pairs = [(0, 1), (problem.source, problem.sink), (2, 3), (problem.source, problem.sink)]
    expected = [pyflow.max_flow(problem.graph(), *pair, method="dinitz").value for pair in pairs]
    assert pyflow.max_flow_values(problem.graph(), pairs).tolist() == expected


def test_a_few_heavy_edges_do_not_hide_a_unit_network():
    matching, roads = FLOW_FAMILIES["matching"].make(20_000), shapes.roads(40)
    is_inner = (matching.tails != matching.source) & (matching.heads != matching.sink)
    roomy = replace(matching, capacities=np.where(is_inner, 10**6, 1))
    assert flow_of(roomy).stats["method"] == "eibfs"
    n, west = roads.n_nodes, np.arange(40)
    ends = (n, west, 10**6), (n - 1 - west, n + 1, 10**6)
    across = network(n, (roads.tails, roads.heads, 1), *ends, directed=False)
    assert flow_of(across).stats["method"] == "dinitz_bidirectional"


def test_auto_leaves_boykov_kolmogorov_when_it_is_slow():
    """Arcs of no account at the terminals make a hard network look like an image."""
    hard = FLOW_FAMILIES["level-long"].make(20_000)
    some = np.arange(0, hard.n_nodes - 2, 4)
    graph = pyflow.Graph.from_arrays(
        np.concatenate([hard.tails, np.full(len(some), hard.source), some]),
        np.concatenate([hard.heads, some, np.full(len(some), hard.sink)]),
        np.concatenate([hard.capacities, np.full(2 * len(some), 2)]),
        directed=True,
    )
    flow = pyflow.max_flow(graph, hard.source, hard.sink)
    assert flow.stats["method"] == "boykov_kolmogorov+pseudoflow"
    check_flow(graph, hard.source, hard.sink, flow)


@pytest.mark.parametrize("method", ["push_relabel", "push_relabel_fifo"])
def test_push_relabel_uses_its_heuristics_and_stops_at_the_preflow(method):
    flow = flow_of(FLOW_FAMILIES["rmf-wide"].make(20_000), method)
    assert flow.stats["rounds"] > 1  # Global relabellings.
    assert flow.stats["gaps"] > 0
    assert flow.cut(side="sink").edges
    assert flow.cut().edges
    assert "_flow" not in vars(flow._solution)
    assert len(flow._solution._flow[0]) < len(flow._solution._preflow[0])


@pytest.mark.parametrize("name", HARD_FLOWS)
def test_ten_times_the_size_costs_at_most_twice_the_scans_an_arc(name):
    small, large = (HARD_FLOWS[name](n) for n in (10_000, 100_000))
    scans = [flow_of(it).stats["arcs_scanned"] / it.n_edges for it in (small, large)]
    assert scans[1] < 2 * scans[0]


def test_pseudoflow_goes_on_while_it_meets_demands():
    """On a chain with few supplies it needs many times its budget, but push-relabel far more."""
    chain = HARD_FLOWS["supply chain"](40_000)
    is_kept = (np.minimum(chain.tails, chain.heads) % 20 == 0) | (chain.capacities > 100)
    sparse = network(
        40_000, tuple(a[is_kept] for a in (chain.tails, chain.heads, chain.capacities))
    )
    flow = flow_of(sparse)
    assert flow.stats["method"] == "dinitz_bidirectional+pseudoflow"
    assert flow.stats["arcs_scanned"] > 4 * 16 * 2 * sparse.n_edges
    check_flow(sparse.graph(), sparse.source, sparse.sink, flow)


@pytest.mark.parametrize("name", HARD_FLOWS)
def test_hard_shapes_get_a_true_flow(name):
    problem = HARD_FLOWS[name](3000)
    check_flow(problem.graph(), problem.source, problem.sink, flow_of(problem))


@pytest.mark.parametrize("method", ["auto", "pseudoflow", "push_relabel"])
def test_the_source_side_is_read_without_returning_the_excess(method):
    """Here that would cancel long cycles again and again."""
    rng, n = np.random.default_rng(1), 4000
    heads = np.concatenate([rng.permutation(n), rng.permutation(n)])
    graph = pyflow.Graph.from_arrays(np.arange(2 * n) % n, heads, 2 ** rng.integers(0, 40, 2 * n))
    flow = pyflow.max_flow(graph, 0, 1, method=method)
    check_cut(graph, 0, 1, flow.cut())
    assert "_flow" not in vars(flow._solution)


@pytest.mark.parametrize("method", ["auto", "pseudoflow", "eibfs", "boykov_kolmogorov"])
@pytest.mark.parametrize("seed", range(30))
def test_supplies_that_are_left_far_from_the_terminals_go_back(seed, method):
    """Few, large terminal arcs on a mesh strand excesses and deficits at nodes that have none."""
    rng, side = np.random.default_rng(seed), 6 + seed
    near, far = neighbours(np.arange(side * side).reshape(side, side))
    ends = rng.choice(side * side, (2, side), replace=False)
    problem = network(
        side * side,
        (
            np.r_[near, far],
            np.r_[far, near],
            rng.integers(0, 2 ** rng.integers(1, 9, 2 * len(near))),
        ),
        (side * side, ends[0], rng.integers(1, 500, side)),
        (ends[1], side * side + 1, rng.integers(1, 500, side)),
    )
    flow, expected = flow_of(problem, method), flow_of(problem, "dinitz")
    for cut_side in ("sink", "source"):  # Read from the preflow.
        assert np.array_equal(flow.cut(side=cut_side).mask, expected.cut(side=cut_side).mask)
    check_flow(problem.graph(), problem.source, problem.sink, flow)


def test_widest_path_takes_the_wide_way_first():
    """The lecture's example: a poor choice of paths needs two million of them."""
    arcs = [(0, 1, 10**6), (1, 2, 1), (2, 3, 10**6), (0, 2, 10**6), (1, 3, 10**6)]
    for method in ("widest_path", "edmonds_karp"):
        assert pyflow.max_flow(arcs, 0, 3, method=method).stats["rounds"] == 3


def test_overlay_solves_only_the_blocks_on_the_way():
    grid = shapes.grid(60)
    n = grid.n_nodes
    tails = [*grid.tails, 0, n, n + 1, n + 1, n + 2, n + 3]
    heads = [*grid.heads, n, n + 1, 0, n + 2, n + 3, n + 1]
    graph = pyflow.Graph.from_arrays(tails, heads)
    flow = pyflow.max_flow(graph, 0, n + 3, method="overlay")
    assert (flow.value, flow.stats["blocks"]) == (2, 2)
    assert flow.stats["arcs_scanned"] < 100
    check_flow(graph, 0, n + 3, flow)


def test_overlay_passes_on_what_the_tightest_block_takes():
    grid = shapes.grid(80)
    last = grid.n_nodes - 1
    tails, heads = (
        np.concatenate([ends + k * last for k in range(4)]) for ends in (grid.tails, grid.heads)
    )
    graph = pyflow.Graph.from_arrays(
        tails, heads, np.random.default_rng(1).integers(1, 9, len(tails))
    )
    flow = pyflow.max_flow(graph, 0, 4 * last, method="overlay")
    assert flow.stats["blocks"] == 4
    check_flow(graph, 0, 4 * last, flow)


@pytest.mark.usefixtures("studies")
def test_each_of_the_four_ideas_keeps_the_flow_and_the_search_never_grows():
    problem = FLOW_FAMILIES["scale-free"].make(20_000)
    graph, scans = problem.graph(), []
    for n_ideas in range(5):
        flow = solve(graph, Terminals([2000], [3000]), f"paper_dinitz_{n_ideas}")
        check_flow(graph, 2000, 3000, flow)
        scans.append(flow.stats["arcs_scanned"])
    assert scans[0] > scans[1] == scans[2] == scans[3] > scans[4]
    with pytest.raises(pyflow.InputError, match="unknown method"):
        pyflow.max_flow(graph, 0, 1, method="paper_dinitz_0")


def test_the_manual_has_the_planners_budgets():
    manual = Path(__file__).parents[2] / "docs" / "methods.md"
    if not manual.exists():
        pytest.skip("the tests were copied without the manual")
    rows = re.findall(
        r"(?m)^\| ([a-z ]+) \|.* \| ([\d.]+) \| ([\d.]+) \| (\d+) \|$", manual.read_text("utf-8")
    )
    assert {name: tuple(map(float, numbers)) for name, *numbers in rows} == {
        name: (budget.sure, budget.most, budget.thin) for name, budget in BUDGETS.items()
    }
