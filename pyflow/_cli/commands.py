"""Each command but `info`: from arguments, through the library, to a `Report`."""

from __future__ import annotations

import importlib.util
import math
import sys
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from .._base.digits import in_full
from .._base.plural import counted
from .._base.spelling import listed, spelled
from .._base.types import Array, Number
from .._costs import CostFlow, min_cost_flow
from .._cuts import global_min_cut
from .._flows import Cut, Flow, max_flow, view_of
from .._graph import Graph, capacities_of, find_terminals, labels_of
from .._output import write_flow
from .._pictures import plot_cut, save_picture
from .._trees import data_of, gomory_hu
from .files import (
    read_amounts_file,
    read_graph_file,
    read_positions_file,
    read_tree_file,
    source_of,
)
from .messages import UsageError, say
from .nodes import NodeFinder, read_pairs
from .output import Report, Table, text_table


def flow(args: Namespace) -> Report:
    graph, _ = read_graph_file(args)
    sources, sinks = _terminals(args, graph)
    positions = read_positions_file(args, graph)
    result = _max_flow(args, graph, sources, sinks)
    if args.solution is not None:
        write_flow(result, args.solution)
    _draw(args.plot, lambda ax: result.plot(ax, positions=positions))
    ids, table = _flow_table(graph, result)

    def text() -> Iterator[str]:
        yield f"Maximum flow from {listed(sources)} to {listed(sinks)}: {in_full(result.value)}"
        yield _about(graph)
        if len(ids):
            yield f"Flow runs on {counted(len(ids), 'edge')}."
            yield from _edges_for_people(table, "flow")

    fields = {"value": result.value, "sources": sources, "sinks": sinks}
    return Report(text, lambda: fields, table, "edges", graph.directed)


def cut(args: Namespace) -> Report:
    graph, _ = read_graph_file(args)
    is_global = not any(
        [args.source, args.sink, named_nodes(graph.source), named_nodes(graph.sink)]
    )
    if is_global:
        _refuse_options_of_flows(args)
    sources, sinks = ([], []) if is_global else _terminals(args, graph)
    positions = read_positions_file(args, graph)
    if is_global:
        result, terminals = global_min_cut(graph), None
    else:
        result = _max_flow(args, graph, sources, sinks).cut(side=args.side or "source")
        terminals = find_terminals(labels_of(graph), sources, sinks)
    _draw(args.plot, lambda ax: plot_cut(view_of(result), ax, positions, terminals=terminals))
    cut_nodes = labels_of(graph).take(view_of(result).nodes) if result.nodes else []
    table: Table = {
        "edge": result.edge_ids.tolist(),
        "from": [near for near, _ in result.edges],
        "to": [far for _, far in result.edges],
        "capacity": _capacities(graph, result.edge_ids),
    }

    def text() -> Iterator[str]:
        value = in_full(result.value)
        if is_global:
            yield f"Global minimum cut: {value}"
        else:
            yield f"Minimum cut between {listed(sources)} and {listed(sinks)}: {value}"
        yield _about(graph)
        yield _about_sides(graph, result, is_global)
        if cut_nodes:
            yield f"It also takes the capacity of {listed(cut_nodes)}."
        yield from _edges_for_people(table, "capacity")

    def fields() -> dict[str, Any]:
        return {
            "value": result.value,
            "sources": sources,
            "sinks": sinks,
            "source_side": labels_of(graph).take(np.flatnonzero(result.mask)),
            "sink_side": labels_of(graph).take(np.flatnonzero(~result.mask)),
            **({} if args.node_capacities is None else {"nodes": cut_nodes}),
        }

    return Report(text, fields, table, "edges", graph.directed)


