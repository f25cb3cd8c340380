"""DynamicFlow against a fresh solve, with the certificate, after every change."""

import copy
import itertools
import math
import pickle
import random
import threading
import types

import numpy as np
import pytest

import pyflow
from bench.generators import FLOW_FAMILIES, networks
from pyflow._flows.dynamic import static

from .. import certificates
from ..random_graphs import CAPACITY_KINDS, random_graph, random_terminals


class Model:
    """The same network in plain dicts."""

    def __init__(self, graph, source, sink):
        self.dynamic = pyflow.DynamicFlow(graph, source, sink)
        self.directed, self.terminals = graph.directed, (source, sink)
        self.nodes, self.edges = list(graph.nodes), dict(enumerate(certificates.edges_of(graph)))
        self.n_ids = graph.n_edges

    def graph(self, edges=None):
        edges = self.edges if edges is None else edges
        return pyflow.Graph.from_edges(edges.values(), nodes=self.nodes, directed=self.directed)

    def attempt(self, edge_id, edge, change):
        """Make a change that sets an edge, or see it refused if it makes the flow unbounded."""
        edges = {**self.edges, edge_id: edge}
        if certificates.reference_cuts(self.graph(edges), *self.terminals)[0] == math.inf:
            with pytest.raises(pyflow.UnboundedFlowError) as caught:
                change()
            path = caught.value.path
            infinite = {(u, v) for u, v, capacity in edges.values() if capacity == math.inf}
            for u, v in itertools.pairwise(path):
                assert (u, v) in infinite or (not self.directed and (v, u) in infinite)
        else:
            assert change() in (None, edge_id)
            self.edges, self.n_ids = edges, max(self.n_ids, edge_id + 1)

    def change(self, rng, draw):
        action, dynamic, capacity = rng.random(), self.dynamic, draw(rng)
        if action < 0.35 or not self.edges:
            u, v = rng.choice(self.nodes), rng.choice(self.nodes)
            self.attempt(self.n_ids, (u, v, capacity), lambda: dynamic.add_edge(u, v, capacity))
        elif action < 0.7:
            at = rng.choice(list(self.edges))
            edge = (*self.edges[at][:2], capacity)
            self.attempt(at, edge, lambda: dynamic.set_capacity(at, capacity))
        elif action < 0.92:
            at = rng.choice(list(self.edges))
            dynamic.remove_edge(at)
            del self.edges[at]
        elif action < 0.96:
            self.nodes.append(f"node {rng.random()}")
            dynamic.add_node(self.nodes[-1])
        elif (node := rng.choice(self.nodes)) not in np.hstack(self.terminals).tolist():
            dynamic.remove_node(node)
            self.nodes.remove(node)
            self.edges = {at: edge for at, edge in self.edges.items() if node not in edge[:2]}

    def check(self):
        graph, flow, ids = self.graph(), self.dynamic.flow(), np.array(list(self.edges), int)
        value, smallest, largest = certificates.reference_cuts(graph, *self.terminals)
        assert self.dynamic.value == flow.value == certificates.rounded(value, flow.value)
        assert list(self.dynamic.nodes) == self.nodes
        assert len(flow.edge_flows) == self.n_ids
        assert not np.delete(flow.edge_flows, ids).any()
        present = types.SimpleNamespace(value=flow.value, edge_flows=flow.edge_flows[ids])
        certificates.check_feasible(graph, *self.terminals, present)
        for side, expected in (("source", smallest), ("sink", largest)):
            cut = flow.cut(side=side)
            assert cut.source_side == {self.nodes[at] for at in expected}
            assert (
                cut.edge_ids.tolist() == ids[certificates.crossing_edges(graph, cut.mask)].tolist()
            )


def run_model(rng, kind, draw, n_steps):
    graph = random_graph(rng, "small" if "infinite" in kind else kind, directed=rng.random() < 0.5)
    model = Model(graph, *random_terminals(rng, graph))
    for _ in range(n_steps):
        for _ in range(rng.choice([1, 1, 1, 6])):
            model.change(rng, draw)
        model.check()


@pytest.mark.parametrize("kind", CAPACITY_KINDS)
def test_random_changes(kind):
    rng = random.Random(kind)
    for _ in range(3):
        run_model(rng, kind, CAPACITY_KINDS[kind], 80)


def test_capacities_that_need_wider_and_finer_numbers():
    rng = random.Random(1)
    for _ in range(30):
        run_model(rng, "unit", lambda rng: rng.choice(list(CAPACITY_KINDS.values()))(rng), 12)


