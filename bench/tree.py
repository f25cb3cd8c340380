"""The Gomory-Hu tree, from arrays to the finished tree, with its peak memory and pair queries."""

from __future__ import annotations

import argparse
import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import pyflow

from . import plots
from .datasets import KNOWN_TOTALS, generated, graph_files, read_weighted, unit_graphs
from .generators import TREE_SHAPES
from .generators.hard_trees import HARD_TREES
from .generators.instance import Array, Instance
from .generators.measurements import MEASUREMENTS
from .options import (
    add_repeats_argument,
    add_shared_arguments,
    chosen_graphs,
    chosen_peers,
    positive,
)
from .peers import LIBRARIES, TREE_PEERS
from .report import Report, figure, lead
from .timing import Timing, measure, timed
from .tree_check import WrongTreeError, check_tree, total_of_splits, total_weight
from .workloads import weighted_graphs

_QUERIED = ("soc-slashdot", "scale-free")
#: Integer versions of a graph's float weights: the suffix of the row, and the factor.
_ROUNDINGS = {"rounded": 1, "millionths": 10**6}
#: Sweeps taken by the programs of Akiba et al. and Bläsius et al., on one core of an AMD EPYC.
_PUBLISHED = {
    "soc-slashdot": (165, 1170),
    "musae_git_edges": (158, 2120),
    "email-Enron": (271, 1330),
    "facebook-links": (255, 3700),
    "gowalla": (395, 3540),
    "soc-slashdot-weighted": (math.nan, 3340),
    "girg-100k": (509, 9900),
    "girg-1m": (800, math.nan),
    "NY": (30_000, math.nan),
}


def _parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add_shared_arguments(parser, TREE_PEERS, cap=30)
    add_repeats_argument(parser)
    add = parser.add_argument
    add("--shapes", action="store_true", help="run awkward generated shapes against LEMON")
    add("--hard", action="store_true", help="run hubs, chains and spread weights")
    add("--meshes", action="store_true", help="run weighted meshes and a connectome")
    add("--measurements", action="store_true", help="run kernels, pictures, solids and strips")
    add("--threads", type=positive(int), default=1, help="threads for pyflow (default 1)")
    add("--method", default="auto", help="pyflow's method (default auto)")
    add("--queries", type=int, default=10**6, help="pairs in the batch of queries; 0 for none")
    add("--plot", type=Path, metavar="FOLDER", help="write cut-tree.png, of the published graphs")
    return parser.parse_args()


def main() -> int:
    options = _parse_options()
    report = Report()
    graphs = chosen_graphs(options, _makers(options), report)
    peers = chosen_peers(options, ["lemon"] if options.shapes else TREE_PEERS, report)
    titles = [LIBRARIES[peer].title for peer in peers]
    report.start(
        f"From arrays in memory to the cut tree, with `method={options.method!r}` and "
        f"`threads={options.threads}`. A sweep is one breadth-first search by SciPy on the same "
        "graph. Memory is pyflow's peak, and its share of 100 bytes an edge plus 100 a node. "
        "The lead is the fastest peer's time over pyflow's.",
        [
            *("graph", "nodes", "edges", "total weight", "memory", "sweeps", "pyflow, ms"),
            *(f"{title}, ms" for title in titles),
            "lead",
        ],
    )
    seconds, sweeps = {}, {}
    for name, instance in graphs:
        sweep = sweep_seconds(instance)
        job = partial(_ours, instance, options.method, options.threads)
        ours = measure(job, options.cap, options.repeats)
        sweep = min(sweep, sweep_seconds(instance))  # The machine's speed drifts.
        theirs = {
            title: measure(partial(TREE_PEERS[peer], instance), options.cap, options.repeats)
            for title, peer in zip(titles, peers, strict=True)
        }
        total = _checked_total(name, instance, ours, theirs, options.cap, report)
        report.row(
            [
                *(name, instance.n_nodes, instance.n_edges, total, _memory(instance, ours)),
                report.cell(name, "pyflow", ours, sweep, options.cap),
                report.cell(name, "pyflow", ours, 1e-3, options.cap),
                *(report.cell(name, *column, 1e-3, options.cap) for column in theirs.items()),
                lead(ours, theirs.values(), options.cap),
            ]
        )
        if ours.seconds is not None:
            seconds[name], sweeps[name] = ours.seconds, ours.seconds / sweep
            if name in _QUERIED and options.queries > 0:
                _time_queries(name, instance, options, sweep, report)
    _compare_floats(seconds, report)
    if options.plot is not None:
        _plot(options.plot, sweeps, options.threads)
    return report.finish()


def _plot(folder: Path, sweeps: dict[str, float], threads: int) -> None:
    names = [name for name in _PUBLISHED if name in sweeps]
    akiba, blasius = ([_PUBLISHED[name][at] for name in names] for at in range(2))
    series = {
        f"pyflow, threads={threads}": [sweeps[name] for name in names],
        "Akiba et al., C++": akiba,
        "Bläsius et al., C++": blasius,
    }
    with plots.panels(folder, "cut-tree", 1) as (axes,):
        plots.dots(axes, names, series)
        axes.set_xlabel("sweeps, from arrays to the cut tree")


def sweep_seconds(instance: Instance) -> float:
    """The best of 15 searches of the symmetric float64 CSR matrix, from the largest hub."""
    from scipy.sparse.csgraph import breadth_first_order

    hub = instance.degrees().argmax()
    search = partial(breadth_first_order, instance.adjacency(), hub, return_predecessors=False)
    return min(timed(search)[0] for _ in range(15))


