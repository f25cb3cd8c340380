"""A batch of pairs on this machine's threads, or from the cut tree."""

from __future__ import annotations

import math
import threading
from typing import TYPE_CHECKING

import numpy as np

from .._base.progress import ProgressCallback
from .._base.threads import Poll, run_on_threads
from .._base.types import INT64_MAX, Array, Indices
from .._core import arrays
from .._engine import Engine, Runs, plan
from .._graph import Graph, Terminals, derived
from .._trees import build_tree, falling_order

if TYPE_CHECKING:
    from .._core.kernels import Numbers

_ARCS_PER_CHUNK = 200_000  # Enough scans that taking the GIL between chunks does not show.
_CALL_ARCS = 50  # What a flow costs beside its scans.
# A cut tree costs about this many scans an arc, plus this many flows between random nodes.
_TREE_SCANS, _TREE_FLOWS = 20, 100


class Batch:
    """Threads take chunks of pairs from one queue, sized by the work that pairs have taken."""

    def __init__(
        self,
        graph: Graph,
        pairs: Indices,
        method: str,
        callback: ProgressCallback | None,
        may_use_tree: bool,
    ) -> None:
        self._may_use_tree = may_use_tree
        self._graph, self._pairs, self._callback = graph, pairs, callback
        self._steps = list(plan(graph, Terminals([], []), method, needs_flow=True))
        self._engine = derived(graph, Engine)
        self._values: dict[int, Array] = {}  # By the first pair of each chunk.
        self._lock = threading.Lock()
        self._n_claimed = self._n_done = self._work = 0

    def solve(self, n_threads: int) -> Array:
        self._report()
        self._work_until(None, _ARCS_PER_CHUNK)  # A small batch ends here, without a thread.
        n_left = len(self._pairs) - self._n_claimed
        if n_left and not self._tree_is_cheaper():
            run_on_threads(self._work_until, min(n_threads, n_left), self._report)
        if self._n_claimed < len(self._pairs):
            self._finish_by_tree(n_threads)
        self._report()
        chunks = [self._values[start] for start in sorted(self._values)]
        return np.concatenate(
            chunks or [self._engine.scale.numbers(self._engine.encode(np.empty(0)))]
        )

    def _work_until(self, poll: Poll | None, work: float = math.inf) -> None:
        while self._work < work and (chunk := self._claim()):
            pairs = self._pairs[chunk]
            values, n_scanned = self._solve_chunk(pairs, poll)
            self._values[chunk.start] = self._engine.scale.numbers(values)
            with self._lock:
                self._n_done += len(pairs)
                self._work += n_scanned + _CALL_ARCS * len(pairs)
            if poll is not None:
                poll()

    def _solve_chunk(self, pairs: Indices, poll: Poll | None) -> tuple[Numbers, int]:
        """The values, and the arcs scanned. The kernel runs each pair's first step by itself."""
        (first, *rest), runs = self._steps, Runs()

        def finish(source: int, sink: int) -> None:
            runs.run(rest, space, Terminals([source], [sink]))

        with self._engine.workspace(poll) as space:
            values, counts = space.max_flow_values(first.solver, first.budget, pairs, finish)
        return values, counts["arcs_scanned"] + sum(more["arcs_scanned"] for _, more in runs)

    def _claim(self) -> slice | None:
        with self._lock:
            start, n_left = self._n_claimed, len(self._pairs) - self._n_claimed
            if n_left == 0 or self._tree_is_cheaper():
                return None
            by_work = _ARCS_PER_CHUNK * self._n_done // (self._work + 1)
            self._n_claimed += max(1, min(by_work, self._n_done, n_left // 8))
            return slice(start, self._n_claimed)

    def _tree_is_cheaper(self) -> bool:
        if not self._may_use_tree or self._n_done < 2:
            return False
        n_spared = len(self._pairs) - self._n_claimed - _TREE_FLOWS
        work_spared = n_spared * self._work / self._n_done
        return work_spared > _TREE_SCANS * (self._engine.network.n_arcs + self._graph.n_nodes)

    def _finish_by_tree(self, n_threads: int) -> None:
        parents, weights, _ = build_tree(self._graph, n_threads, lambda _: self._report())
        index = arrays.PathIndex(parents, falling_order(parents, weights.rising_order()))
        lightest = index.lightest_edges(self._pairs[self._n_claimed :])
        self._values[self._n_claimed] = self._taken(weights, lightest)
        self._n_done = len(self._pairs)

    def _taken(self, weights: Numbers, edges: Indices) -> Array:
        """As int64 if these fit, whatever else the tree holds."""
        values = self._engine.scale.numbers(weights)[edges]
        fits = self._engine.scale.integral and values.max() <= INT64_MAX
        return np.asarray(values.astype(np.int64) if fits else values)

    def _report(self) -> None:
        if self._callback is not None:
            self._callback(self._n_done, len(self._pairs))