def mincost(args: Namespace) -> Report:
    graph, _ = read_graph_file(args)
    supplies = read_amounts_file(args, args.supplies, graph)
    if graph.costs is None and graph.n_edges:
        raise UsageError("the file has no column 'cost'; pass --cost COLUMN")
    if (
        supplies is None
        and graph.supplies is None
        and graph.lower is None
        and not (graph.costs is not None and (graph.costs < 0).any())
    ):
        raise UsageError("the file has no supplies; pass --supplies FILE")
    positions = read_positions_file(args, graph)
    result = min_cost_flow(graph, supplies, partial=args.partial, method=args.method)
    if args.solution is not None:
        write_flow(result, args.solution)
    _draw(args.plot, lambda ax: result.plot(ax, positions=positions))
    ids, table = _flow_table(graph, result)
    table["cost"] = [] if graph.costs is None else graph.costs[ids].tolist()
    short = np.flatnonzero(result.unmet)
    unmet = {
        "node": labels_of(graph).take(short),
        "unmet": exact_numbers(result.unmet[short], isinstance(result.value, int)),
    }

    def text() -> Iterator[str]:
        yield f"Cheapest flow: {in_full(result.value)} shipped, at a cost of {in_full(result.cost)}"
        yield _about(graph)
        if len(ids):
            yield f"Flow runs on {counted(len(ids), 'edge')}."
            yield from _edges_for_people(table, "flow")
        if len(short):
            yield from ("", f"Supply or demand is left at {counted(len(short), 'node')}.", "")
            yield from text_table(dict(unmet))

    fields = {
        "cost": result.cost,
        "value": result.value,
        "unmet": list(zip(*unmet.values(), strict=True)),
    }
    return Report(text, lambda: fields, table, "edges", graph.directed)


def _flow_table(graph: Graph, result: Flow | CostFlow) -> tuple[Array, Table]:
    """The edges that have flow, each pointing along it."""
    ids = np.flatnonzero(result.edge_flows)
    amounts = result.edge_flows[ids]
    tails, heads = graph.tails[ids], graph.heads[ids]
    return ids, {
        "edge": ids.tolist(),
        "from": labels_of(graph).take(np.where(amounts > 0, tails, heads)),
        "to": labels_of(graph).take(np.where(amounts > 0, heads, tails)),
        "flow": exact_numbers(abs(amounts), isinstance(result.value, int)),
        "capacity": _capacities(graph, ids),
    }


def tree(args: Namespace) -> Report:
    graph, _ = read_graph_file(args)
    is_watched = sys.stderr is not None and sys.stderr.isatty()
    has_bar = is_watched and importlib.util.find_spec("tqdm") is not None
    result = gomory_hu(graph, method=args.method, threads=args.threads, progress=has_bar)
    if args.save is not None:
        result.save(args.save)
    _draw(args.plot, result.plot)
    lower = np.flatnonzero(result.parent >= 0)
    weights = exact_numbers(result.weight[lower], capacities_of(graph).integral)
    table: Table = {
        "from": labels_of(graph).take(lower),
        "to": labels_of(graph).take(result.parent[lower]),
        "weight": weights,
    }

    def text() -> Iterator[str]:
        span = ""
        if weights:
            span = f": minimum cuts from {in_full(min(weights))} to {in_full(max(weights))}"
        yield f"Cut tree of {counted(graph.n_nodes, 'node')}{span}"
        yield _about(graph)
        if args.save is not None:
            yield f"The tree is saved in {args.save}."
        else:
            yield from _edges_for_people(table, "weight")

    return Report(text, lambda: {"nodes": list(graph.nodes)}, table, "edges")


def query(args: Namespace) -> Report:
    if bool(args.nodes) == (args.pairs is not None):
        raise UsageError("give either pairs of nodes or --pairs FILE")
    if len(args.nodes) % 2:
        raise UsageError(f"nodes come in pairs, but {args.nodes[-1]!r} has no partner")
    saved = read_tree_file(args.file)
    finder = NodeFinder(labels_of(data_of(saved).graph))
    if args.pairs is not None:
        pairs = read_pairs(source_of(args.pairs), args.encoding, finder)
    else:
        nodes = list(map(finder.find, args.nodes))
        pairs = list(zip(nodes[::2], nodes[1::2], strict=True))
    table: Table = {
        "from": [one for one, _ in pairs],
        "to": [other for _, other in pairs],
        "value": exact_numbers(saved.min_cut_values(pairs), data_of(saved).integral),
    }
    return Report(lambda: text_table(table, is_whole=True), dict, table, "pairs")