def _makers(options: argparse.Namespace) -> dict[str, Callable[[], Instance]]:
    if options.hard:
        n_nodes = round(16_000 * options.scale)
        return {name: partial(make, n_nodes) for name, make in HARD_TREES.items()}
    if options.measurements:
        n_edges = round(500_000 * options.scale)
        return {name: partial(make, n_edges) for name, make in MEASUREMENTS.items()}
    if options.meshes:
        return weighted_graphs(options.data and options.data / "real", options.scale)
    if options.shapes:
        return {name: partial(family, options.scale) for name, family in TREE_SHAPES.items()}
    files = graph_files(options.data)
    makers = unit_graphs(files, options.scale)
    for name in makers.keys() & _QUERIED:
        makers[f"{name}-weighted"] = partial(_weighted, makers[name])
    floats: dict[str, Callable[[], Instance]] = {}
    if "astro-ph" in files:
        del makers["astro-ph"]
        floats["astro-ph"] = partial(read_weighted, files["astro-ph"])
    elif not files:
        floats["scale-free"] = partial(_with_floats, makers["scale-free"])
    for name, make in floats.items():
        makers[f"{name}-floats"] = make
        makers |= {f"{name}-{row}": partial(_rounded, make, by) for row, by in _ROUNDINGS.items()}
    return makers | generated(["girg-100k", "girg-1m"], options.scale)


def _weighted(make: Callable[[], Instance]) -> Instance:
    return make().weighted()


def _with_floats(make: Callable[[], Instance]) -> Instance:
    instance = make()
    return replace(instance, capacities=np.random.default_rng(1).lognormal(size=instance.n_edges))


def _rounded(make: Callable[[], Instance], factor: int) -> Instance:
    instance = make()
    return replace(instance, capacities=np.rint(instance.capacity_array * factor).astype(np.int64))


def _ours(instance: Instance, method: str, threads: int) -> Callable[[], tuple[Array, Array]]:
    pyflow.gomory_hu([(0, 1)], method=method, threads=threads)  # Loads the compiled modules.

    def tree_arrays() -> tuple[Array, Array]:
        tree = pyflow.gomory_hu(instance.graph(), method=method, threads=threads)
        return tree.parent, tree.weight

    return tree_arrays


def _checked_total(
    name: str,
    instance: Instance,
    ours: Timing,
    theirs: dict[str, Timing],
    cap: float,
    report: Report,
) -> Any:
    """Check pyflow's splits, and compare its total with the known one and with each peer's.

    Only an integer total from elsewhere shows that they are minimal. Without one, flows must.
    """
    totals: dict[str, Any] = {"known": KNOWN_TOTALS.get((name, instance.n_edges))}
    if ours.answer is not None:
        try:
            totals["pyflow"] = total_of_splits(instance, *ours.answer)
        except WrongTreeError as error:
            report.fail(f"pyflow's tree of {name} is wrong: {error}")
    exact = totals.get("pyflow")
    for title, timing in theirs.items():
        if timing.answer is not None:
            total = total_weight(timing.answer)
            rounding_only = isinstance(exact, float) and math.isclose(total, exact, rel_tol=1e-9)
            totals[title] = exact if rounding_only else total
    is_confirmed = sum(total is not None for total in totals.values()) > 1
    if is_confirmed:
        report.compare(name, totals)
    if exact is not None and not (is_confirmed and isinstance(exact, int)):
        _prove_by_flows(name, instance, ours.answer, cap, report)
    return "" if exact is None else exact if isinstance(exact, int) else f"{exact:,.3f}"


def _prove_by_flows(
    name: str, instance: Instance, tree: tuple[Array, Array], cap: float, report: Report
) -> None:
    proof = measure(partial(partial, check_tree, instance, *tree), cap, repeats=1)
    if proof.error is not None:
        report.fail(f"the check of pyflow's tree of {name}: {proof.error}")
    elif proof.seconds is None:
        report.note(
            f"The tree of {name} has true splits, but {cap:g} s did not prove them minimal."
        )


def _memory(instance: Instance, ours: Timing) -> str:
    if ours.peak_bytes is None:
        return ""
    budget = 100 * (instance.n_edges + instance.n_nodes)
    return f"{figure(ours.peak_bytes / 1e6)} MB, {ours.peak_bytes / budget:.0%}"


def _compare_floats(seconds: dict[str, float], report: Report) -> None:
    for name in seconds:
        for row in _ROUNDINGS:
            rounded = f"{name.removesuffix('floats')}{row}"
            if name.endswith("-floats") and rounded in seconds:
                ratio = figure(seconds[name] / seconds[rounded])
                report.note(f"{name} takes {ratio} times as long as {rounded}.")


def _time_queries(
    name: str, instance: Instance, options: argparse.Namespace, sweep: float, report: Report
) -> None:
    """Time the first batch on a new tree, so that building any index counts."""
    rng = np.random.default_rng(1)
    us = rng.integers(0, instance.n_nodes, options.queries)
    vs = (us + rng.integers(1, instance.n_nodes, options.queries)) % instance.n_nodes
    pairs = np.column_stack([us, vs])
    graph = instance.graph()
    best = math.inf
    for _ in range(min(3, options.repeats)):
        tree = pyflow.gomory_hu(graph)
        seconds, values = timed(partial(tree.min_cut_values, pairs))
        best = min(best, seconds)
    for (u, v), value in zip(pairs[:20].tolist(), values[:20].tolist(), strict=True):
        if value != (expected := pyflow.max_flow(graph, u, v).value):
            report.fail(f"the tree of {name} gives {value} for ({u}, {v}); the flow is {expected}")
    report.note(
        f"{options.queries:,} pair queries on the tree of {name}, as one batch: "
        f"{figure(best * 1e3)} ms, or {figure(best / sweep)} sweeps."
    )
