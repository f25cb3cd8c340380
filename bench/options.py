"""Options that the subcommands share."""

from __future__ import annotations

import argparse
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path

import pyflow

from .generators import Instance
from .peers import LIBRARIES
from .report import Report


def add_shared_arguments(parser: argparse.ArgumentParser, peers: Iterable[str], cap: float) -> None:
    add = parser.add_argument
    add("--data", type=Path, metavar="FOLDER", help="graph files, in it or in its folder 'graphs'")
    add("--only", nargs="+", metavar="NAME", help="graphs to run, by name or part of a name")
    add("--scale", type=positive(float), default=1.0, help="size factor for generated graphs")
    add("--peers", nargs="*", choices=list(peers), help="peers to run; with no name, none")
    add("--skip", nargs="+", choices=list(peers), default=[], help="peers to leave out")
    add("--cap", type=positive(float), default=cap, help=f"seconds a run may take (default {cap})")


def add_repeats_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--repeats", type=positive(int), default=5, help="best of up to this many runs (default 5)"
    )


def positive(kind: type) -> Callable[[str], float]:
    def number(text: str) -> float:
        value: float = kind(text)
        if not 0 < value < float("inf"):
            raise argparse.ArgumentTypeError(f"{text} is not a positive number")
        return value

    return number


def chosen_peers(options: argparse.Namespace, default: Iterable[str], report: Report) -> list[str]:
    """The peers asked for that are installed."""
    chosen = []
    for peer in default if options.peers is None else options.peers:
        if peer not in options.skip:
            library = LIBRARIES[peer]
            try:
                report.versions[library.title] = library.version()
                chosen.append(peer)
            except ImportError as error:
                report.note(f"{library.title} was skipped: {error}.")
    return chosen


def chosen_graphs(
    options: argparse.Namespace, makers: Mapping[str, Callable[[], Instance]], report: Report
) -> Iterator[tuple[str, Instance]]:
    """The graphs asked for, made one at a time. A misspelt name is refused at once."""
    names = set(makers) if options.only is None else set()
    for word in options.only or ():
        matches = [word] if word in makers else [name for name in makers if word in name]
        if not matches:
            raise SystemExit(f"no graph matches {word!r}; the graphs are {', '.join(makers)}")
        names.update(matches)

    def made() -> Iterator[tuple[str, Instance]]:
        for name in filter(names.__contains__, makers):
            try:
                yield name, makers[name]()
            except (ImportError, pyflow.PyflowError) as error:
                report.note(f"{name} was skipped: {error}.")

    return made()
