"""What embedding needs: threads, fork, interruption, failed allocation, no leaks."""

import contextlib
import gc
import itertools
import os
import random
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import pyflow
from bench.generators import FLOW_FAMILIES, networks, shapes
from bench.generators.hard_trees import lattice
from pyflow._engine.widths import load_kernels

from ..certificates import check_against_reference, check_cut_tree, check_flow, edges_of
from ..random_graphs import random_graph

pytestmark = pytest.mark.usefixtures("large_kernels")

ALL_METHODS = ["auto", *pyflow.METHODS]
needs_timers = pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")


@contextlib.contextmanager
def signal_after(seconds, handler=signal.default_int_handler):
    """The default handler is that of Ctrl-C."""
    previous = signal.signal(signal.SIGALRM, handler)
    signal.setitimer(signal.ITIMER_REAL, seconds)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


@pytest.fixture(scope="module")
def endless():
    """Many copies of the AK network side by side, on which every method needs a long time."""
    one, n_copies = networks.ak(3000), 64
    source, sink = n_copies * one.n_nodes, n_copies * one.n_nodes + 1

    def copies(ends):
        shifted = ends + one.n_nodes * np.arange(n_copies)[:, None]
        return np.select([ends == one.source, ends == one.sink], [source, sink], shifted).ravel()

    edges = copies(one.tails), copies(one.heads), np.tile(one.capacities, n_copies)
    graph = pyflow.Graph.from_arrays(*edges, directed=True)
    pyflow.max_flow(graph, 0, 1, method="overlay")
    return graph, source, sink


@needs_timers
@pytest.mark.parametrize("method", ALL_METHODS)
def test_ctrl_c_stops_every_solver_and_leaves_the_graph_usable(endless, method):
    graph = endless[0]
    with signal_after(0.1), pytest.raises(KeyboardInterrupt):
        pyflow.max_flow(*endless, method=method)
    assert pyflow.max_flow(graph, 0, 1).value == 3001


@needs_timers
@pytest.mark.parametrize("threads", [1, 3])
def test_ctrl_c_stops_batches_and_trees_with_their_threads(endless, threads):
    graph, source, sink = endless
    grid, before = shapes.grid(700).weighted().graph(), threading.active_count()
    for work in (
        lambda: pyflow.max_flow_values(graph, [(0, 1)] * 3 + [(source, sink)] * 9, threads=threads),
        lambda: pyflow.gomory_hu(grid, threads=threads),
        lambda: pyflow.gomory_hu(grid, method="push_relabel"),
    ):
        with signal_after(0.4), pytest.raises(KeyboardInterrupt):
            work()
        assert threading.active_count() == before


@needs_timers
@pytest.mark.parametrize("threads", [1, 3])
def test_ctrl_c_stops_an_image_with_its_threads(threads):
    gains, before = (
        np.random.default_rng(1).integers(-99, 100, (128,) * 3),
        threading.active_count(),
    )
    with signal_after(0.1), pytest.raises(KeyboardInterrupt):
        pyflow.image_cut(gains, 500, threads=threads)
    assert threading.active_count() == before


@needs_timers
@pytest.mark.parametrize("ask", [pyflow.global_min_cut, pyflow.min_node_cut])
def test_ctrl_c_stops_a_question_of_the_whole_graph(ask):
    torus = lattice(1000, 1000, wraps=True).graph()
    with signal_after(0.15), pytest.raises(KeyboardInterrupt):
        ask(torus)


@needs_timers
def test_a_dynamic_flow_is_right_after_ctrl_c_and_refuses_a_signal_handler():
    problem = FLOW_FAMILIES["level-long"].make(150_000)
    graph = problem.graph()
    at_source = np.flatnonzero(graph.tails == problem.source).tolist()
    dynamic = pyflow.DynamicFlow(graph, problem.source, problem.sink)
    for edge in range(graph.n_edges):
        dynamic.set_capacity(edge, 0)
    assert dynamic.value == 0
    for edge, capacity in enumerate(graph.capacities.tolist()):
        dynamic.set_capacity(edge, capacity)

    def meddle(*_):
        with pytest.raises(pyflow.InputError, match="being repaired"):
            dynamic.remove_edge(at_source[0])
        raise KeyboardInterrupt

    with signal_after(0.02, meddle), pytest.raises(KeyboardInterrupt):
        dynamic.flow()
    assert dynamic.value == pyflow.max_flow(graph, problem.source, problem.sink).value


@needs_timers
def test_kernels_release_the_gil(endless):
    """Another thread gets to do its work, and then stops the solver."""
    n_wakings, stop = [0], threading.Event()

    def wake_often():
        while not stop.wait(0.001) and n_wakings[0] < 300:
            n_wakings[0] += 1
        signal.setitimer(signal.ITIMER_REAL, 0.001)

    with signal_after(60):
        waker = threading.Thread(target=wake_often)
        waker.start()
        with pytest.raises(KeyboardInterrupt):
            pyflow.max_flow(*endless, method="dinitz")
        stop.set()
        waker.join()
        signal.setitimer(signal.ITIMER_REAL, 0)
    assert n_wakings[0] == 300


