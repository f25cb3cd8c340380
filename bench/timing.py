"""Timing a program in a process of its own, which is stopped if it runs too long."""

from __future__ import annotations

import contextlib
import ctypes
import gc
import multiprocessing
import re
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeAlias

#: Does the untimed set-up and returns the work to time. It must be picklable.
Job: TypeAlias = Callable[[], Callable[[], Any]]

_SET_UP_SECONDS = 120
_ENOUGH_SECONDS = 2  # No further run starts once this much has been timed.


class UnsuitedError(Exception):
    """The program cannot take this input."""


@dataclass
class Timing:
    """The best time and the first run's answer, or why there is none."""

    seconds: float | None = None
    answer: Any = None
    peak_bytes: int | None = None  # How far the first run raised resident memory; Linux only.
    unsuited: str | None = None
    error: str | None = None


def measure(job: Job, cap: float, repeats: int) -> Timing:
    """Time `job`. If its first run takes more than `cap` seconds, the result is empty."""
    context: Any = multiprocessing.get_context("spawn")
    if "forkserver" in multiprocessing.get_all_start_methods():
        context = multiprocessing.get_context("forkserver")
        context.set_forkserver_preload(["numpy", "pyflow"])
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_work, args=(job, repeats, sender), daemon=True)
    process.start()
    sender.close()
    try:
        return _collect(receiver, cap)
    except EOFError:
        process.join()
        return Timing(error=f"its process ended with status {process.exitcode}")
    finally:
        process.kill()
        process.join()
        receiver.close()


def measure_in_turns(jobs: Sequence[Job], cap: float, repeats: int) -> list[Timing]:
    """`measure` for each, three times round, so that all meet a quiet spell of the machine."""
    best = [measure(job, cap, repeats) for job in jobs]
    for job, timing in [*zip(jobs, best, strict=True)] * min(2, repeats - 1):
        if timing.seconds is not None and timing.seconds < 2 * _ENOUGH_SECONDS:
            timing.seconds = min(timing.seconds, measure(job, cap, repeats).seconds or cap)
    return best


def _collect(receiver: Any, cap: float) -> Timing:
    """The worker sends "ready", then a `Timing` after the first run, then a time after each."""
    if not receiver.poll(_SET_UP_SECONDS):
        return Timing(unsuited=f"set-up takes more than {_SET_UP_SECONDS} s")
    timing: Timing | None = None
    message = receiver.recv()
    while message != "done":
        if isinstance(message, Timing):
            timing = message
        elif timing is not None:
            timing.seconds = min(timing.seconds or message, message)
        if not receiver.poll(cap):
            break
        message = receiver.recv()
    return timing or Timing()


def _work(job: Job, repeats: int, sender: Any) -> None:
    try:
        work = job()
        gc.collect()
        resident = _reset_peak_memory()
        sender.send("ready")
        spent, answer = timed(work)
        sender.send(Timing(spent, answer, None if resident is None else _peak_memory() - resident))
        for _ in range(repeats - 1):
            if spent < _ENOUGH_SECONDS:
                seconds = timed(work)[0]
                spent += seconds
                sender.send(seconds)
    except UnsuitedError as reason:
        sender.send(Timing(unsuited=str(reason)))
    except Exception as error:
        sender.send(Timing(error=f"{type(error).__name__}: {error}"))
    sender.send("done")


def timed(work: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    answer = work()
    return time.perf_counter() - start, answer


def _reset_peak_memory() -> int | None:
    with contextlib.suppress(AttributeError, OSError, TypeError):
        ctypes.CDLL(None).malloc_trim(0)  # Reusing memory that glibc kept would go uncounted.
    with contextlib.suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")
        return _peak_memory()
    return None


def _peak_memory() -> int:
    return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0])
