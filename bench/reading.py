"""Times `read_graph` beside ``pandas.read_csv`` plus building the graph.

python -m bench.reading [--lines N] [--repeats N]
"""

from __future__ import annotations

import argparse
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from pyflow import Graph, read_graph

from .timing import timed


def tables(n_lines: int) -> Iterator[tuple[str, str, pd.DataFrame]]:
    """The kind of file, its delimiter and its edges."""
    rng = np.random.default_rng(1)
    n_nodes = max(n_lines // 5, 2)
    tails, heads = rng.integers(0, n_nodes, (2, n_lines))
    plain = pd.DataFrame({"source": tails, "target": heads})
    yield "two ids", " ", plain
    yield "integer capacities", ",", plain.assign(weight=rng.integers(1, 1001, n_lines))
    yield "floats of 2 decimals", ",", plain.assign(weight=rng.integers(1, 10**5, n_lines) / 100)
    yield "floats of 17 digits", ",", plain.assign(weight=rng.random(n_lines))
    for kind, ids in [
        ("sparse 60-bit ids", rng.integers(0, 2**60, n_nodes)),
        ("text ids", np.array([f"user{node}" for node in range(n_nodes)], object)),
    ]:
        yield kind, "\t", pd.DataFrame({"source": ids[tails], "target": ids[heads]})


def read_with_pandas(path: Path, delimiter: str) -> tuple[Graph, np.ndarray]:
    """The quickest way to a graph whose nodes are the ids in the file, and those ids."""
    frame = pd.read_csv(path, sep=delimiter)
    ends, ids = pd.factorize(pd.concat([frame["source"], frame["target"]]))
    return Graph.from_arrays(ends[: len(frame)], ends[len(frame) :], frame.get("weight")), ids


def check(graph: Graph, frame: pd.DataFrame) -> None:
    nodes = np.array(graph.nodes, object)
    found = {"source": nodes[graph.tails], "target": nodes[graph.heads], "weight": graph.capacities}
    for name in frame:
        if found[name].tolist() != frame[name].tolist():
            raise SystemExit(f"the column {name} was misread")


def best_times(calls: list[Callable[[], object]], repeats: int) -> list[float]:
    """The calls take turns, so that a slow spell hits them alike."""
    best = [float("inf")] * len(calls)
    for _ in range(repeats):
        for index, call in enumerate(calls):
            best[index] = min(best[index], timed(call)[0])
    return best


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--lines", type=int, default=1_000_000)
    parser.add_argument("--repeats", type=int, default=2)
    arguments = parser.parse_args()
    print("| file | pyflow, ms | pandas, ms | ratio |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.txt")
        for kind, delimiter, frame in tables(arguments.lines):
            frame.to_csv(path, sep=delimiter, index=False)
            check(read_graph(path), frame)
            calls = [partial(read_graph, path), partial(read_with_pandas, path, delimiter)]
            ours, theirs = best_times(calls, arguments.repeats)
            print(f"| {kind} | {ours * 1e3:.0f} | {theirs * 1e3:.0f} | {ours / theirs:.2f} |")


if __name__ == "__main__":
    main()
