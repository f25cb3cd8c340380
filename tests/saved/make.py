"""Saves an object of each kind, with its answers: ``python make.py FOLDER``.

Run it once with each release that changes a saved format. It uses public names only.
"""

import bz2
import io
import math
import pickle
import random
import sys
import tempfile
from pathlib import Path

import numpy as np

import pyflow


def answers(saved):
    """All that a caller can learn from an object, as built-in values."""
    if isinstance(saved, pyflow.Graph):
        arrays = saved.tails, saved.heads, saved.capacities
        facts = list(saved.nodes), saved.directed, saved.source, saved.sink
        extras = (getattr(saved, name, None) for name in ("costs", "lower", "supplies"))
        arrays += tuple(array for array in extras if array is not None)
        return [*facts, *map(listed, arrays), repr(saved)]
    if isinstance(saved, pyflow.Cut):
        sets = [sorted(it, key=repr) for it in (saved.source_side, saved.sink_side, saved.nodes)]
        arrays = saved.mask, saved.edge_ids
        return [repr(saved.value), *sets, *map(listed, arrays), saved.edges, repr(saved)]
    if isinstance(saved, pyflow.Flow):
        cuts = [answers(saved.cut(side=side)) for side in ("source", "sink")]
        return [listed(saved.edge_flows), repr(saved.paths()), *cuts, saved.stats, repr(saved)]
    if isinstance(saved, pyflow.CutTree):
        first, *others = saved.nodes
        cuts = [answers(saved.min_cut(first, other)) for other in others[:3]]
        classes = [sorted(nodes, key=repr) for nodes in saved.components(2)]
        return [listed(saved.parent), listed(saved.weight), repr(saved.edges()), cuts, classes]
    if isinstance(saved, pyflow.DynamicFlow):
        return [repr(saved.value), saved.nodes, answers(saved.cut())]
    if hasattr(saved, "unmet"):
        arrays = saved.edge_flows, saved.potentials, saved.unmet
        return [*map(listed, arrays), repr(saved.paths()), saved.stats, repr(saved)]
    if hasattr(saved, "row_potentials"):
        arrays = saved.rows, saved.columns, saved.amounts
        return [*map(listed, (*arrays, saved.row_potentials, saved.column_potentials)), repr(saved)]
    if hasattr(saved, "density"):
        return [repr(saved.density), listed(saved.mask), sorted(saved.nodes, key=repr)]
    return [type(saved).__name__, str(saved), getattr(saved, "path", None)]


def listed(array):
    return str(array.dtype), repr(array.tolist())


def graphs():
    rng = random.Random(1)
    draws = {
        "unit": None,
        "small": lambda: rng.randrange(9),
        "int64": lambda: rng.randrange(2**63),
        "floats": lambda: rng.random(),
        "wide": lambda: rng.random() * 2.0 ** rng.randrange(-900, 900),
        "inf": lambda: rng.choice([1, 2, 5, 7, 9, math.inf]),
        "mixed": lambda: rng.choice([0.1, 2**62 + 1, 0.75]),
    }
    nodes = [list(range(9)), [3 * i for i in range(9)], [*"abcdefg", (1, 2), None]]
    for number, (name, draw) in enumerate(draws.items()):
        labels = nodes[number % 3]
        for directed in (False, True):
            pairs = [rng.choices(labels[1:-1], k=2) for _ in range(22)]
            edges = [(u, v, draw()) if draw else (u, v) for u, v in pairs]
            amount = (4,) if name == "inf" else edges[0][2:]  # The flow is never unbounded.
            edges += [(labels[0], end, *amount) for end in labels[1:4]]
            edges += [(end, labels[-1], *edges[at][2:]) for at, end in enumerate(labels[4:8])]
            graph = pyflow.Graph.from_edges(edges, nodes=labels, directed=directed)
            yield f"{name}, {'directed' if directed else 'undirected'}", graph


