"""A Markdown table printed row by row, with its notes and the exit status."""

from __future__ import annotations

import contextlib
import os
import platform
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

import pyflow

from .timing import Timing


class Report:
    def __init__(self) -> None:
        self.notes: list[str] = []
        self.failed = False
        self.versions = {
            "Python": platform.python_version(),
            "NumPy": np.__version__,
            "pyflow": pyflow.__version__,
        }

    def start(self, caption: str, columns: list[str]) -> None:
        print(f"{caption}\n")
        self.row(columns)
        print("|---|" + "--:|" * (len(columns) - 1))

    def row(self, cells: Iterable[Any]) -> None:
        shown = (f"{cell:,}" if isinstance(cell, int) else str(cell) for cell in cells)
        print(f"| {' | '.join(shown)} |", flush=True)

    def note(self, text: str) -> None:
        if text not in self.notes:
            self.notes.append(text)

    def fail(self, text: str) -> None:
        self.failed = True
        self.note(f"**Failed:** {text}")

    def cell(self, graph: str, program: str, timing: Timing, unit: float, cap: float) -> str:
        """A time in units of `unit` seconds. The reason for a missing one goes in the notes."""
        if timing.error is not None:
            self.fail(f"{program} on {graph}: {timing.error}")
            return "failed"
        if timing.unsuited is not None:
            self.note(f"{program} is not run where {timing.unsuited}.")
            return "n/a"
        return (
            f"> {figure(cap / unit)}" if timing.seconds is None else figure(timing.seconds / unit)
        )

    def compare(self, graph: str, answers: Mapping[str, Any]) -> None:
        """Fail unless all the programs that gave an answer gave the same one."""
        given = {program: answer for program, answer in answers.items() if answer is not None}
        first = next(iter(given.values()), None)
        if any(answer != first for answer in given.values()):
            self.fail(f"the answers on {graph} differ: {given}")
        elif len(given) == 1:
            self.note(f"No second program confirmed the answer on {graph}.")

    def finish(self) -> int:
        """Print the notes and the set-up, and return the exit status."""
        if self.notes:
            print("", *(f"- {note}" for note in self.notes), sep="\n")
        versions = ", ".join(f"{name} {version}" for name, version in self.versions.items())
        print(f"\n{_processor()}, {os.cpu_count()} cores, {platform.system()}; {versions}.")
        return int(self.failed)


def figure(number: float) -> str:
    """`number` to three significant digits."""
    rounded = float(f"{number:.3g}")
    return f"{rounded:,.0f}" if rounded >= 100 else f"{rounded:g}"


def lead(ours: Timing, peers: Iterable[Timing], cap: float) -> str:
    """How many times as fast as the fastest peer pyflow was."""
    ran = [peer.seconds for peer in peers if peer.error is None and peer.unsuited is None]
    if ours.seconds is None or not ran:
        return ""
    finished = [seconds for seconds in ran if seconds is not None]
    return f"{'' if finished else '> '}{figure(min(finished, default=cap) / ours.seconds)}x"


def _processor() -> str:
    with contextlib.suppress(OSError, IndexError):
        return str(re.findall(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text())[0])
    return platform.processor() or platform.machine()
