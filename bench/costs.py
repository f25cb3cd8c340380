"""Minimum-cost flows and dense transport on one thread, beside pylmcf, OR-Tools, POT and SciPy."""

from __future__ import annotations

import argparse
import importlib.util
import math
import sys
import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

import pyflow

from .generators.costs import FAMILIES, CostProblem, random_network
from .generators.instance import Array
from .options import add_repeats_argument, positive
from .report import Report, figure, lead
from .timing import Timing, UnsuitedError, measure

Work = Callable[[], Any]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add(
        "--data", type=Path, metavar="FOLDER", help="with cost_workloads.py, whose problems are run"
    )
    add("--only", nargs="+", default=[""], metavar="NAME", help="rows to run, by part of a name")
    add("--edges", type=positive(int), default=250_000, help="of generated problems")
    add("--cap", type=positive(float), default=10, help="seconds a run may take (default 10)")
    add_repeats_argument(parser)
    options, report = parser.parse_args(), Report()

    def is_chosen(name: str) -> bool:
        return any(word in name for word in options.only)

    def time(job: Callable[..., Work], *arguments: Any) -> Timing:
        return measure(partial(job, *arguments), options.cap, options.repeats)

    def cell(name: str, job: Any, timing: Timing) -> str:
        return report.cell(name, job.__name__.strip("_"), timing, 1e-3, options.cap)

    report.start(
        "Milliseconds from arrays to the flows. Floats are given as times the integers' time.",
        [
            "problem",
            "edges",
            "pyflow",
            "pylmcf",
            "OR-Tools",
            "lead",
            "MB",
            "pylmcf, MB",
            "float costs",
            "float amounts",
        ],
    )
    for name, make in _problems(options).items():
        if is_chosen(name):
            problem, jobs = make(), (_pyflow, _pylmcf, _ortools)
            ours, *peers = timings = [time(job, problem) for job in jobs]
            report.compare(
                name, {job.__name__: it.answer for job, it in zip(jobs, timings, strict=True)}
            )
            floats = [
                time(_pyflow, variant).seconds or math.inf for variant in _with_floats(problem)
            ]
            report.row(
                [
                    name,
                    len(problem.tails),
                    *map(partial(cell, name), jobs, timings),
                    lead(ours, peers, options.cap),
                    *(figure(it.peak_bytes / 1e6) if it.peak_bytes else "" for it in timings[:2]),
                    *(figure(seconds / (ours.seconds or math.inf)) for seconds in floats),
                ]
            )
    print()
    side = round(4 * options.edges**0.5)
    report.start(
        f"Milliseconds on a {side:,} by {side:,} matrix of floats.",
        ["matrix", "pyflow", "peer", "its time", "lead"],
    )
    for kind in ("random", "geometric"):
        for task, title, peer in (("transport", "POT", _pot), ("assignment", "SciPy", _scipy)):
            if is_chosen(name := f"{kind} {task}"):
                ours, theirs = (time(job, kind, side, task) for job in (_transport, peer))
                if None not in (ours.answer, theirs.answer) and not math.isclose(
                    ours.answer, theirs.answer
                ):
                    report.fail(f"the answers on {name} differ")
                cells = cell(name, _transport, ours), title, cell(name, peer, theirs)
                report.row([name, *cells, lead(ours, [theirs], options.cap)])
    if is_chosen("free"):
        _note_free_flow(random_network(options.edges, 8), report)
    if is_chosen("ten nodes") and importlib.util.find_spec("ortools"):
        calls = [job(random_network(20, 2)) for job in (_pyflow, _ortools)]
        ours_us, theirs_us = (
            min(timeit.repeat(call, number=100, repeat=20)) * 1e4 for call in calls
        )
        report.note(f"Ten nodes take {figure(ours_us)} µs, and {figure(theirs_us)} in OR-Tools.")
    return report.finish()


def _problems(options: argparse.Namespace) -> dict[str, Callable[[], CostProblem]]:
    if options.data is None:
        return {name: partial(make, options.edges) for name, make in FAMILIES.items()}
    sys.path.append(str(options.data))
    makers = importlib.import_module("cost_workloads").COSTS
    return {
        name: partial(lambda make: CostProblem(*make()[1:]), make) for name, make in makers.items()
    }


def _with_floats(problem: CostProblem) -> list[CostProblem]:
    noise = 1 + np.random.default_rng(0).random(len(problem.costs)) / 1000
    tenths = {"capacities": problem.capacities * 0.1, "supplies": problem.supplies * 0.1}
    return [problem._replace(costs=problem.costs * noise), problem._replace(**tenths)]