def test_a_costly_repair_gives_way_to_a_fresh_solve(monkeypatch):
    monkeypatch.setattr(static, "_SCANS_BEFORE_STARTING_AFRESH", 3)
    problem = networks.ak(600)
    dynamic = pyflow.DynamicFlow(
        pyflow.Graph.from_arrays([], [], n_nodes=problem.n_nodes, directed=True),
        problem.source,
        problem.sink,
    )
    for edge in certificates.edges_of(problem.graph()):
        dynamic.add_edge(*edge)
    before = dynamic._kernel
    assert dynamic.value == 1203
    assert dynamic._kernel is not before


@pytest.mark.parametrize("family", ["segment-2d", "rmf-wide", "mesh", "roads"])
def test_larger_networks_are_repaired_and_not_solved_again(family):
    problem, rng = FLOW_FAMILIES[family].make(8000), np.random.default_rng(1)
    capacities = problem.capacities.copy()
    dynamic = pyflow.DynamicFlow(problem.graph(), problem.source, problem.sink)
    kernel, start = dynamic._kernel, dynamic.flow().stats
    for _ in range(10):
        for edge in rng.choice(np.flatnonzero(dynamic.flow().edge_flows), 20).tolist():
            capacities[edge] = rng.integers(0, 2 * problem.capacities[edge] + 1)
            dynamic.set_capacity(edge, capacities[edge])
            assert dynamic.value >= 0
        graph = pyflow.Graph.from_arrays(
            problem.tails,
            problem.heads,
            capacities,
            n_nodes=problem.n_nodes,
            directed=problem.directed,
        )
        certificates.check_flow(graph, problem.source, problem.sink, dynamic.flow())
    assert dynamic._kernel is kernel
    assert (dynamic.flow().stats["arcs_scanned"] - start["arcs_scanned"]) / 200 < problem.n_edges


def test_changes_share_one_repair_and_snapshots_stay():
    graph = pyflow.Graph.from_edges([(0, 1, 4), (1, 2, 3)])
    dynamic = pyflow.DynamicFlow(graph, 0, 2)
    before = dynamic.flow()
    dynamic.set_capacity(1, 9)
    dynamic.remove_edge(0)
    assert dynamic.add_edge(0, 1, 7) == 2
    after = pickle.loads(pickle.dumps(dynamic.flow()))
    assert after.stats["repairs"] == before.stats["repairs"] + 1
    assert after.edge_flows.tolist() == [0, 7, 7]
    assert after.paths() == [([0, 1, 2], 7)]
    assert before.edge_flows.tolist() == [3, 3]
    assert graph.capacities.tolist() == [4, 3]
    assert repr(dynamic) == "<DynamicFlow: value 7, 3 nodes>"


def test_slots_are_reused_at_a_steady_size():
    dynamic = pyflow.DynamicFlow([(0, 1, 4), (1, 2, 3)], 0, 2)
    for step in range(2000):
        dynamic.add_node(("via", step))
        dynamic.add_edge(0, ("via", step), 1)
        dynamic.add_edge(("via", step), 2, 1)
        assert dynamic.value == 4
        dynamic.remove_node(("via", step))
    assert (dynamic._kernel.n_node_slots, dynamic._kernel.n_edge_slots) == (4, 4)


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        (lambda d: d.remove_edge(3), KeyError, "edge 3 is not"),
        (lambda d: d.set_capacity(-1, 1), KeyError, "edge -1 is not"),
        (lambda d: d.set_capacity(2**70, 1), KeyError, "is not"),
        (lambda d: d.set_capacity(1.0, 1), TypeError, "integer"),
        (lambda d: d.set_capacity(1, -1), ValueError, "edge 1 has the negative"),
        (lambda d: d.set_capacity(1, math.nan), ValueError, "NaN"),
        (lambda d: d.set_capacity(1, "3"), TypeError, "not a real number"),
        (lambda d: d.set_capacity(1, math.inf), pyflow.UnboundedFlowError, "'s' -> 'a' -> 't'"),
        (lambda d: d.add_edge("t", "a", math.inf), pyflow.UnboundedFlowError, "'s' -> 'a' -> 't'"),
        (lambda d: d.add_edge("s", "z", 0.5), KeyError, "node 'z'"),
        (lambda d: d.add_edge("s", "a", -0.5), ValueError, "negative"),
        (lambda d: d.add_node("a"), ValueError, "already"),
        (lambda d: d.add_node([]), TypeError, "hashable"),
        (lambda d: d.remove_node("t"), ValueError, "'t' is a sink"),
        (lambda d: d.remove_node("z"), KeyError, "node 'z'"),
    ],
)
def test_a_refused_change_changes_nothing(change, error, message):
    dynamic = pyflow.DynamicFlow([("s", "a", math.inf), ("a", "t", 2), ("s", "t", 1)], "s", "t")
    with pytest.raises(error, match=message) as caught:
        change(dynamic)
    assert isinstance(caught.value, pyflow.PyflowError)
    assert repr(dynamic.value) == "3"
    assert dynamic.flow().edge_flows.tolist() == [2, 2, 1]
    assert dynamic.add_edge("s", "t", 1) == 3


