"""Well-known formats that have no reader. They are named, lest they pass for an edge list."""

from __future__ import annotations

import itertools
import re
from typing import NamedTuple

from ..._base.errors import FormatError, warn
from ..files.decode import Text
from ..files.numbers import is_number
from ..files.options import Options
from .xml import root_name

_SAMPLE_LINES = 200
_SAMPLE_BYTES = 4096
_TABLE = "save its table of links, with a header, as CSV"
_EXPORT = "export the graph as GraphML or as a list of edges"


def _load_with(function: str) -> str:
    return f"load it with {function} and give the result to as_graph"


class _Foreign(NamedTuple):
    suffixes: str = ""
    opening: str | None = None  # Matches the first lines, without comments, in either case.
    remedy: str = _EXPORT


_C_COMMENTS = r"(?:\s|/\*.*?\*/|//[^\n]*+)*+"
_DOT_NAME = r'(?:"[^"]*+"|<[^>]*+>|[^\s{"/]++)'
_FOREIGN = {
    "DOT": _Foreign(
        ".dot .gv",
        # A node named "graph" may start a line of networkx's, such as "graph a {'weight': 1}".
        rf"(?!graph\s+\S+ \{{(?:['}}]|\"\w*\":)){_C_COMMENTS}(?:strict\s+)?(?:di)?graph\b"
        rf"{_C_COMMENTS}{_DOT_NAME}?{_C_COMMENTS}\{{|/\*(?!.*\*/)",
        _load_with("networkx.nx_pydot.read_dot"),
    ),
    "JSON": _Foreign(
        ".json .jsonl .ndjson .cyjs .cx .cx2 .geojson",
        r"\{\s*\"|\[\s*[\[{]|(?:\{\s*\}|\[\s*\]|\[)\n|\[[^]\n]*,[^]\n]*\],?\n",
        "load it with the json module, and give its edges, or networkx.node_link_graph of it, "
        "to as_graph",
    ),
    "LEMON's LGF": _Foreign(
        ".lgf", r"@(?:(?:red_|blue_)?nodes|arcs|edges|attributes|nodeset)(?:\n| \w+\n[^\n]*label)"
    ),
    "UCINET DL": _Foreign(".dl", r"dl(?:\n|[\s,]+(?:n[rcm]?|format)\s*=|\s+n \d+\s+(?:form|data))"),
    "LEDA": _Foreign(".gw .lgr .leda", r"LEDA\.GRAPH", _load_with("networkx.read_leda")),
    "Tulip": _Foreign(".tlp", r"(?:;[^\n]*\n)*+\(tlp\s"),
    "GDF": _Foreign(".gdf", r"nodedef>"),
    "VNA": _Foreign(".vna", r"\*(?:node|tie) (?:data|properties)"),
    "TSPLIB": _Foreign(
        ".tsp .atsp .hcp .vrp .sop", r"(?:[a-z_]++ *:[^\n]*+\n)++(?:[a-z]++_)++section\b"
    ),
    "SteinLib's STP": _Foreign(
        ".stp", r"33D32945 STP|section (?:comments?|graph)\n(?:name|nodes) "
    ),
    "Mermaid": _Foreign(".mmd", r"(?:graph|flowchart) (?:TB|TD|BT|LR|RL)\b.{0,200}?(?:--|==)[->]"),
    "Harwell-Boeing": _Foreign(
        ".hb .rb .rua .rsa .psa .pua",
        r"(?:[^\n]*+\n){2}[rcpi][suhzr][ae] {4,}\d+ +\d+ +\d+",
        _load_with("scipy.io.hb_read"),
    ),
    "an EPANET or SWMM model": _Foreign(
        ".inp",
        r"(?:;[^\n]*\n)*+\[(?:title|junctions|reservoirs|pipes|conduits|options)\]\s*[;\n]",
        _TABLE,
    ),
    "a MATPOWER case": _Foreign("", r"function +mpc *=|mpc\.\w+ *=", _TABLE),
    "RDF": _Foreign(".nt .ttl .rdf", r"@(?:prefix|base) [^\n]*<"),
    "XGMML": _Foreign(".xgmml"),
    "GXL": _Foreign(".gxl"),
    "XML": _Foreign(".xml", r"<(?:\?xml|!DOCTYPE|!--|html\b|[\w:]+\s+[\w:]+=[\"']|([\w:]+)>.*</)"),
    "YAML": _Foreign(".yaml .yml", r"(?:---\s+)?!!python/|---\n\w+:"),
    "a drawing from networkx.write_network_text": _Foreign("", "(?:[╙╟]|\\+)[─-]{2} "),
    "graph6": _Foreign(".g6 .graph6", ">>graph6<<", _load_with("networkx.read_graph6")),
    "sparse6": _Foreign(".s6 .sparse6", ">>sparse6<<", _load_with("networkx.read_sparse6")),
    "digraph6": _Foreign(".d6 .digraph6", ">>digraph6<<"),
    "LGL": _Foreign(".lgl", None, _load_with("igraph.Graph.Read_Lgl")),
    "TGF": _Foreign(".tgf"),
    "a networkx adjacency list (adjlist)": _Foreign(
        ".adjlist", None, _load_with("networkx.read_adjlist")
    ),
    "a networkx multiline adjacency list (adjlist)": _Foreign(
        ".multiline_adjlist .multi_adjlist",
        r"[^\n{]+[ \t,;][1-9]\d*\n\S+[ \t,;]\{['}]|(?:\S+ 0\n)++\S+ \d+\n\S+ \{['}]",
        _load_with("networkx.read_multiline_adjlist"),
    ),
    "a TNTP file without links": _Foreign(
        ".tntp",
        None,
        "node, flow and trips files hold no network, so read the one named *_net.tntp",
    ),
}
_ADJLIST = "a networkx adjacency list (adjlist)"
_XML_ROOTS = {"graph": "XGMML", "gxl": "GXL", "RDF": "RDF"}
_NETWORKX_STAMP = re.compile(r"# GMT \w{3} \w{3} [ \d]\d [\d:]{8} \d{4}")
_TRIPLE = re.compile(r"(<\S+>|_:\S+)\s+<\S+>\s+\S.*\.")
_LGL_HEADING = re.compile(r"# \S+")
_LGL_ROW = re.compile(r"[^\s,;|#%]+|[^\s#%]\S* +\S+")
_PLAIN_ROW = re.compile(r"(\w[\w.-]*)[\s,;]+(\w[\w.-]*)(?:[\s,;]+(\S+))?")


