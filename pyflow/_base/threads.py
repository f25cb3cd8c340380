"""Running a kernel on several threads, which are started for the call and gone after it."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import TypeAlias

from .counts import check_count_option
from .limits import spare_address_space, usable_cores

# glibc maps 128 MB to give a thread a heap. A thread without one maps a page for each number.
_ADDRESS_BYTES_A_THREAD = 200 << 20

#: What a kernel calls every 50 ms or so. It stops the kernel by raising.
Poll: TypeAlias = Callable[[], None]


class _Cancelled(BaseException):
    """Another thread has failed."""


def thread_count(threads: int | None) -> int:
    """The checked value of a ``threads=`` option. None means the cores that the process may use."""
    if threads is None:
        return usable_cores()
    return check_count_option("threads", threads, 1, "an integer or None")


def run_on_threads(
    work: Callable[[Poll], object], n_threads: int, report: Poll | None = None
) -> None:
    """Call `work` on `n_threads` threads, this one included, and raise the first error of any.

    Fewer run if the system has no room for them. `report` is called now and then, on this thread.
    """
    errors: list[BaseException] = []

    def poll() -> None:
        if errors:
            raise _Cancelled

    def poll_and_report() -> None:
        poll()
        if report is not None:
            report()

    def help_out() -> None:
        try:
            work(poll)
        except BaseException as error:
            errors.append(error)

    helpers: list[threading.Thread] = []
    try:
        for _ in range(min(n_threads - 1, spare_address_space() // _ADDRESS_BYTES_A_THREAD)):
            helpers.append(threading.Thread(target=help_out, name="pyflow", daemon=True))
            try:
                helpers[-1].start()
            except RuntimeError:
                break
        work(poll_and_report)
        for helper in helpers:
            while helper.is_alive():
                helper.join(0.05)
                poll_and_report()
    except BaseException as error:
        errors.append(error)
        for helper in helpers:
            if helper.is_alive():
                helper.join()
    if errors:
        try:
            raise errors[0]
        finally:
            errors.clear()  # A traceback would otherwise keep the workspaces alive in a cycle.


def run_shares(work: Callable[[int, Poll], object], n_shares: int) -> None:
    """Call `work` with each number below `n_shares`, on as many threads."""
    shares = iter(range(n_shares))
    run_on_threads(lambda poll: [work(share, poll) for share in shares], n_shares)
