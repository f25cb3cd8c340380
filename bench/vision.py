"""Problems from vision and mining, beside PyMaxflow with its input prepared."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import pyflow

from . import workloads
from .generators import Instance
from .options import add_repeats_argument, add_shared_arguments, chosen_peers
from .peers import FLOW_PEERS
from .report import Report, figure, lead
from .timing import Job, Timing, measure_in_turns

_PEER = "pymaxflow-prepared"
#: A name, the flow problem for the peer, and pyflow's jobs, with whether each has the same value.
_Case = tuple[str, Instance, dict[str, tuple[Job, bool]]]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    add_shared_arguments(parser, [_PEER], cap=60)
    add_repeats_argument(parser)
    options, report = parser.parse_args(), Report()
    has_peer = bool(chosen_peers(options, [_PEER], report))
    report.start(
        "From arrays to the value, and for a cut its mask. The lead is PyMaxflow's time over ours.",
        ["instance", "call", "ms", "MB", "PyMaxflow, ms", "MB", "lead"],
    )
    for name, problem, jobs in _cases(options):
        all_jobs = [job for job, _ in jobs.values()] + [partial(_theirs, problem)] * has_peer
        timings = measure_in_turns(all_jobs, options.cap, options.repeats)
        theirs = timings.pop() if has_peer else Timing(unsuited="it is not chosen")
        for (call, (_, is_same)), ours in zip(jobs.items(), timings, strict=True):
            cells = [name, call]
            for program, timing in (("pyflow", ours), ("PyMaxflow", theirs)):
                cells.append(report.cell(name, program, timing, 1e-3, options.cap))
                cells.append(figure(timing.peak_bytes / 1e6) if timing.peak_bytes else "")
            report.row([*cells, lead(ours, [theirs], options.cap)])
            if is_same:
                report.compare(name, {"pyflow": ours.answer, "PyMaxflow": theirs.answer})
    return report.finish()


def _cases(options: argparse.Namespace) -> Iterator[_Case]:
    def is_wanted(name: str) -> bool:
        return options.only is None or any(word in name for word in options.only)

    folder: Path | None = options.data and options.data / "real"
    for name, make in workloads.real_flows(folder).items() if folder else ():
        if not is_wanted(name):
            continue
        problem = make()
        jobs = {"`max_flow`": (partial(_max_flow, problem), True)}
        if name == "open pit":
            jobs["`graph_cut`"] = partial(_graph_cut, workloads.open_pit(folder)), True
        elif name == "camera":
            jobs["`image_cut`"] = partial(_image_cut, workloads.camera(folder), 1), True
            floats = workloads.camera(folder, floats=True)
            jobs["`image_cut`, floats"] = partial(_image_cut, floats, 1), False
        elif name == "brain":
            jobs |= _on_threads(workloads.brain(folder))
        yield name, problem, jobs
    if is_wanted("noisy ball"):
        ball = workloads.noisy_ball(max(4, round(100 * options.scale ** (1 / 3))))
        yield "noisy ball", ball.as_choice().as_flow(), _on_threads(ball)


def _on_threads(image: workloads.Image) -> dict[str, tuple[Job, bool]]:
    titles = {1: "`image_cut`", 2: "`image_cut`, two threads"}
    return {title: (partial(_image_cut, image, n), True) for n, title in titles.items()}


def _max_flow(problem: Instance) -> Callable[[], Any]:
    pyflow.max_flow([(0, 1)], 0, 1, method="dinitz")  # Loads the compiled modules.
    return lambda: pyflow.max_flow(problem.graph(), problem.source, problem.sink).value


def _graph_cut(choice: workloads.Choice) -> Callable[[], Any]:
    return lambda: pyflow.graph_cut(choice.graph.graph(), choice.gains).value


def _image_cut(image: workloads.Image, n_threads: int) -> Callable[[], Any]:
    return lambda: pyflow.image_cut(*image, threads=n_threads).value


def _theirs(problem: Instance) -> Callable[[], float]:
    build = FLOW_PEERS[_PEER](problem)
    return lambda: build()(problem.source, problem.sink)
