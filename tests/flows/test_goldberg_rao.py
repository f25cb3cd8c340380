"""That each mechanism of Goldberg-Rao fires, and that its bounds hold."""

import math
import random
from collections import Counter

import pytest

import pyflow
from pyflow._flows.solve import solve
from pyflow._graph.terminals import Terminals

from ..certificates import check_flow

MECHANISMS = [
    "zero_length_arcs",
    "special_arcs",
    "contracted_components",
    "tree_routings",
    "delta_flows",
    "blocking_flows",
]


def uneven_graphs():
    """Capacities over several scales, so that some arcs are ample at each delta."""
    rng = random.Random(1)
    for _ in range(60):
        n = rng.randint(10, 50)
        edges = [
            (u, min(n - 1, max(0, u + rng.randint(-4, 4))), int(2 ** rng.uniform(0, 14)))
            for u in rng.choices(range(n), k=5 * n)
        ]
        yield pyflow.Graph.from_edges(edges, nodes=range(n), directed=rng.random() < 0.5)


@pytest.mark.parametrize(
    ("method", "fires", "never_fires"),
    [
        ("goldberg_rao", ["dinitz_rounds", "goldberg_tarjan_rounds"], []),
        ("goldberg_rao_by_paths", ["dinitz_rounds"], ["goldberg_tarjan_rounds", "pulls"]),
        ("goldberg_rao_by_preflow", ["pulls", "reroutes"], ["dinitz_rounds"]),
    ],
)
@pytest.mark.usefixtures("studies")
def test_mechanisms_and_bounds(method, fires, never_fires):
    totals = Counter()
    for graph in uneven_graphs():
        sink = graph.n_nodes - 1
        flow = solve(graph, Terminals([0], [sink]), method)
        check_flow(graph, 0, sink, flow)
        stats = dict(flow.stats)
        assert stats.pop("method") == method
        at_source = int(graph.capacities[(graph.tails == 0) | (graph.heads == 0)].sum())
        shares = math.ceil(min(math.sqrt(2 * graph.n_edges + 1), graph.n_nodes ** (2 / 3)))
        assert stats["phases"] <= at_source.bit_length()
        assert stats["longest_phase"] <= 8 * shares
        assert stats["rounds"] == stats["delta_flows"] + stats["blocking_flows"]
        totals.update(stats)
    assert [name for name in MECHANISMS + fires if not totals[name]] == []
    assert [name for name in never_fires if totals[name]] == []


def test_parallel_edges_exceed_the_papers_starting_bound():
    """That bound, nodes times the largest capacity, would be 2 * 7."""
    assert pyflow.max_flow([(0, 1, 7)] * 50, 0, 1, method="goldberg_rao").value == 350


@pytest.mark.parametrize(("room", "is_special"), [(5, False), (6, True), (8, True), (99, False)])
def test_a_special_arc_has_room_from_two_delta_to_below_three(room, is_special):
    """With 4 nodes and a bound of 9, the first delta is 3. Nodes 1 and 2 are equally far."""
    arcs = [(0, 1, 5), (0, 2, 4), (1, 3, 5), (2, 3, 4), (1, 2, room), (2, 1, 1000)]
    flow = pyflow.max_flow(
        pyflow.Graph.from_edges(arcs, directed=True), 0, 3, method="goldberg_rao"
    )
    assert flow.value == 9
    assert (flow.stats["special_arcs"] > 0) == is_special