def refuse_foreign(text: Text, options: Options) -> None:
    """Raise if the text is in a format without a reader, and warn if it only may be."""
    lines = [line[:_SAMPLE_BYTES] for _, line in itertools.islice(text.lines(), _SAMPLE_LINES)]
    rows = [line for _, line in itertools.islice(text.lines("#%"), _SAMPLE_LINES)]
    if name := _by_opening(text, rows):
        raise _refusal(text, name)
    if options.columns is not None or options.comments is not None:
        return  # The caller has looked, and sees a table.
    if name := _by_layout(text, lines, rows):
        raise _refusal(text, name)

    name = next((k for k, v in _FOREIGN.items() if text.suffix in v.suffixes.split()), None)
    if name and (text.start or options.header is not None or options.names_capacity):
        return
    if name and not _is_plain(rows, text.suffix):
        raise _refusal(text, name)
    if name := name or ("LGL" if _lgl_evidence(lines) else None):
        warn(
            f"{text.name} is read as a list of edges, but may be {name}; if it is, "
            f"{_FOREIGN[name].remedy}; if not, pass format='edgelist'"
        )


def _refusal(text: Text, name: str) -> FormatError:
    return text.error(
        None,
        f"this looks like {name}, which cannot be read; {_FOREIGN[name].remedy}; "
        "if it is a plain list of edges, pass format='edgelist'",
    )


def _by_opening(text: Text, rows: list[str]) -> str | None:
    top = "".join(row[:_SAMPLE_BYTES] + "\n" for row in rows)[: 4 * _SAMPLE_BYTES]
    for name, foreign in _FOREIGN.items():
        if foreign.opening and re.match(foreign.opening, top, re.IGNORECASE | re.DOTALL):
            return _XML_ROOTS.get(root_name(text) or "", name) if name == "XML" else name
    return None