COPIERS = [copy.copy, copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))]


@pytest.mark.parametrize("kind", [*CAPACITY_KINDS, "mixed"])
def test_a_copy_is_equal_and_independent(kind):
    rng = random.Random(kind)
    draw = CAPACITY_KINDS.get(kind, lambda rng: rng.choice(list(CAPACITY_KINDS.values()))(rng))
    for copier in COPIERS * 2:
        graph = random_graph(rng, "small", directed=rng.random() < 0.5)
        model = Model(graph, *random_terminals(rng, graph))
        for _ in range(4):
            for _ in range(12):
                model.change(rng, draw)
            twin = copy.copy(model)
            twin.dynamic = copier(model.dynamic)
            twin.nodes, twin.edges = list(model.nodes), dict(model.edges)
            assert repr(twin.dynamic.value) == repr(model.dynamic.value)
            saved = twin.dynamic.__reduce__()[1][2]["graph"].capacities.tolist()
            assert saved == [capacity for _, _, capacity in model.edges.values()]
            for removed in set(range(model.n_ids)) - set(model.edges):
                with pytest.raises(pyflow.NotFoundError):
                    twin.dynamic.set_capacity(removed, 1)
            for changed in (twin, model):
                changed.change(rng, draw)
                twin.check()
                model.check()
            model = twin


@pytest.mark.parametrize("copier", COPIERS)
@pytest.mark.parametrize("kind", CAPACITY_KINDS)
def test_snapshots_are_copied_whether_read_or_not(kind, copier):
    def of_cut(cut):
        return cut.value, cut.source_side, cut.sink_side, cut.edge_ids.tolist(), cut.edges

    def of_flow(flow):
        cuts = [of_cut(flow.cut(side=side)) for side in ("source", "sink")]
        return flow.value, flow.edge_flows.tolist(), flow.paths(), cuts

    rng = random.Random(kind)
    graph = random_graph(rng, "small", directed=rng.random() < 0.5)
    model = Model(graph, *random_terminals(rng, graph))
    for _ in range(30):
        model.change(rng, CAPACITY_KINDS[kind])
        for snapshot, read in ((model.dynamic.flow(), of_flow), (model.dynamic.cut(), of_cut)):
            assert read(copier(snapshot)) == read(snapshot) == read(copier(snapshot))


class Named(pyflow.DynamicFlow):
    def __init__(self, name):
        super().__init__([(0, 1, 0.5)], 0, 1)
        self.name = name


@pytest.mark.parametrize("copier", COPIERS)
def test_a_copy_keeps_its_class_and_its_kind_of_number(copier):
    original = Named("grid")
    original.remove_edge(0)
    twin = copier(original)
    assert (type(twin), twin.name, twin.add_edge(0, 1, 2)) == (Named, "grid", 1)
    assert (repr(original.value), repr(twin.value)) == ("0.0", "2.0")


def restored(**changes):
    edges = [("s", "a", math.inf), ("a", "t", 2)]
    state = {"subclass": None, "graph": pyflow.Graph.from_edges(edges, directed=True)}
    state |= {"sources": [0], "sinks": [2], "edge_ids": [1, 3], "next_id": 5}
    return pyflow._restore(2, "DynamicFlow", state | changes)


def test_the_first_format_of_its_pickle_opens():
    dynamic = restored()
    assert dynamic.flow().edge_flows.tolist() == [0, 2, 0, 2, 0]
    assert (dynamic.add_edge("s", "t"), repr(dynamic.value)) == (5, "3")


@pytest.mark.parametrize("change", [{"edge_ids": [1]}, {"edge_ids": [1, 1]}, {"next_id": 3}])
def test_a_damaged_pickle_is_refused(change):
    with pytest.raises(pyflow.InputError, match="edge ids"):
        restored(**change)


