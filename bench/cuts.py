"""Global cuts, node cuts, dense subgraphs and clusters, from arrays, beside LEMON and igraph."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

import pyflow

from . import lemon
from .datasets import graph_files, read_simple
from .generators import Instance, hard_trees, shapes
from .generators.instance import Array
from .options import add_repeats_argument, add_shared_arguments, chosen_peers
from .report import Report, lead
from .timing import measure_in_turns
from .tree import sweep_seconds
from .workloads import weighted_graphs


class _Question(NamedTuple):
    title: str
    ask: Callable[[pyflow.Graph], Any]
    graph: str
    make: Callable[[], Instance]
    peer: str | None = None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_shared_arguments(parser, ["lemon", "igraph"], cap=30)
    add_repeats_argument(parser)
    options, report = parser.parse_args(), Report()
    peers = [*chosen_peers(options, ["lemon", "igraph"], report), "our tree"]
    report.start(
        "From arrays to the answer. The lead is the peer's time over pyflow's.",
        ["call", "graph", "answer", "ms", "sweeps", "peer", "its ms", "lead"],
    )
    for title, ask, name, make, peer in _questions(options):
        if options.only and not any(word in f"{title} {name}" for word in options.only):
            continue
        instance = make()
        jobs = [partial(_ours, instance, ask)]
        jobs += [partial(_PEERS[peer], instance)] if peer in peers else []
        ours, *others = measure_in_turns(jobs, options.cap, options.repeats)
        units = 1e-3, sweep_seconds(instance)
        cells = [title, name, ours.answer]
        cells += [report.cell(name, "pyflow", ours, unit, options.cap) for unit in units]
        for theirs in others:
            report.compare(name, {"pyflow": ours.answer, peer: theirs.answer})
            cells += [peer, report.cell(name, peer, theirs, 1e-3, options.cap)]
            cells.append(lead(ours, [theirs], options.cap))
        report.row(cells + [""] * (8 - len(cells)))
    return report.finish()


def _questions(options: argparse.Namespace) -> Iterator[_Question]:
    files, scale = graph_files(options.data), options.scale
    title, makers = (
        "`global_min_cut`",
        weighted_graphs(options.data and options.data / "real", scale),
    )
    social = "soc-slashdot" if "soc-slashdot" in files else "scale-free"
    make_social = (
        partial(read_simple, files[social])
        if social in files
        else partial(shapes.scale_free, round(70_000 * scale))
    )
    if social in files:
        makers["30-core of soc-slashdot"] = lambda: _core(make_social(), 30)
    for name in ("wiki-Vote", "rome99"):
        if name in files:
            makers[f"{name}, directed"] = partial(_largest_strong_component, files[name])
    for name, make in makers.items():
        yield _Question(title, _global_cut, name, make, "lemon")
    regular = {name: hard_trees.SHAPES[name] for name in ("torus", "tube", "expander")}
    for name, sized in (hard_trees.HARD_TREES | regular).items():
        yield _Question(title, _global_cut, name, partial(sized, round(16_000 * scale)), "our tree")
    for n_nodes, peer in ((400, "igraph"), (100_000, None)):
        count = max(round(n_nodes * scale), 20)
        make = partial(_six_regular, count)
        yield _Question("`min_node_cut`", _node_cut, f"6-regular, {count:,} nodes", make, peer)
    yield _Question("`densest_subgraph`", _densest, social, make_social)
    for alpha in (0.001, 0.01, 0.03, 0.1, 0.3, 1):
        yield _Question(
            f"`cut_clustering`, {alpha}", partial(_clusters, alpha), social, make_social
        )


def _global_cut(graph: pyflow.Graph) -> Any:
    return pyflow.global_min_cut(graph).value


def _node_cut(graph: pyflow.Graph) -> Any:
    return pyflow.min_node_cut(graph).value


def _densest(graph: pyflow.Graph) -> Any:
    return pyflow.densest_subgraph(graph).density


def _clusters(alpha: float, graph: pyflow.Graph) -> int:
    return len(pyflow.cut_clustering(graph, alpha))


def _ours(instance: Instance, ask: Callable[[pyflow.Graph], Any]) -> Callable[[], Any]:
    return lambda: ask(instance.graph())


def _by_tree(instance: Instance) -> Callable[[], Any]:
    return lambda: pyflow.gomory_hu(instance.graph()).global_min_cut().value


def _by_igraph(instance: Instance) -> Callable[[], Any]:
    import igraph

    edges = np.column_stack([instance.tails, instance.heads]).astype(np.int64)
    return lambda: igraph.Graph(instance.n_nodes, edges).vertex_connectivity()


_PEERS: dict[str, Callable[[Instance], Any]] = {
    "lemon": lemon.global_cut,
    "igraph": _by_igraph,
    "our tree": _by_tree,
}


def _six_regular(n_nodes: int) -> Instance:
    """Three random cycles through all nodes, which share no edge."""
    for seed in range(10**6):
        cycles = np.random.default_rng(seed).permuted(np.tile(np.arange(n_nodes), (3, 1)), axis=1)
        graph = shapes.simple_graph(n_nodes, cycles, np.roll(cycles, 1, axis=1))
        if graph.n_edges == 3 * n_nodes:
            break
    return graph


def _induced(graph: Instance, is_inside: Array) -> Instance:
    number, kept = np.cumsum(is_inside) - 1, is_inside[graph.tails] & is_inside[graph.heads]
    edges = number[graph.tails[kept]], number[graph.heads[kept]], graph.capacity_array[kept]
    return Instance(int(is_inside.sum()), *edges, graph.directed)


def _core(graph: Instance, k: int) -> Instance:
    while graph.degrees().min() < k:
        graph = _induced(graph, graph.degrees() >= k)
    return replace(graph, capacities=None)


def _largest_strong_component(path: Any) -> Instance:
    from scipy.sparse import csgraph, csr_array

    graph = pyflow.read_graph(path, directed=True)
    ones = csr_array((np.ones(graph.n_edges), (graph.tails, graph.heads)), (graph.n_nodes,) * 2)
    component = csgraph.connected_components(ones, connection="strong")[1]
    whole = Instance(graph.n_nodes, graph.tails, graph.heads, graph.capacities, True)
    return _induced(whole, component == np.bincount(component).argmax())