def results(graph):
    source, sink = graph.nodes[0], graph.nodes[-1]
    yield "graph", graph
    for method in ("auto", "push_relabel", "overlay"):
        yield f"flow by {method}", pyflow.max_flow(graph, source, sink, method=method)
    used = pyflow.max_flow(graph, [source], [sink, graph.nodes[-2]], method="push_relabel")
    answers(used)
    yield "used flow", used
    yield "cut", pyflow.min_cut(graph, source, sink, side="sink")
    limits = {graph.nodes[2]: 1, graph.nodes[5]: 0.5, sink: 8.0}
    limited = pyflow.max_flow(graph, source, sink, node_capacities=limits)
    yield "flow with node capacities", limited
    yield "cut with node capacities", limited.cut()
    dynamic = pyflow.DynamicFlow(graph, source, sink)
    dynamic.set_capacity(23, 1)
    dynamic.remove_edge(3)
    dynamic.add_node("new")
    dynamic.add_edge(source, "new", 3)
    dynamic.add_edge("new", sink, 2)
    yield "snapshot", dynamic.flow()
    yield "cut of a snapshot", dynamic.cut()
    if not graph.directed:
        tree = pyflow.gomory_hu(graph)
        yield "tree", tree
        yield "cut of a tree", tree.min_cut(source, sink)
    if hasattr(pyflow, "InputWarning"):
        yield "dynamic flow", dynamic


def whole_graph_results():
    graph = dict(graphs())["floats, undirected"]
    yield "global cut", pyflow.global_min_cut(graph)
    yield "node cut", pyflow.min_node_cut(graph)
    yield "dense subgraph", pyflow.densest_subgraph(graph)
    yield "choice", pyflow.graph_cut(graph, np.arange(9) - 4.5)
    yield "cut of an image", pyflow.image_cut([[5, -1, 5, -9], [5, 5, -9, -9]], 2)


def priced_graph():
    text = f"p min 3 2\nn 1 4\nn 3 -4\na 1 2 0.5 9 -{10**30}\na 2 3 0 3 0.1\n"
    return pyflow.read_graph(io.StringIO(text))


def objects():
    for graph_name, graph in graphs():
        yield from ((f"{name}: {graph_name}", result) for name, result in results(graph))
    with tempfile.TemporaryDirectory() as folder:
        pyflow.write_graph([(0, 1), (1, 2)], Path(folder, "a.max"), source=[0, 1], sink=2)
        yield "graph with terminals", pyflow.read_graph(Path(folder, "a.max"))
    big = pyflow.max_flow([(0, 1, 10**18), (1, 2, 10**18)], 0, 2, node_capacities={1: 8.0})
    yield "flow in an unusual unit", big
    if hasattr(pyflow, "image_cut"):
        yield from whole_graph_results()
    if hasattr(pyflow, "transport"):
        yield "graph with costs", priced_graph()
        yield "cheapest flow", pyflow.min_cost_flow(priced_graph(), partial=True)
        yield "plan", pyflow.transport([[0.5, 1], [2, 4]])
        yield "infeasible", pyflow.InfeasibleError("node 1 is short", [1], 2)
    yield "empty graph", pyflow.Graph.from_arrays(np.empty(0, int), np.empty(0, int))
    yield "error", pyflow.NotFoundError("node 1 is not in the graph")
    yield "unbounded", pyflow.UnboundedFlowError(["s", "t"])


def main(folder):
    saved = {}
    for number, (name, item) in enumerate(objects()):
        saved[name] = pickle.dumps(item, 2 + number % 4), answers(item)
    graph = dict(graphs())["mixed, undirected"]
    pyflow.write_graph(graph, folder / "graph.npz", source=graph.nodes[0], sink=graph.nodes[1])
    pyflow.gomory_hu(graph).save(folder / "cuts.tree")
    files = {
        "graph.npz": answers(pyflow.read_graph(folder / "graph.npz")),
        "cuts.tree": answers(pyflow.CutTree.load(folder / "cuts.tree")),
    }
    if hasattr(pyflow, "transport"):
        pyflow.write_graph(priced_graph(), folder / "costs.npz")
        files["costs.npz"] = answers(pyflow.read_graph(folder / "costs.npz"))
    (folder / "objects.bz2").write_bytes(bz2.compress(pickle.dumps((saved, files), 4)))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
