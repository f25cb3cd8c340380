"""Section 7 of Agarwal et al.: how Goldberg-Rao's time grows with nodes, edges and capacity."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .. import plots
from ..generators import Instance
from ..report import Report, figure
from .study import Flows, exponent, random_pairs, run_flows, study_parser

_METHODS = {
    "`goldberg_rao`": "goldberg_rao",
    "by paths": "goldberg_rao_by_paths",
    "by preflow": "goldberg_rao_by_preflow",
    "`dinitz`": "dinitz",
}
_STEPS = [1, 2, 4, 8, 16]


class _Shape(NamedTuple):
    nodes: int
    edges: int
    capacity: int


def _series(scale: float) -> dict[str, tuple[str, list[_Shape]]]:
    """By title: the field that varies, and the graphs."""
    n = max(8, round(250 * scale))
    return {
        "nodes, U = 1": ("nodes", [_Shape(8 * n * k, 24 * n * k, 1) for k in _STEPS]),
        "nodes, U = 10,000": ("nodes", [_Shape(n * k, 3 * n * k, 10_000) for k in _STEPS]),
        "edges, U = 1": ("edges", [_Shape(8 * n, 24 * n * k, 1) for k in _STEPS]),
        "nodes, fixed edges": ("nodes", [_Shape(2 * n * k, 96 * n, 1) for k in _STEPS]),
        "capacity": ("capacity", [_Shape(2 * n, 6 * n, 10**k) for k in range(7)]),
    }


def main() -> int:
    options = study_parser(__doc__, pairs=3).parse_args()
    report = Report()
    report.start(
        f"Mean milliseconds a flow, over {options.pairs} random pairs in a random regular graph "
        "with capacities from 1 to U. Phases and rounds are `goldberg_rao`'s. The exponent is the "
        "k of the best fit to x^k, where x is what the series varies.",
        ["series", "nodes", "edges", "U", "phases", "rounds", *_METHODS, "times Dinitz's"],
    )
    curves = {}
    for title, (field, shapes) in _series(options.scale).items():
        rows = [_run(title, shape, options.pairs, report) for shape in shapes]
        sizes = [getattr(shape, field) for shape in shapes]
        times = {method: [row[method].mean_ms for row in rows] for method in _METHODS}
        curves[title] = field, sizes, {method.strip("`"): times[method] for method in times}
        if field != "capacity":  # There the claim is a logarithm, not a power.
            fits = (f"{exponent(sizes, column):.2f}" for column in times.values())
            report.row([f"{title}: exponent", *[""] * 5, *fits, ""])
    if options.plot:
        with plots.panels(options.plot, "papers-goldberg-rao", len(curves)) as row:
            for axes, (title, (field, sizes, times)) in zip(row, curves.items(), strict=True):
                plots.lines(axes, sizes, times)
                axes.set(title=title, xlabel=field)
                if field == "capacity":
                    axes.set(yscale="linear", ylabel="milliseconds, linear scale")
                else:
                    axes.set_xticks(sizes[::2], map(figure, sizes[::2]))
            row[0].set_ylabel("milliseconds a flow")
    return report.finish()


def _run(title: str, shape: _Shape, n_pairs: int, report: Report) -> dict[str, Flows]:
    graph, pairs = _regular(shape).graph(), random_pairs(shape.nodes, n_pairs)
    runs = {name: run_flows(graph, method, pairs) for name, method in _METHODS.items()}
    ours = runs["`goldberg_rao`"]
    cells = [ours.mean("phases"), ours.mean("rounds"), *(run.mean_ms for run in runs.values())]
    ratio = ours.seconds / runs["`dinitz`"].seconds
    report.row([title, *shape, *map(figure, cells), f"{figure(ratio)}x"])
    report.compare(str(shape), {name: run.values for name, run in runs.items()})
    return runs


def _regular(shape: _Shape) -> Instance:
    """Random cycles, each through every node. A few edges may be parallel."""
    rng = np.random.default_rng(1)
    cycles = np.array([rng.permutation(shape.nodes) for _ in range(shape.edges // shape.nodes)])
    capacities = rng.integers(1, shape.capacity + 1, cycles.size)
    return Instance(shape.nodes, cycles.ravel(), np.roll(cycles, 1, axis=1).ravel(), capacities)
