"""GML and GraphML, which networkx parses. What it would pass over in silence is caught here."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from typing import Any

from .._convert import as_graph
from .._convert._attributes import CAPACITY_NAMES
from .._errors import InputError, InputTypeError
from .._graph import assemble_graph
from .._optional import require
from ._columns import named_capacities
from ._ids import distinct_names
from ._numbers import read_number
from ._records import Edges, Options, finished_edges
from ._text import Text, quoted

_GML_KEY = re.compile(r"(graph\s*(\[|$)|(Creator|Version)\s+[\"0-9])")
_GML_START = re.compile(r"\bgraph\s*\[")
_GML_TOKEN = re.compile(
    r'(?P<string>"[^"]*+")|(?P<comment>#.*+)|(?P<graph>\bgraph\s*+\[)'
    r"|(?<![\w.+-])(?P<real>[-+]?+(?:(?=[0-9]*+[.eE])[0-9.][\w.+-]*+|(?:INF|Inf|NAN|NaN)\b))"
)


def recognises_gml(text: Text) -> bool:
    offset, line = next(text.lines("#"), (0, ""))
    top = text.data[offset : offset + 4096].decode(errors="replace")
    return bool(_GML_KEY.match(line) and _GML_START.search(top))


def recognises_graphml(text: Text) -> bool:
    top = text.data[text.start : text.start + 4096].lstrip()
    return top.startswith(b"<") and b"<graphml" in top


def read_gml(text: Text, options: Options) -> Edges:
    networkx = require("networkx", "reading GML")
    source = _GML_TOKEN.sub(_respell, _source(text))
    graph = _parse(text, "GML", lambda: networkx.parse_gml(source.split("\n"), label=None))
    for *ends, stated in graph.edges(data="directed"):
        if stated is not None and bool(stated) != graph.is_directed():
            raise text.error(
                None,
                f"the edge {tuple(ends)} has 'directed {stated}', unlike the graph; "
                "state the direction once, after 'graph ['",
            )
    names = [name for _, name in graph.nodes(data="label")]
    return _edges(text, options, graph, names)


def _respell(token: re.Match[str]) -> str:
    """The token in a form that networkx reads right, on as many lines as before."""
    if token["string"]:
        return token[0].replace("\n", " ") + "\n" * token[0].count("\n")
    if token["graph"]:
        return token[0] + " multigraph 1 "  # Or parallel edges would be refused.
    # It takes 1e-05 for a 1 and a key e, and 1.0e999 for inf, so reals are read as text.
    return f'"{token[0]}"' if token["real"] else ""


def read_graphml(text: Text, options: Options) -> Edges:
    networkx = require("networkx", "reading GraphML")
    source = _source(text).lstrip()
    counts = _count_elements(text, source)
    reader = networkx.GraphMLReader(force_multigraph=True)
    # As text, so that no number is rounded or refused before its edge is known.
    reader.python_type = dict.fromkeys(reader.python_type, str)
    if "graphml.graphdrawing.org/xmlns" not in source:
        source = source.replace("<graphml", f'<graphml xmlns="{reader.NS_GRAPHML}"', 1)
    graphs = _parse(text, "GraphML", lambda: list(reader(string=source)))
    if len(graphs) != 1:
        raise text.error(None, f"there are {len(graphs)} GraphML graphs, not one")
    graph = graphs[0]
    if (counts["node"], counts["edge"]) != (len(graph), graph.number_of_edges()):
        raise text.error(
            None,
            f"there are {counts['node']:,} nodes and {counts['edge']:,} edges, but they make a "
            f"graph of {len(graph):,} and {graph.number_of_edges():,}; an id is repeated, an edge "
            "names an undeclared node, or graphs are nested",
        )
    defaults = graph.graph.get("edge_default")
    if isinstance(defaults, dict) and defaults:
        for _, _, attributes in graph.edges(data=True):
            attributes.update(defaults | attributes)
    return _edges(text, options, graph, list(graph))


def _count_elements(text: Text, source: str) -> Counter[str]:
    """How often each element occurs. Entities, which can expand without bound, are refused."""
    expat = require("xml.parsers.expat", "reading GraphML")
    parser = expat.ParserCreate()
    counts: Counter[str] = Counter()

    def count(name: str, _: object) -> None:
        counts[name] += 1

    def refuse(*_: object) -> None:
        raise text.error(None, "the XML declares an entity, which GraphML has no use for")

    parser.StartElementHandler, parser.EntityDeclHandler = count, refuse
    try:
        parser.Parse(source, True)
    except expat.ExpatError as error:
        first_line = text.line_number(next(text.lines(), (0, ""))[0])
        raise text.error_on_line(
            first_line + error.lineno - 1,
            f"the XML is damaged or cut short ({expat.ErrorString(error.code)})",
        ) from None
    return counts


def _source(text: Text) -> str:
    try:
        return "\n" * (text.line_number(text.start) - 1) + text.data[text.start :].decode()
    except UnicodeDecodeError as error:
        raise text.error(
            text.start + error.start,
            "this is neither UTF-8 nor Western European text; "
            "name the code page, as in encoding='cp1251'",
        ) from None


def _parse(text: Text, format: str, parse: Callable[[], Any]) -> Any:
    try:
        return parse()
    except MemoryError:
        raise
    except Exception as error:  # On a damaged file, networkx fails in many ways.
        reason = " ".join(str(error).split())
        line = re.search(r" at \(([0-9]+), [0-9]+\)$", reason)
        message = f"the {format} is damaged or cut short ({reason[: line and line.start()][:200]})"
        if line:
            raise text.error_on_line(int(line[1]), message) from error
        raise text.error(None, message) from error


def _edges(text: Text, options: Options, graph: Any, names: list[Any]) -> Edges:
    key = _capacity_key(text, options, graph)
    for *ends, attributes in graph.edges(data=True) if key is not None else ():
        if isinstance(value := attributes.get(key), list | tuple | dict):
            raise text.error(None, f"edge {tuple(ends)} has {key} {value!r:.60}, not one number")
        if isinstance(value, str):
            attributes[key] = number = read_number(value, options.decimal)
            if isinstance(number, str):
                raise text.error(None, f"edge {tuple(ends)}: the capacity {quoted(value)} {number}")
    try:
        converted = as_graph(graph, capacity=key, directed=options.directed)
    except (InputError, InputTypeError) as error:
        raise text.error(None, str(error)) from None
    labels = distinct_names(names) or distinct_names(list(graph)) or converted._labels
    parts = converted.tails, converted.heads, converted._capacities, converted.directed
    reason = f"the file says {'directed' if graph.is_directed() else 'undirected'}"
    return finished_edges(assemble_graph(labels, *parts), reason, {"capacity": key})


def _capacity_key(text: Text, options: Options, graph: Any) -> str | None:
    if options.capacity is None or isinstance(options.capacity, str):
        return options.capacity
    if options.capacity is not ...:
        raise text.error(None, f"capacity={options.capacity} must name an attribute of the edges")
    keys = list({key: None for _, _, attributes in graph.edges(data=True) for key in attributes})
    if usual := [name for name in CAPACITY_NAMES if name in keys]:
        return usual[0]
    if similar := named_capacities(keys, allow_short=True):
        raise text.error(
            None,
            f"the attribute {quoted(keys[similar[0]])} may or may not hold capacities; "
            f"pass capacity={quoted(keys[similar[0]])} to use it, or capacity=None for 1 each",
        )
    return None