def _by_layout(text: Text, lines: list[str], rows: list[str]) -> str | None:
    """The formats that have no keyword to open with."""
    if _lgl_evidence(lines) == 2:
        return "LGL"
    if any(map(_NETWORKX_STAMP.fullmatch, lines[1:2])) and not _is_one_edge_a_line(text):
        return _ADJLIST
    if not rows:
        return None
    if _is_tgf(text, lines):
        return "TGF"
    if all(map(_TRIPLE.fullmatch, rows)):
        return "RDF"
    if rows[0].lower().startswith("edgedef>"):
        return "GDF"
    if all(row.count("|") == 1 for row in rows):
        return None
    kinds = set(map(_nauty_kind, rows))
    return kinds.pop() if len(kinds) == 1 else None


def _is_plain(rows: list[str], suffix: str) -> bool:
    """Whether the rows are all two ids, or all two ids and a number."""
    matches = [match for row in rows if (match := _PLAIN_ROW.fullmatch(row))]
    if not rows or len(matches) < len(rows) or suffix in (".json", ".lgl"):
        return False
    if suffix == ".tntp" and not is_number(matches[0][1]):
        return False
    thirds = [match[3] for match in matches]
    return not any(thirds) or (all(thirds) and all(map(is_number, thirds[1:])))


def _is_one_edge_a_line(text: Text) -> bool:
    """Whether an adjacency list gives each node one neighbour, and so is an edge list too."""
    rows = [line.split() for _, line in text.lines("#")]
    if any(len(row) != 2 for row in rows):
        return False
    heads = {head for _, head in rows}
    # In the multiline form, "a 0" is a node with no neighbour.
    return heads != {"0"} and heads <= {tail for tail, _ in rows}


def _lgl_evidence(lines: list[str]) -> int:
    """For blocks of ``# node`` and rows of ``neighbour [weight]``: 0 no, 1 perhaps, 2 surely."""
    blocks: list[list[str]] = []
    for line in lines:
        name, *rest = line.split()
        if _LGL_HEADING.fullmatch(line):
            blocks.append(rest)
        elif blocks and _LGL_ROW.fullmatch(line) and all(map(is_number, rest)):
            blocks[-1].append(name)
        else:
            return 0
    if blocks and any(len(line.split()) == 1 for line in lines):
        return 2
    is_of_one_sort = len({is_number(name) for block in blocks for name in block}) == 1
    has_repeats = len(blocks) == 1 and len(set(blocks[0])) < len(blocks[0])
    if not is_of_one_sort or has_repeats or all(len(set(block)) == 1 for block in blocks):
        return 0
    return 1 + bool({block[0] for block in blocks} & {n for block in blocks for n in block[1:]})


def _is_tgf(text: Text, lines: list[str]) -> bool:
    """Whether lines of ``id [label]`` and a lone ``#`` are followed by edges between those ids."""
    above = [line.split()[0] for line in itertools.takewhile("#".__ne__, lines)]
    if not above or len(set(above)) < len(above) or any(cell[0] in "#%" for cell in above):
        return False
    mark = text.data.find(b"#", text.start)  # One byte is found many times as fast as three.
    if mark < 1 or (divide := text.data.find(b"\n#\n", mark - 1)) < 0:
        return False
    nodes = [line.split(None, 1) for line in text.data[text.start : divide].splitlines()]
    ids = {node[0] for node in nodes if node}
    if len(ids) < sum(map(bool, nodes)):
        return False
    below = text.data[divide + 3 :].split(b"\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    ends = [line.split()[:2] for line in below if line.strip()]
    # In an edge list, what would be a node's label is another node.
    has_edges_above = any(node[1].split()[0] in ids - {node[0]} for node in nodes[:100] if node[1:])
    return not has_edges_above and all(len(pair) == 2 and ids.issuperset(pair) for pair in ends)


def _nauty_kind(row: str) -> str | None:
    """By the alphabet, and for a dense form by the length that its number of nodes implies."""
    match = re.fullmatch(r"([:&]?)([?-~]+)", row)
    if match is None or match[1] == ":":
        return match and "sparse6"
    n_nodes, n_size_bytes = ord(match[2][0]) - 63, 1
    if n_nodes == 63:
        digits = enumerate(reversed(match[2][1:4]))
        n_nodes, n_size_bytes = sum(ord(digit) - 63 << 6 * place for place, digit in digits), 4
    n_bits = n_nodes**2 if match[1] else n_nodes * (n_nodes - 1) // 2
    if len(match[2]) != n_size_bytes + (n_bits + 5) // 6:
        return None
    return "digraph6" if match[1] else "graph6"
