"""How much of the cut tree's time on one thread goes to steps that threads do not share."""

from __future__ import annotations

import argparse
import time
from collections.abc import Callable
from typing import Any
from unittest import mock

import pyflow
from pyflow._trees import certified_sinks

from .generators import Instance
from .options import positive
from .report import Report, figure
from .switches import GRAPHS

_SHOWN = ("scale-free", "roads", "random grid", "Gaussian kernel", "picture", "porous solid")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--edges", type=positive(int), default=500_000, help="a graph's size (default 500000)")
    add("--repeats", type=positive(int), default=5, help="runs to take the best of (default 5)")
    options, report = parser.parse_args(), Report()
    report.start(
        "The serial share, and of the flows on two threads, the share that one commit found alone.",
        ["graph", "one thread, ms", "serial, %", "speed on two", "found in commits, %"],
    )
    for name in _SHOWN:
        instance = GRAPHS[name](options.edges)
        runs = [(_run(instance, 1), _run(instance, 2)) for _ in range(options.repeats)]
        (alone, shared, _), (paired, _, redone) = map(min, zip(*runs, strict=True))
        shown = 1000 * alone, 100 * (1 - shared / alone), alone / paired, 100 * redone
        report.row([name, *map(figure, shown)])
    return report.finish()


def _run(instance: Instance, n_threads: int) -> tuple[float, float, float]:
    """The seconds in all and in the steps for threads, and the share of cuts found in commits."""
    shared: list[float] = []

    def timed(step: Callable[..., None]) -> Callable[..., None]:
        def run(*arguments: Any) -> None:
            start = time.perf_counter()
            step(*arguments)
            shared.append(time.perf_counter() - start)

        return run

    steps = {name: timed(vars(certified_sinks)[name]) for name in ("run_shares", "run_on_threads")}
    graph = instance.graph()
    with mock.patch.dict(vars(certified_sinks), steps):
        start = time.perf_counter()
        stats = pyflow.gomory_hu(graph, threads=n_threads).stats
        seconds = time.perf_counter() - start
    return seconds, sum(shared), stats["cuts_in_commits"] / stats["flows"]
