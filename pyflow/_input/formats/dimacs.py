"""DIMACS and PACE files: a ``p`` line, then a line for each edge."""

from __future__ import annotations

import dataclasses
import re
from typing import Any, NamedTuple

from ..._graph import mirrored_half
from ..files.counted import Size, capacity_position, check_count, declared_size, numbered_edges
from ..files.decode import Text, quoted
from ..files.options import Options
from ..files.scanning import BLANKS, Shape, Syntax, scan_table, split_row, split_rows
from ..tables import Direction, Edges
from .dimacs_costs import read_costs

#: As the first line, makes a 'p max' file undirected. `write_graph` puts it there.
PAIRED_ARCS = "c undirected: each edge is a pair of opposite arcs"

_SYNTAX = Syntax(BLANKS, "cC#%")


class _Problem(NamedTuple):
    directed: bool
    tags: str  # The letters that may open an edge's line.
    needs_capacity: bool


_PROBLEMS = {
    "max": _Problem(True, "a", True),
    "min": _Problem(True, "a", True),
    "sp": _Problem(True, "a", True),
    "cut": _Problem(False, "ae", True),
    "edge": _Problem(False, "ea", False),
    "edges": _Problem(False, "ea", False),
    "col": _Problem(False, "ea", False),
    "tw": _Problem(False, "", False),
    "ds": _Problem(False, "", False),
}
_PROBLEM_LINE = re.compile(
    rf"p\s+(({'|'.join(_PROBLEMS)})\s+\S+\s+\S|[a-z]{{2,}}(\s+[0-9]+){{2}})", re.IGNORECASE
)


def recognises(text: Text) -> bool:
    _, line = next(text.lines(_SYNTAX.comments), (0, ""))
    return bool(_PROBLEM_LINE.match(line))


def read(text: Text, options: Options) -> Edges:
    rows = split_rows(text, _SYNTAX, text.start)
    first = next(rows, None)
    if first is None or len(first.cells) != 4 or first.cells[0].lower() != "p":
        raise text.error(
            first.offset if first else None,
            "a DIMACS file starts with 'p PROBLEM NODES EDGES'; "
            "pass skip_lines= to pass over a title, or another format=",
        )
    name = first.cells[1].lower()
    if name not in _PROBLEMS:
        raise text.error(
            first.offset, f"the DIMACS problem {quoted(name)} is none of {', '.join(_PROBLEMS)}"
        )
    problem = _PROBLEMS[name]
    size = declared_size(text, first.offset, *first.cells[2:])

    if name == "min":
        return read_costs(
            text, options, size, _SYNTAX, first.end, text.line(text.start) == PAIRED_ARCS
        )

    n_tags = int(bool(problem.tags))
    width = 3
    if not problem.needs_capacity:
        example = next((row for row in rows if row.cells[0].lower() != "n"), None)
        width = 3 if example and len(example.cells) - n_tags > 2 else 2
    form = " ".join([*problem.tags[:1], "TAIL", "HEAD", "CAPACITY"][: n_tags + width])
    tags = (problem.tags + problem.tags.upper()).encode()
    shape = Shape(n_tags + width, n_tags + width, f"the edges of this file are '{form}'", tags)
    capacity = capacity_position(text, options, width)
    others = [] if capacity is None else [n_tags + capacity]
    table = scan_table(text, _SYNTAX, first.end, shape, [n_tags, n_tags + 1], others)
    source, sink = _terminals(text, table.set_aside, size, name)

    # Some undirected instances list each edge both ways and count it once.
    may_count_pairs = not problem.directed and len(table.offsets) == 2 * size.n_edges
    if not may_count_pairs:
        check_count(text, size, table, "edges")
    stated = "directed" if problem.directed else "undirected"
    direction = Direction(problem.directed, f"'p {name}' is {stated}", is_binding=True)
    edges = numbered_edges(text, options, size, table.columns, direction)
    if may_count_pairs and mirrored_half(edges.tails, edges.heads, edges.capacities) is None:
        check_count(text, size, table, "edges")
    if (
        text.line(text.start) == PAIRED_ARCS
        and mirrored_half(edges.tails, edges.heads, edges.capacities) is not None
    ):
        direction = Direction(False, "the first line says undirected", is_binding=True)
    return dataclasses.replace(edges, direction=direction, source=source, sink=sink)


def _terminals(text: Text, offsets: list[int], size: Size, problem: str) -> list[Any]:
    """The source and the sink that the ``n`` lines name: each None, a node, or a list."""
    roles: dict[int, str] = {}
    for offset in offsets:
        cells = [cell.lower() for cell in split_row(text, _SYNTAX, offset).cells]
        if not cells:
            continue
        if cells[0] != "n":
            raise text.error(
                offset, f"{quoted(text.line(offset))} has no place in a 'p {problem}' file"
            )
        if len(cells) == 3 and cells[2].isdigit() and problem != "max":
            continue  # A node's weight, which no cut depends on.
        if len(cells) != 3 or cells[2] not in ("s", "t"):
            raise text.error(offset, f"{quoted(text.line(offset))} is not 'n NODE s' or 'n NODE t'")
        node = size.position(text, offset, cells[1]) + 1
        if roles.setdefault(node, cells[2]) != cells[2]:
            raise text.error(offset, f"node {node} is both a source and a sink")
    groups = ([node for node, role in roles.items() if role == wanted] for wanted in "st")
    return [nodes[0] if len(nodes) == 1 else nodes or None for nodes in groups]