def test_many_threads_on_one_new_graph():
    problem = shapes.nearest_neighbours(600).weighted()
    expected = pyflow.gomory_hu(problem.graph())
    graph, barrier = problem.graph(), threading.Barrier(len(ALL_METHODS))

    def work(method):
        barrier.wait()
        for sink in range(1, 12):
            flow = pyflow.max_flow(graph, 0, sink, method=method)
            assert flow.value == expected.min_cut_value(0, sink)
        check_flow(graph, 0, sink, flow)
        return pyflow.gomory_hu(graph).edges()

    with ThreadPoolExecutor(len(ALL_METHODS)) as pool:
        assert all(edges == expected.edges() for edges in pool.map(work, ALL_METHODS))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_child_forked_amid_threads_can_use_threads():
    script = """
import os, signal, threading, numpy as np, pyflow
graph = pyflow.Graph.from_arrays(*np.random.default_rng(1).integers(0, 9000, (2, 50_000)))
def work():
    tree = pyflow.gomory_hu(graph, threads=3)
    values = pyflow.max_flow_values(graph, [(0, 1)] * 300, method="dinitz", threads=3)
    return tree.weight.sum(), values.sum()
expected = work()
busy = threading.Thread(target=work)
busy.start()
if os.fork() == 0:
    signal.alarm(120)
    os._exit(0 if work() == expected else 1)
busy.join()
assert os.wait()[1] == 0
"""
    subprocess.run([sys.executable, "-W", "ignore", "-c", script], check=True)


def test_import_loads_nothing_heavy():
    script = "import sys, pyflow; pyflow.gomory_hu([(0, 1)]); print(*sys.modules, *dir(pyflow))"
    loaded = subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)
    names = set(loaded.stdout.decode().split())
    heavy = {"scipy.sparse", "networkx", "igraph", "pandas", "matplotlib", "tqdm", "dask"}
    own = {
        "_input.files",
        "_input.formats",
        "_pictures",
        "_output",
        "_old_pickles",
        "_trees.tree_file",
    }
    assert {"numpy", "pyflow._trees", *pyflow.__all__} <= names
    assert not names & (heavy | {f"pyflow.{name}" for name in own})


@pytest.mark.parametrize("method", ALL_METHODS)
def test_timestamps_wrap_around(method):
    modules = [load_kernels(family, "int32") for family in ("flows", "tree")]
    rng = random.Random(1)
    try:
        for steps_left in range(0, 130, 7):
            for module in modules:
                module.set_first_timestamp(2**32 - 1 - steps_left)
            graph = random_graph(rng, "wide", directed=False)
            for _ in range(4):
                source, sink = rng.sample(graph.nodes, 2)
                flow = pyflow.max_flow(graph, source, sink, method=method)
                check_against_reference(graph, source, sink, flow)
            tree = pyflow.gomory_hu(graph, method=method)
            check_cut_tree(graph, tree)
            assert method != "auto" or flow.stats["method"] == "dinitz_bidirectional"
            assert method != "auto" or tree.stats["method"] == "certified_sinks"
    finally:
        for module in modules:
            module.set_first_timestamp(1)


@pytest.mark.parametrize("dtype", [np.int32, np.int64, ">i8", np.float64])
def test_input_arrays_may_be_strided_read_only_or_changed_later(dtype):
    table = np.array([[0, 1, 5], [9, 9, 9], [1, 2, 3], [9, 9, 9]], dtype)
    columns = [table[::2, at] for at in range(3)]
    for column in columns:
        column.flags.writeable = False
    graph = pyflow.Graph.from_arrays(*columns)
    table[:] = 10**6
    assert edges_of(graph) == [(0, 1, 5), (1, 2, 3)]
    assert pyflow.gomory_hu(graph).min_cut_value(0, 2) == pyflow.max_flow(graph, 0, 2).value == 3


def everything(graph, method):
    flow = pyflow.max_flow(graph, 0, 20, method=method)
    tree = pyflow.gomory_hu(graph, method=method)
    dynamic = pyflow.DynamicFlow(graph, 0, 20)
    dynamic.add_edge(0, 20, 0.5)
    return (
        flow.edge_flows.tolist(),
        flow.cut().edges,
        tree.min_cut(0, 20).edges,
        dynamic.cut().edges,
    )


@pytest.mark.parametrize("method", ALL_METHODS)
def test_any_allocation_may_fail(method, monkeypatch):
    """Kernels take all their memory from NumPy, so each allocation can be made to fail in turn."""
    problem = shapes.ring_of_cliques(5, 5).weighted()
    expected, countdown = everything(problem.graph(), method), [-1]

    def failing(allocate):
        def allocate_or_fail(*args, **kwargs):
            countdown[0] -= 1
            if countdown[0] == -1:
                raise MemoryError
            return allocate(*args, **kwargs)

        return allocate_or_fail

    for name in ("empty", "zeros", "full", "ones"):
        monkeypatch.setattr(np, name, failing(getattr(np, name)))
    for n_successes in itertools.count(0, 1 if method == "auto" else 3):
        graph = problem.graph()
        countdown[0] = n_successes
        with contextlib.suppress(MemoryError):
            assert everything(graph, method) == expected
            assert countdown[0] >= 0, "a failure was swallowed"
            break
        assert pyflow.max_flow(graph, 0, 20, method=method).edge_flows.tolist() == expected[0]
    assert n_successes > (300 if method == "auto" else 100)  # The small kernel has few.


@pytest.mark.skipif(not sys.getallocatedblocks(), reason="needs Python's own allocator")
@pytest.mark.slow
def test_no_leak_over_100_000_calls():
    """Kernels hold memory only through Python objects, so counting those finds any leak."""
    problem = shapes.ring_of_cliques(5, 5).weighted()
    graph = problem.graph()

    def calls(count):
        for step in range(count):
            pyflow.max_flow(graph, 0, 1, method=ALL_METHODS[step % 6])
            if step % 2000 == 0:
                everything(problem.graph(), ALL_METHODS[step // 2000 % len(ALL_METHODS)])
        gc.collect()
        return sys.getallocatedblocks()

    warm = calls(22_000)
    assert calls(100_000) - warm < 200
