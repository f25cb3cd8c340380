"""What the experiments share: options, graphs, counted flows and fitted exponents."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

import numpy as np

import pyflow
from pyflow._engine.engine import Engine
from pyflow._graph import derived

from ..datasets import graph_files, unit_graphs
from ..generators.instance import Array, Instance
from ..options import chosen_graphs, positive
from ..report import Report
from ..timing import timed


class StudyEngine(Engine):
    """Its kernels also know the papers' variants. Only a build in the checkout has them."""

    family = "studies"


def study_parser(
    description: str | None, *, files: Sequence[str] = (), pairs: int | None = None
) -> argparse.ArgumentParser:
    """`files` names the graphs that the experiment takes from ``--data`` unless told otherwise."""
    parser = argparse.ArgumentParser(description=description)
    add = parser.add_argument
    if files:
        add("--data", type=Path, metavar="FOLDER", help=f"graph files: {', '.join(files)}")
        add("--only", nargs="+", metavar="NAME", help="other graphs, by name or part of a name")
    add("--scale", type=positive(float), default=1.0, help="size factor for generated graphs")
    if pairs is not None:
        add("--pairs", type=positive(int), default=pairs, help=f"how many (default {pairs})")
    add("--plot", type=_plot_folder, metavar="FOLDER", help="write a PNG there")
    return parser


def _plot_folder(text: str) -> Path:
    if find_spec("matplotlib") is None:
        raise argparse.ArgumentTypeError("a plot needs matplotlib")
    if Path(text).is_file():
        raise argparse.ArgumentTypeError(f"{text} is not a folder")
    return Path(text)


def study_graphs(
    options: argparse.Namespace,
    files: Sequence[str],
    generated: Mapping[str, Callable[[], Instance]],
    report: Report,
) -> Iterator[tuple[str, Instance]]:
    """The named `files` of ``--data``, or without that option the `generated` graphs."""
    if options.data is None:
        return chosen_graphs(options, generated, report)
    makers = unit_graphs(graph_files(options.data), options.scale)
    if options.only is None:
        makers = {name: makers[name] for name in files if name in makers}
        if not makers:
            raise SystemExit(f"{options.data} has none of {', '.join(files)}; choose with --only")
    return chosen_graphs(options, makers, report)


def random_pairs(nodes: int | Array, count: int) -> Array:
    rng = np.random.default_rng(1)
    return np.array([rng.choice(nodes, 2, replace=False) for _ in range(count)], np.int32)


@dataclass
class Flows:
    """The values of some flows, with their total time and the solver's counters."""

    values: list[int]
    seconds: float
    counts: dict[str, float]

    @property
    def mean_ms(self) -> float:
        return 1e3 * self.seconds / len(self.values)

    def mean(self, counter: str) -> float:
        return self.counts[counter] / len(self.values)


def run_flows(graph: pyflow.Graph, method: str, pairs: Array) -> Flows:
    """Solve all the pairs in one call of the kernel."""
    engine = derived(graph, StudyEngine)

    def solve(some: Array) -> Flows:
        with engine.workspace() as space:
            seconds, (values, counts) = timed(
                lambda: space.max_flow_values(method, None, some, None)
            )
        return Flows(engine.scale.numbers(values).tolist(), seconds, counts)

    solve(pairs[:0])  # Allocates the solver.
    return solve(pairs)


def exponent(sizes: Sequence[float], costs: Sequence[float]) -> float:
    """The k for which ``size**k`` fits the costs best, by least squares on the logarithms."""
    return float(np.polyfit(np.log(sizes), np.log(costs), 1)[0])
