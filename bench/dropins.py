"""The SciPy drop-in beside SciPy, and the networkx backend's cut tree beside igraph's."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

import pyflow

from .datasets import graph_files, read_simple
from .generators import FLOW_FAMILIES, REALISTIC, Instance
from .options import add_repeats_argument, add_shared_arguments, chosen_graphs, chosen_peers
from .peers import LIBRARIES, TREE_PEERS, _arcs, _networkx_builder
from .report import Report, lead
from .timing import UnsuitedError, measure

_PEERS = ("scipy", "igraph")
#: The share of each family's full size at which SciPy takes a few seconds at most.
_SHARES = {"rmf-long": 0.2, "rmf-wide": 0.2, "level-long": 0.2, "level-wide": 0.2, "ak": 0.15}
_DEFAULT_SHARE = 0.25


def _parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add_shared_arguments(parser, _PEERS, cap=60)
    add_repeats_argument(parser)
    return parser.parse_args()


def main() -> int:
    options = _parse_options()
    report = Report()
    peers = chosen_peers(options, _PEERS, report)
    makers: dict[str, Callable[[], Instance]] = {
        name: partial(family, options.scale * _SHARES.get(name, _DEFAULT_SHARE))
        for name, family in FLOW_FAMILIES.items()
    }
    if path := graph_files(options.data).get("ca-GrQc"):
        makers["ca-GrQc"] = partial(read_simple, path)
    else:
        makers["tree"] = partial(REALISTIC["scale-free"], options.scale * 0.03)
    has_flow_table = False
    for name, instance in chosen_graphs(options, makers, report):
        if name not in FLOW_FAMILIES:
            print(end="\n" * has_flow_table)
            _tree_table(name, instance, "igraph" in peers, options, report)
            continue
        if not has_flow_table:
            has_flow_table = True
            report.start(
                "Milliseconds for `maximum_flow` on a CSR matrix. SciPy always builds `.flow`; "
                "pyflow builds it when it is read. A lead is SciPy's time over pyflow's.",
                ["family", "nodes", "edges", "pyflow", "with `.flow`", "SciPy", "lead", "with it"],
            )
        _flow_row(name, instance, "scipy" in peers, options, report)
    return report.finish()


def _flow_row(
    name: str, instance: Instance, with_peer: bool, options: argparse.Namespace, report: Report
) -> None:
    jobs = {
        "pyflow": partial(_maximum_flow, instance, ours=True, reads_flow=False),
        "pyflow with .flow": partial(_maximum_flow, instance, ours=True, reads_flow=True),
    }
    if with_peer:
        jobs["SciPy"] = partial(_maximum_flow, instance, ours=False, reads_flow=True)
    timings = {title: measure(job, options.cap, options.repeats) for title, job in jobs.items()}
    cells = [report.cell(name, *column, 1e-3, options.cap) for column in timings.items()]
    value_only, with_flow, *theirs = timings.values()
    leads = [lead(ours, theirs, options.cap) for ours in (value_only, with_flow)]
    report.row([name, instance.n_nodes, instance.n_edges, *(*cells, "")[:3], *leads])
    report.compare(name, {title: timing.answer for title, timing in timings.items()})


def _maximum_flow(instance: Instance, *, ours: bool, reads_flow: bool) -> Callable[[], int]:
    from scipy.sparse import csgraph, csr_array

    tails, heads, capacities = _arcs(instance)
    matrix = csr_array((capacities, (tails, heads)), (instance.n_nodes, instance.n_nodes))
    if matrix.max() < 2**30:
        matrix = matrix.astype(np.int32)
    elif not ours:
        raise UnsuitedError("residual capacities can exceed 32 bits")
    solve = pyflow.scipy.maximum_flow if ours else csgraph.maximum_flow
    solve(csr_array([[0, 1], [0, 0]]), 0, 1)  # Loads the compiled modules.
    source = instance.source

    def value() -> int:
        result = solve(matrix, source, instance.sink)
        if not reads_flow:
            return int(result.flow_value)
        start, end = result.flow.indptr[[source, source + 1]]
        return int(result.flow.data[start:end].sum())

    return value


def _tree_table(
    name: str, instance: Instance, with_peer: bool, options: argparse.Namespace, report: Report
) -> None:
    report.start(
        'Milliseconds for `nx.gomory_hu_tree(G, backend="pyflow")`, from a networkx graph with no '
        "cached conversion to a networkx tree, and for one run of igraph's `gomory_hu_tree`.",
        ["graph", "nodes", "edges", "pyflow", "igraph", "lead"],
    )
    timings = {"pyflow": measure(partial(_backend_tree, instance), options.cap, options.repeats)}
    if with_peer:
        timings["igraph"] = measure(partial(TREE_PEERS["igraph"], instance), options.cap, 1)
    cells = [report.cell(name, *column, 1e-3, options.cap) for column in timings.items()]
    ours, *theirs = timings.values()
    ratio = lead(ours, theirs, options.cap)
    report.row([name, instance.n_nodes, instance.n_edges, *(*cells, "")[:2], ratio])
    weights = {"igraph": theirs[0].answer} if theirs else {}
    if ours.answer is not None:
        report.versions["networkx"] = LIBRARIES["networkx"].version()
        weights["pyflow"] = [weight for _, _, weight in ours.answer.edges(data="weight")]
    report.compare(name, {title: found and sorted(found) for title, found in weights.items()})


def _backend_tree(instance: Instance) -> Callable[[], Any]:
    import networkx

    networkx.config.cache_converted_graphs = False
    networkx.gomory_hu_tree(networkx.empty_graph(2), backend="pyflow")  # Loads the backend.
    return partial(networkx.gomory_hu_tree, _networkx_builder(instance)(), backend="pyflow")