def exact_numbers(values: Array, integral: bool) -> list[Number]:
    """Python numbers. Integers that share an array with inf are stored as floats."""
    numbers: list[Number] = values.tolist()
    if integral and values.dtype.kind != "i":
        return [number if abs(number) == math.inf else int(number) for number in numbers]
    return numbers


def _max_flow(args: Namespace, graph: Graph, sources: list[Any], sinks: list[Any]) -> Flow:
    limits = read_amounts_file(args, args.node_capacities, graph)
    return max_flow(graph, sources, sinks, method=args.method, node_capacities=limits)


def _capacities(graph: Graph, ids: Array) -> list[Number]:
    return exact_numbers(graph.capacities[ids], capacities_of(graph).integral)


def _terminals(args: Namespace, graph: Graph) -> tuple[list[Any], list[Any]]:
    finder = NodeFinder(labels_of(graph))
    sources, sinks = (
        list(dict.fromkeys(map(finder.find, words))) if words else named_nodes(named)
        for words, named in ((args.source, graph.source), (args.sink, graph.sink))
    )
    if missing := [name for name, nodes in (("source", sources), ("sink", sinks)) if not nodes]:
        flags = " and ".join(f"--{name} NODE" for name in missing)
        some = ", ".join(map(spelled, labels_of(graph).take(np.arange(min(graph.n_nodes, 3)))))
        raise UsageError(
            f"the file names no {' or '.join(missing)}; pass {flags} (its nodes include {some})"
        )
    return sources, sinks


def _refuse_options_of_flows(args: Namespace) -> None:
    flags = {"--side": args.side, "--node-capacities": args.node_capacities}
    for flag, is_given in (flags | {"--method": args.method != "auto"}).items():
        if is_given:
            raise UsageError(
                f"{flag} needs a source and a sink; pass --source NODE and --sink NODE, "
                f"or drop {flag} for the global minimum cut"
            )


def named_nodes(named: Any) -> list[Any]:
    """`Graph.source` or `Graph.sink`, always as a list."""
    return named if isinstance(named, list) else [] if named is None else [named]


def _about(graph: Graph) -> str:
    """What the answer rests on, so that a wrong direction or missing capacities are noticed."""
    edges = counted(graph.n_edges, "directed edge" if graph.directed else "undirected edge")
    unit = " of capacity 1" if capacities_of(graph).is_unit else ""
    return f"The graph has {counted(graph.n_nodes, 'node')} and {edges}{unit}."


def _about_sides(graph: Graph, result: Cut, is_global: bool) -> str:
    """A global cut has no terminals to know its sides by, so the smaller one is listed."""
    n_near = int(result.mask.sum())
    edges, n_far = counted(len(result.edges), "edge"), graph.n_nodes - n_near
    if not is_global:
        return (
            f"The cut has {edges}, with {counted(n_near, 'node')} on the source's side and "
            f"{n_far:,} on the sink's."
        )
    smaller = labels_of(graph).take(np.flatnonzero(result.mask == (n_near <= n_far)))
    sides = f"from {counted(n_near, 'node')} to the other {n_far:,}"
    if not graph.directed:
        sides = f"between {counted(n_near, 'node')} and the other {n_far:,}"
    return f"The cut has {edges} {sides}. The smaller side holds {listed(smaller)}."


def _edges_for_people(table: Table, amount: str) -> Iterator[str]:
    """The largest first, and without ids."""
    order = sorted(range(len(table[amount])), key=table[amount].__getitem__, reverse=True)
    if order:
        yield ""
        yield from text_table(
            {name: [cells[at] for at in order] for name, cells in table.items() if name != "edge"}
        )


def _draw(path: str | None, plot: Callable[[Any], object]) -> None:
    if path is None:
        return
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        save_picture(plot, path)
    if caught:  # Typically one for each letter that the font lacks.
        say(f"warning: {path}: {caught[0].message}")
