"""What a progress callback or an executor raises reaches the caller, once and as it is."""

import concurrent.futures
import dataclasses
import itertools
from functools import partial

import pytest

import pyflow
from bench.generators import shapes

from ..certificates import check_cut_tree


@dataclasses.dataclass(frozen=True)
class FrozenError(Exception):
    """It refuses the traceback that a generator-based context manager would assign."""


ERRORS = [
    *(OverflowError, StopIteration, GeneratorExit, KeyboardInterrupt, FrozenError),
    *(IndexError, KeyError, OSError, TypeError, ValueError, pyflow.InputError),
]
CLIQUE = list(itertools.combinations(range(5), 2))


class InlineExecutor:
    def submit(self, function, *args):
        future = concurrent.futures.Future()
        future.set_result(function(*args))
        return future


def on_a_thread_pool(progress):
    with concurrent.futures.ThreadPoolExecutor(2) as pool:
        pyflow.max_flow_values(CLIQUE, CLIQUE[:3], executor=pool, progress=progress)


CALLS = {
    "tree": partial(pyflow.gomory_hu, CLIQUE),
    "tree-of-levels": partial(pyflow.gomory_hu, shapes.ring_of_cliques(6).graph()),
    "plain-tree": partial(pyflow.gomory_hu, CLIQUE, method="dinitz"),
    "batch": partial(pyflow.max_flow_values, CLIQUE, CLIQUE),
    "batch-by-tree": partial(pyflow.max_flow_values, CLIQUE, CLIQUE * 100),
    "thread-pool": on_a_thread_pool,
    "executor": partial(pyflow.max_flow_values, CLIQUE, CLIQUE[:3], executor=InlineExecutor()),
}


class Reports(list):
    """A callback that fails once, at the given call. While it is empty it is also false."""

    def __init__(self, failing_call=None, error=None):
        self.failing_call, self.error = failing_call, error

    def __call__(self, done, total):
        self.append(done)
        if len(self) == self.failing_call:
            raise self.error


@pytest.mark.parametrize("kind", ERRORS)
@pytest.mark.parametrize("call", CALLS)
def test_an_error_at_any_report_ends_the_call(call, kind):
    CALLS[call](progress=(undisturbed := Reports()))
    assert len(undisturbed) >= 2
    for failing_call in range(1, len(undisturbed) + 1):
        reports = Reports(failing_call, kind())
        with pytest.raises(kind) as caught:
            CALLS[call](progress=reports)
        assert caught.value is reports.error
        assert len(reports) == failing_call


@pytest.mark.parametrize("kind", ERRORS)
@pytest.mark.parametrize("base", [object, concurrent.futures.ThreadPoolExecutor])
@pytest.mark.parametrize("fails_to_submit", [False, True])
def test_an_executors_error_ends_the_call_and_cancels_the_rest(fails_to_submit, base, kind):
    error, submitted = kind(), []

    class Executor(base):
        def submit(self, *task):
            future = concurrent.futures.Future()
            if len(submitted) == 2:
                if fails_to_submit:
                    raise error
                future.set_exception(error)
            submitted.append(future)
            return future

    with pytest.raises(kind) as caught:
        pyflow.max_flow_values(CLIQUE, CLIQUE, executor=Executor())
    assert caught.value is error
    assert len(submitted) == (2 if fails_to_submit else len(CLIQUE))
    assert all(future.done() for future in submitted)


def test_edges_that_outgrow_32_bits_are_still_widened():
    heavy = 2**30 - 1
    parallel = pyflow.Graph.from_edges([(u, v, heavy) for u, v in CLIQUE * 3])
    assert pyflow.max_flow(parallel, 0, 1).value == 12 * heavy
    # Here they first add up when all that is outside a clique is contracted.
    other = [(u + 5, v + 5) for u, v in CLIQUE]
    contracted = pyflow.Graph.from_edges(
        [(u, v, heavy) for u, v in [*CLIQUE, *other, (0, 5), (0, 6), (1, 5)]]
    )
    for graph in (parallel, contracted):
        check_cut_tree(graph, pyflow.gomory_hu(graph))


def test_an_overflow_in_a_small_graphs_callback_reaches_the_caller():
    calls = []

    def progress(done, total):
        calls.append(done)
        if len(calls) == 2:
            raise OverflowError

    with pytest.raises(OverflowError):
        pyflow.gomory_hu([(i, j) for i in range(5) for j in range(i)], progress=progress)