def test_threads_take_turns():
    problem = FLOW_FAMILIES["mesh"].make(6000)
    dynamic = pyflow.DynamicFlow(problem.graph(), problem.source, problem.sink)
    original, values = dynamic.value, []

    def churn(seed):
        for u, v in np.random.default_rng(seed).integers(0, problem.n_nodes, (100, 2)).tolist():
            edge = dynamic.add_edge(u, v, 10**5)
            values.append(dynamic.value)
            dynamic.remove_edge(edge)

    threads = [threading.Thread(target=churn, args=(seed,)) for seed in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert len(values) == 400
    assert min(values) >= original == dynamic.value


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("from_source", [False, True])
def test_a_chain_of_infinite_edges_costs_the_same_an_edge(directed, from_source):
    def scans_for(length):
        ends = [(node, node + 1, 1) for node in range(length)]
        dynamic = pyflow.DynamicFlow(pyflow.Graph.from_edges(ends, directed=directed), 0, length)
        *edges, last = range(length) if from_source else reversed(range(length))
        for edge in edges:
            dynamic.set_capacity(edge, math.inf)
        scans = dynamic._kernel.counters()["arcs_scanned"]
        with pytest.raises(pyflow.UnboundedFlowError) as caught:
            dynamic.set_capacity(last, math.inf)
        assert (list(caught.value.path), dynamic.value) == (list(range(length + 1)), 1)
        return scans

    assert 0 < scans_for(2000) < 2 * 10 * scans_for(200)


def test_a_deep_copy_changes_on_its_own():
    original = pyflow.DynamicFlow([(0, 1, 3), (1, 2, 2)], 0, 2)
    variant = copy.deepcopy(original)
    variant.set_capacity(1, 1)
    assert (original.value, variant.value) == (2, 1)


@pytest.mark.parametrize("directed", [False, True])
def test_cuts_keep_their_own_time_however_late_they_are_read(directed):
    """Enough changes that the history starts again, with slots of nodes and edges reused."""
    rng = random.Random(directed)
    dynamic = pyflow.DynamicFlow(pyflow.Graph.from_edges([(0, 1, 1)], directed=directed), 0, 1)
    edges, taken = {0: (0, 1)}, []
    for step in range(600):
        if rng.random() < 0.1:
            dynamic.add_node(f"node {step}")
        elif rng.random() < 0.05 and len(dynamic.nodes) > 2:
            dynamic.remove_node(node := rng.choice(dynamic.nodes[2:]))
            edges = {id: ends for id, ends in edges.items() if node not in ends}
        elif rng.random() < 0.3 and edges:
            dynamic.remove_edge(id := rng.choice(list(edges)))
            del edges[id]
        else:
            ends = rng.choices(dynamic.nodes, k=2)
            edges[dynamic.add_edge(*ends, rng.choice([0, 1, 2, 5, 2**step // 2**500 + 0.5]))] = ends
        if step % 5 == 0:
            side = rng.choice(["source", "sink"])
            taken.append((dynamic.cut(side=side), dynamic.flow().cut(side=side)))
    for cut, expected in taken:
        for found in (cut, pickle.loads(pickle.dumps(cut))):
            assert (found.value, found.edges) == (expected.value, expected.edges)
            assert np.array_equal(found.mask, expected.mask)
            assert np.array_equal(found.edge_ids, expected.edge_ids)
            assert (found.sink_side, repr(found)) == (expected.sink_side, repr(expected))


def test_a_cut_after_a_small_change_scans_little():
    problem = FLOW_FAMILIES["segment-2d"].make(50_000)
    dynamic = pyflow.DynamicFlow(problem.graph(), problem.source, problem.sink)
    pixel = int(np.flatnonzero(~dynamic.cut().mask)[0])
    before = dynamic.flow().stats["arcs_scanned"]
    dynamic.add_edge(problem.source, pixel, 10**4)
    assert dynamic.cut().mask[pixel]
    assert dynamic.flow().stats["arcs_scanned"] - before < 2000


def test_many_capacities_change_together_or_not_at_all():
    edges = [("s", "a", math.inf), ("a", "t", 2), ("s", "t", 10**30)]
    dynamic = pyflow.DynamicFlow(edges, "s", "t")
    for ids, capacities, cause in (
        ([2, 1], [0.5, math.inf], "unbounded"),
        ([2, 1], [0.5, -1], "edge 1 has the negative"),
        ([2, 7], 1, "edge 7 is not"),
        ([2, 2], 1, "edge 2 is listed twice"),
        ([2, 1], [1], "1 capacities for 2"),
    ):
        with pytest.raises(pyflow.PyflowError, match=cause):
            dynamic.set_capacities(ids, capacities)
        assert list(map(dynamic.capacity, range(3))) == [math.inf, 2, 10**30]
        assert (dynamic.value, type(dynamic.capacity(1))) == (10**30 + 2, int)
    dynamic.set_capacities(np.array([1, 0, 2]), np.array([math.inf, 4, 0.5]))
    assert (dynamic.value, dynamic.capacity(2)) == (4.5, 0.5)
