"""TNTP road networks: metadata in angle brackets, then a row for each one-way link."""

from __future__ import annotations

import dataclasses
import itertools
import re

import numpy as np

from ..._base.errors import warn
from ..._base.types import Indices
from ..._core.scan import Kind
from ..._graph import Labels, RangeLabels, index_integers, unit_capacities
from ..files.counted import Size, check_count, declared_size
from ..files.decode import Text, quoted
from ..files.ids import read_numbered
from ..files.numbers import with_column, with_signed_column
from ..files.options import Options
from ..files.scanning import BLANKS, Column, Row, Shape, Syntax, scan_table, split_rows
from ..files.text_table import TextTable
from ..tables import N_FIRST, Direction, Edges, choose_capacity, choose_ends

_SYNTAX = Syntax(BLANKS, "~#")
_TAG = re.compile(r"<([^<>]*)>(.*)")
_OPENING = re.compile(
    r"<\s*(NUMBER OF \w+|FIRST THRU NODE|TOTAL OD FLOW|ORIGINAL HEADER|END OF METADATA)\s*>",
    re.IGNORECASE,
)
_STANDARD_NAMES = "init_node term_node capacity length free_flow_time b power speed toll link_type"
_HEADER = re.compile(r"~\s*(init|tail|from|start|source|orig|link.?id|(a|i|u|id)\b|a_?node)", re.I)
# Where single spaces part the names, these still belong together.
_NAME = re.compile(
    r"(?:free flow time|speed limit|link (?:type|id)|\w+ node\b|[^\s(]+)(?: ?\([^()]*\))?", re.I
)
_ELSEWHERE = "which holds no network; read the one named *_net.tntp"


def recognises(text: Text) -> bool:
    return bool(_OPENING.match(next(text.lines(_SYNTAX.comments), (0, ""))[1]))


def read(text: Text, options: Options) -> Edges:
    # A semicolon ends each row, with or without a blank before it.
    text = dataclasses.replace(text, data=text.data.replace(b";", b" "))
    tags, start = _read_metadata(text)
    body = list(itertools.islice(split_rows(text, _SYNTAX, start), N_FIRST))
    header = _find_header(text, body[0]) if body else None
    _refuse_other_files(text, tags, header, body)
    for name in ("NUMBER OF NODES", "NUMBER OF LINKS"):
        if name not in tags:
            raise text.error(
                None, f"a TNTP network states <{name}>; add it, or pass another format="
            )
    nodes_at, links_at = tags["NUMBER OF NODES"][0], tags["NUMBER OF LINKS"][0]
    nodes = declared_size(text, nodes_at, tags["NUMBER OF NODES"][1], "0")
    links = declared_size(text, links_at, "0", tags["NUMBER OF LINKS"][1])

    width = max(len(body[0].cells), 2) if body else 3
    names = header.cells if header else _STANDARD_NAMES.split()
    if len(names) != width and header:  # Only the standard first three are then sure to line up.
        names = names[:3]
    named = Row(header.offset if header else links_at, 0, names[:width], width)
    columns = TextTable(text, _SYNTAX, named, body, width)
    ends = choose_ends(columns, options) if columns.is_index(0) else (0, 1)
    capacity = choose_capacity(columns, options, ends)
    shape = Shape(width, width, f"the first link has {width}")
    table = scan_table(text, _SYNTAX, start, shape, ends, [] if capacity is None else [capacity])
    check_count(text, links, table, "links")

    details = text.details((header or links).offset) | {"columns": tuple(map(columns.label, ends))}
    direction = Direction(True, "the links of a TNTP network are one-way", is_binding=True)
    units = unit_capacities(len(table.offsets))
    edges = Edges(*_nodes(nodes, *table.columns[:2]), units, direction, details)
    if capacity is not None:
        edges = with_column(edges, table.columns[2:], options.decimal, columns.label(capacity))
    for option, position in columns.extras(options).items():
        (column,) = scan_table(text, _SYNTAX, start, shape, [], [position]).columns
        edges = with_signed_column(edges, option, column, options.decimal)
    if "FIRST THRU NODE" in tags:
        _warn_of_zones(text, *tags["FIRST THRU NODE"], edges)
    return edges