def _peer(module: str) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError:
        raise UnsuitedError("it is not installed") from None


def _pyflow(problem: CostProblem) -> Work:
    """A problem with an edge from every supply to every demand is given as a matrix."""
    gives, takes = problem.supplies[problem.supplies > 0], -problem.supplies[problem.supplies < 0]
    solve = pyflow.transport
    if len(gives) * len(takes) == len(problem.costs):
        return lambda: solve(problem.costs.reshape(len(gives), -1), gives, takes, threads=1).cost
    return lambda: ((flow := problem.solve()).edge_flows, flow.cost)[1]


def _pylmcf(problem: CostProblem) -> Work:
    """It takes no negative cost, so such edges are filled and turned round beforehand."""
    library, n = _peer("pylmcf"), len(problem.supplies)
    tails, heads, capacities, costs, supplies = problem
    filled = capacities * (costs < 0)
    supplies = supplies + (np.bincount(heads, filled, n) - np.bincount(tails, filled, n)).astype(
        int
    )
    tails, heads = np.where(costs < 0, [heads, tails], [tails, heads])
    order, paid = np.lexsort([heads, tails]), int(filled @ costs)
    tails, heads, capacities, costs = (
        tails[order],
        heads[order],
        capacities[order],
        abs(costs[order]),
    )

    def work() -> int:
        graph = library.Graph(n, tails, heads)
        graph.set_node_supply(supplies)
        graph.set_edge_capacities(capacities)
        graph.set_edge_costs(costs)
        graph.solve()
        graph.result()
        return int(graph.total_cost()) + paid

    return work


def _ortools(problem: CostProblem) -> Work:
    library = _peer("ortools.graph.python.min_cost_flow")
    ends = [it.astype(np.int32) for it in (*problem[:2], np.arange(len(problem.supplies)))]

    def work() -> int:
        solver = library.SimpleMinCostFlow()
        arcs = solver.add_arcs_with_capacity_and_unit_cost(*ends[:2], *problem[2:4])
        solver.set_nodes_supplies(ends[2], problem.supplies)
        solver.solve()
        solver.flows(arcs)
        return int(solver.optimal_cost())

    return work


def _matrix(kind: str, side: int, task: str) -> tuple[Array, ...]:
    rng = np.random.default_rng(1)
    near, far = rng.random((2, side, 2))
    costs = rng.random((side, side))
    if kind == "geometric":
        costs = (near[:, :1] - far[:, 0]) ** 2 + (near[:, 1:] - far[:, 1]) ** 2
    return costs, *(
        masses / masses.sum() for masses in rng.random((2 * (task == "transport"), side))
    )


def _transport(*which: Any) -> Work:
    solve = partial(pyflow.transport, *_matrix(*which), threads=1)
    return lambda: solve().cost


def _pot(*which: Any) -> Work:
    library, (costs, gives, takes) = _peer("ot"), _matrix(*which)
    return lambda: library.emd(gives, takes, costs, numItermax=10**9, log=True)[1]["cost"]


def _scipy(*which: Any) -> Work:
    library, (costs,) = _peer("scipy.optimize"), _matrix(*which)
    return lambda: costs[library.linear_sum_assignment(costs)].sum()


def _note_free_flow(problem: CostProblem, report: Report) -> None:
    n, supplies = len(problem.supplies), 5 * problem.supplies
    nodes = np.flatnonzero(supplies)
    gives = supplies[nodes] > 0
    added = np.where(gives, n, nodes), np.where(gives, nodes, n + 1), abs(supplies[nodes])
    joined = list(map(np.append, problem[:3], added))

    def free() -> Any:
        graph = pyflow.Graph.from_arrays(*problem[:3], directed=True)
        return pyflow.min_cost_flow(graph, supplies, cost=0, partial=True).value

    def plain() -> Any:
        return pyflow.max_flow(pyflow.Graph.from_arrays(*joined, directed=True), n, n + 1).value

    report.compare("the free flow", {"min_cost_flow": free(), "max_flow": plain()})
    seconds = np.min(
        [[timeit.timeit(call, number=1) for call in (free, plain)] for _ in range(9)], 0
    )
    report.note(f"`partial=True, cost=0` takes {figure(seconds[0] / seconds[1])} times `max_flow`.")
