"""The files that a command reads, and the checks on those that it will write."""

from __future__ import annotations

import contextlib
import dataclasses
import errno
import os
import shutil
import stat
import sys
import tempfile
import warnings
from argparse import Namespace
from typing import IO, Any

from .._base.errors import FormatError, InputWarning
from .._base.types import Array, Number
from .._graph import Graph, labels_of
from .._input import USUAL_COST, Options, Reading, read_and_describe
from .._pictures import picture_format
from .._trees import CutTree
from .amounts import read_amounts
from .coordinates import read_coordinates
from .messages import UsageError, in_terms_of_flags, say
from .nodes import NodeFinder

STANDARD = "-"
_INPUTS = ("file", "pairs", "positions", "node_capacities", "supplies")


def source_of(path: str) -> str | IO[bytes]:
    if path != STANDARD:
        return path
    if sys.stdin is None:
        raise OSError("standard input is closed")
    return sys.stdin.buffer


def read_graph_file(args: Namespace) -> tuple[Graph, Reading]:
    options = {field.name: getattr(args, field.name) for field in dataclasses.fields(Options)}
    if args.capacity is None and not args.no_capacity:
        options["capacity"] = ...
    if args.labels is None and not args.no_labels:
        options["labels"] = ...
    if args.cost is None and args.command == "mincost":
        options["cost"] = USUAL_COST
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        found = read_and_describe(source_of(args.file), args.format, Options(**options))
    for warning in caught:
        say(f"warning: {in_terms_of_flags(str(warning.message))}")
    return found


def read_positions_file(args: Namespace, graph: Graph) -> Array | None:
    if args.positions is None:
        return None
    source = source_of(args.positions)
    return read_coordinates(source, labels_of(graph), args.encoding, args.max_bytes)


def read_amounts_file(args: Namespace, path: str | None, graph: Graph) -> dict[Any, Number] | None:
    if path is None:
        return None
    return read_amounts(source_of(path), NodeFinder(labels_of(graph)), args.encoding, args.decimal)


def read_tree_file(path: str) -> CutTree:
    source = source_of(path)
    with contextlib.ExitStack() as stack:
        if not isinstance(source, str):
            path = os.path.join(stack.enter_context(tempfile.TemporaryDirectory()), "tree")
            with open(path, "wb") as copy:
                shutil.copyfileobj(source, copy)
        try:
            return CutTree.load(path)
        except FormatError as error:
            message = str(error) if source == path else str(error).replace(path, "<stdin>")
            raise FormatError(f"{message}; 'pyflow tree FILE --save TREE' makes one") from None


def check_outputs(args: Namespace) -> None:
    """Refuse before the work, which may be long, what would fail or do harm after it."""
    given = vars(args)
    names = [name for name in _INPUTS if given.get(name) is not None]
    inputs = [given[name] for name in names]
    if inputs.count(STANDARD) > 1:
        first = "tree" if "pairs" in given else "graph"
        one, other, *_ = (n.replace("file", first) for n in names if given[n] == STANDARD)
        both = f"the {one} and the {other}".replace("_", " ")
        raise UsageError(f"{both} cannot both come from standard input")
    if given.get("positions") is not None and args.plot is None:
        raise UsageError("--positions is for a picture; pass --plot FILE too")
    taken = {_identity(path): "the input" for path in inputs}
    for name in ("output", "save", "solution", "plot"):
        path = given.get(name)
        if path is None or (name, path) == ("output", STANDARD):
            continue
        if path in (STANDARD, ""):
            raise UsageError(f"--{name} needs the name of a file")
        identity = _identity(path)
        if identity is not None and identity in taken:
            raise UsageError(f"--{name} {path} would overwrite {taken[identity]}")
        taken[identity] = f"the file of --{name}"
        _check_writable(path)
    if given.get("plot") is not None:
        picture_format(args.plot)


def _identity(path: str) -> object:
    """Equal for all names of one file. None for a pipe or a device, which nothing overwrites."""
    try:
        status = os.fstat(sys.stdin.fileno()) if path == STANDARD else os.stat(path)
    except (OSError, AttributeError):
        return os.path.normcase(os.path.realpath(path))
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def _check_writable(path: str) -> None:
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path) or not os.path.basename(path):
        code = errno.EISDIR
    elif os.path.exists(path):
        code = 0 if os.access(path, os.W_OK) else errno.EACCES
    elif not os.path.isdir(folder):
        code = errno.ENOENT
    else:
        code = 0 if os.access(folder, os.W_OK) else errno.EACCES
    if code:
        raise OSError(code, os.strerror(code), path)