def _read_metadata(text: Text) -> tuple[dict[str, tuple[int, str]], int]:
    """The offset and the value of each tag, and the offset of what follows them."""
    tags: dict[str, tuple[int, str]] = {}
    for offset, line in text.lines(_SYNTAX.comments):
        if (match := _TAG.fullmatch(line)) is None:
            return tags, offset
        tags[" ".join(match[1].upper().split())] = offset, match[2].partition("~")[0].strip()
    return tags, len(text.data)


def _find_header(text: Text, first: Row) -> Row | None:
    """The last comment above the links that names columns."""
    above = itertools.takewhile(lambda line: line[0] < first.offset, text.lines())
    for offset, line in reversed(list(above)):
        if _HEADER.match(line):
            splits = [re.split(gap, line[1:].strip()) for gap in (r"\s*\t\s*", r"\s\s+")]
            splits.append(_NAME.findall(line[1:]))
            names = next((names for names in splits if len(names) == len(first.cells)), splits[-1])
            return Row(offset, text.next_line(offset), names, len(names))
    return None


def _refuse_other_files(
    text: Text, tags: dict[str, tuple[int, str]], header: Row | None, body: list[Row]
) -> None:
    first = [cell.lower() for cell in body[0].cells] if body else [""]
    names = [cell.lower() for cell in header.cells] if header else first
    if "TOTAL OD FLOW" in tags or first[0] == "origin":
        raise text.error(None, f"this is a TNTP trips file, {_ELSEWHERE}")
    if first[0].startswith("node"):
        raise text.error(None, f"this is a TNTP node file, {_ELSEWHERE}")
    if {"volume", "flow"} & set(names[2:4]) and not names[2].startswith("cap"):
        raise text.error(None, f"this is a TNTP flow file, {_ELSEWHERE}")


def _nodes(size: Size, tails: Column, heads: Column) -> tuple[Labels, Indices, Indices]:
    """The nodes 1..n, or n nodes that are plainly numbered in another way."""
    if all(column.has_kind(Kind.INTEGER).all() for column in (tails, heads)):
        found = index_integers(tails.values, heads.values)
        ids = found[0].sequence
        if len(ids) == size.n_nodes > 0 and (
            ids == range(len(ids)) or sum(node > len(ids) for node in ids) > 1
        ):
            return found
    ends = [read_numbered(column, size.n_nodes, size.offset) for column in (tails, heads)]
    return RangeLabels(size.n_nodes, 1), ends[0], ends[1]


def _warn_of_zones(text: Text, offset: int, value: str, edges: Edges) -> None:
    """No route may cross a node below the first thru node. With one neighbour, none can."""
    if not re.fullmatch("-?[0-9]{1,18}", value):
        raise text.error(offset, f"{quoted(value)} is not the number of a node")
    if int(value) <= 1:
        return
    is_link = edges.tails != edges.heads
    tails, heads = edges.tails[is_link], edges.heads[is_link]
    pairs = np.unique(np.stack([np.append(tails, heads), np.append(heads, tails)]), axis=1)
    nodes, n_neighbours = np.unique(pairs[0], return_counts=True)
    crossable = nodes[(n_neighbours > 1) & np.isin(nodes, tails) & np.isin(nodes, heads)]
    if zones := [node for node in edges.labels.take(crossable) if node < int(value)]:
        warn(
            f"{text.name}, line {text.line_number(offset)}: traffic may not pass through the nodes "
            f"below {value}, but a flow can, as through node {zones[0]}; to bar them, pass "
            f"node_capacities={{node: 0 for node in graph.nodes if node < {value} and node not in "
            "(source, sink)} to max_flow"
        )
