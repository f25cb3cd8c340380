"""The commands, their flags and their help."""

from __future__ import annotations

import argparse
import re
import textwrap
from collections.abc import Callable, Sequence
from typing import Any, NoReturn

from .. import __version__
from .._costs import COST_METHODS
from .._engine import METHODS
from .._input import FORMATS
from . import commands
from .describe import info
from .messages import UsageError
from .output import Report

_OPERAND_MARK = "\0"  # No argument can hold it.
_EXAMPLES = {
    "pyflow": """
        pyflow info roads.csv                      how is the file understood?
        pyflow cut roads.csv -s Bern -t Chur       where is the bottleneck?
        pyflow tree roads.csv --save roads.tree    solve all pairs once ...
        pyflow query roads.tree Bern Chur          ... and look them up""",
    "flow": """
        pyflow flow problem.max                    a DIMACS file names its source and sink
        pyflow flow roads.csv -s Bern -t Chur --plot flow.png
        pyflow flow NY.gr -s 1 -t 9000 --plot map.png --positions NY.co
        pyflow flow pipes.csv -s well1 -s well2 -t town --capacity litres -o flow.csv""",
    "cut": """
        pyflow cut roads.csv -s Bern -t Chur
        pyflow cut roads.csv                       no source or sink: the global minimum cut
        pyflow cut roads.csv -s Bern -t Chur --side sink --plot cut.svg
        cat edges.txt | pyflow cut - -s 1 -t 9 --directed --json""",
    "mincost": """
        pyflow mincost problem.min                 a DIMACS file has its supplies and costs
        pyflow mincost roads.csv --supplies depots.csv --cost km --directed
        pyflow mincost grid.csv --supplies loads.csv --cost loss --partial --plot served.png""",
    "tree": """
        pyflow tree friends.txt.gz --save friends.tree
        pyflow tree friends.txt.gz -o tree.csv --plot tree.png""",
    "query": """
        pyflow query friends.tree 17 4242
        pyflow query friends.tree --pairs pairs.csv -o values.csv
        pyflow query grid.tree '(0, 0)' '(3, 4)'   labels as saved from Python""",
    "info": """
        pyflow info roads.csv
        pyflow info flights.csv --columns dep arr --capacity seats --directed""",
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, name: str, description: str) -> None:
        examples = textwrap.indent(textwrap.dedent(_EXAMPLES[name]), "  ")
        super().__init__(
            prog="pyflow" if name == "pyflow" else f"pyflow {name}",
            description=description,
            epilog=f"examples:{examples}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,  # A new flag would break the abbreviations in people's scripts.
        )

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}; see '{self.prog} --help'")


def parse(argv: Sequence[str]) -> argparse.Namespace:
    if argv and argv[0] in _COMMANDS:
        summary, add_arguments, run = _COMMANDS[argv[0]]
        parser = _Parser(argv[0], f"{summary[0].upper()}{summary[1:]}.")
        parser.set_defaults(command=argv[0], run=run)
        add_arguments(parser)
        return parser.parse_intermixed_args(_mark_operands(argv[1:]))  # Sub-parsers cannot.
    listing = "".join(f"\n  {name:<9}{summary}" for name, (summary, *_) in _COMMANDS.items())
    parser = _Parser(
        "pyflow",
        f"Maximum flows, cheapest flows, minimum cuts and Gomory-Hu trees.\n\ncommands:{listing}",
    )
    parser.usage = "pyflow COMMAND FILE [options]\n       pyflow COMMAND --help"
    parser.add_argument("--version", action="version", version=f"pyflow {__version__}")
    parser.parse_known_args(argv or ["--help"])
    parser.error(f"the first argument must be one of {', '.join(_COMMANDS)}, not {argv[0]!r}")


def _mark_operands(words: Sequence[str]) -> list[str]:
    """Mark what follows ``--``, which `parse_intermixed_args` would at times take for flags."""
    end = words.index("--") if "--" in words else len(words)
    return [*words[:end], *(_OPERAND_MARK + word for word in words[end + 1 :])]


def _operand(word: str) -> str:
    return word.removeprefix(_OPERAND_MARK)


def _flow_arguments(parser: _Parser) -> None:
    _add_terminals(parser)
    _add_method(parser)
    output = _add_output(parser, plot="the flow with its cut marked")
    _add_positions(output)
    output.add_argument("--solution", metavar="FILE", help="also write a DIMACS solution")
    _add_graph(parser, "[-s NODE -t NODE] ")


def _cut_arguments(parser: _Parser) -> None:
    _add_terminals(parser)
    parser.add_argument(
        "--side",
        choices=["source", "sink"],
        help="take the minimum cut nearest this end (default: source)",
    )
    _add_method(parser)
    _add_positions(_add_output(parser, plot="the cut"))
    _add_graph(parser, "[-s NODE -t NODE] ")


def _mincost_arguments(parser: _Parser) -> None:
    add = parser.add_argument
    add(
        "--supplies",
        metavar="FILE",
        help="lines 'node supply', with demands negative (default: the file's)",
    )
    add(
        "--partial", action="store_true", help="supplies and demands are only limits; ship the most"
    )
    _add_method(parser, COST_METHODS)
    output = _add_output(parser, plot="the supplies, the demands and the flow")
    _add_positions(output)
    output.add_argument("--solution", metavar="FILE", help="also write a DIMACS solution")
    _add_graph(parser, "[--supplies FILE] ")


def _tree_arguments(parser: _Parser) -> None:
    _add_method(parser)
    parser.add_argument(
        "--threads", type=int, metavar="N", help="the most threads to use (default: all cores)"
    )
    output = _add_output(parser, plot="the tree, or if large its k-edge-connected classes")
    output.add_argument("--save", metavar="FILE", help="also save the tree, for 'pyflow query'")
    _add_graph(parser)


def _query_arguments(parser: _Parser) -> None:
    parser.usage = "%(prog)s TREE (NODE NODE ... | --pairs FILE) [options]"
    parser.add_argument(
        "file",
        type=_operand,
        metavar="TREE",
        help="from 'pyflow tree --save'; - for standard input",
    )
    parser.add_argument(
        "nodes", type=_operand, metavar="NODE", nargs="*", default=[], help="two for each pair"
    )
    parser.add_argument(
        "--pairs", metavar="FILE", help="a file with two nodes a line; - for standard input"
    )
    parser.add_argument("--encoding", metavar="NAME", help="of the file of pairs, such as cp1251")
    _add_output(parser)


def _info_arguments(parser: _Parser) -> None:
    _add_output(parser)
    _add_graph(parser)


def _add_terminals(parser: _Parser) -> None:
    for short, name in (("-s", "source"), ("-t", "sink")):
        parser.add_argument(
            short,
            f"--{name}",
            action="append",
            metavar="NODE",
            help=f"repeat for several (default: the {name} that the file names)",
        )
    parser.add_argument(
        "--node-capacities", metavar="FILE", help="limits on flow through nodes: lines 'node limit'"
    )


def _add_method(parser: _Parser, methods: Sequence[str] = METHODS) -> None:
    parser.add_argument(
        "--method",
        choices=["auto", *methods],
        default="auto",
        metavar="NAME",
        help=f"auto (the default), {', '.join(methods)}",
    )


def _add_output(parser: _Parser, plot: str | None = None) -> Any:
    group = parser.add_argument_group("output (default: text for people)")
    styles = group.add_mutually_exclusive_group()
    for style in ("json", "csv"):
        text = f"the whole result as {style.upper()}"
        styles.add_argument(
            f"--{style}", dest="style", action="store_const", const=style, help=text
        )
    group.add_argument(
        "-o", "--output", metavar="FILE", help="write to FILE; .json, .csv or .txt sets the style"
    )
    if plot:
        group.add_argument("--plot", metavar="FILE", help=f"also draw {plot} (.png, .svg, .pdf)")
    return group


def _add_positions(group: Any) -> None:
    group.add_argument(
        "--positions",
        metavar="FILE",
        help="coordinates for --plot: lines 'node x y', CSV, or a DIMACS .co file",
    )


def _add_graph(parser: _Parser, usage: str = "") -> None:
    """The file, and a flag for each option of `read_graph`, under that option's name."""
    parser.usage = f"%(prog)s FILE {usage}[options]"
    parser.add_argument(
        "file",
        type=_operand,
        metavar="FILE",
        help="a graph, compressed or not; - for standard input",
    )
    group = parser.add_argument_group("reading (default: detected; see 'pyflow info')")
    add = group.add_argument
    add("--format", choices=list(FORMATS), metavar="NAME", help=", ".join(FORMATS))

    def add_switch(name: str, on: tuple[str, str], off: tuple[str, str]) -> None:
        either = group.add_mutually_exclusive_group()
        for (flag, text), value in ((on, True), (off, False)):
            either.add_argument(flag, dest=name, action="store_const", const=value, help=text)

    add_switch(
        "directed",
        ("--directed", "flow passes from an edge's first node to its second"),
        ("--undirected", "flow passes both ways"),
    )
    add_capacity = group.add_mutually_exclusive_group().add_argument
    add_capacity("--capacity", type=_column, metavar="COLUMN", help="a name, or a position from 0")
    add_capacity("--no-capacity", action="store_true", help="give each edge capacity 1")
    add("--cost", type=_column, metavar="COLUMN", help="of costs (mincost's default: 'cost')")
    add("--lower", type=_column, metavar="COLUMN", help="of lower bounds")
    add("--columns", type=_column, nargs=2, metavar=("TAIL", "HEAD"), help="the columns of nodes")
    add(
        "--opposite",
        choices=["merge", "add"],
        help="whether undirected rows 'u v' and 'v u' are one edge or two",
    )
    add_labels = group.add_mutually_exclusive_group().add_argument
    add_labels("--labels", metavar="NAME", help="the node attribute that names the nodes")
    add_labels("--no-labels", action="store_true", help="name the nodes by their ids")
    add_switch(
        "header",
        ("--header", "the first row names the columns"),
        ("--no-header", "the first row is an edge"),
    )
    add("--delimiter", type=_delimiter, metavar="CHAR", help="between cells; also 'tab' or 'space'")
    add("--decimal", metavar="CHAR", help="the decimal mark, '.' or ','")
    add("--comments", metavar="CHARS", help="what opens a comment line (default: '#%%')")
    add("--skip-lines", type=int, default=0, metavar="N", help="ignore the first N lines")
    add("--encoding", metavar="NAME", help="such as cp1251")
    add("--max-bytes", type=int, metavar="N", help="the most that the file may unpack to")
    add(
        "--sheet", type=_column, metavar="SHEET", help="of a workbook: a name, or a position from 0"
    )


def _column(text: str) -> str | int:
    """Digits are a position, unless they are in quotes."""
    if re.fullmatch(r"-?[0-9]+", text):
        return int(text)
    return text[1:-1] if re.fullmatch(r"""(['"])-?[0-9]+\1""", text) else text


def _delimiter(text: str) -> str:
    return {"tab": "\t", r"\t": "\t", "space": " "}.get(text, text)


_COMMANDS: dict[
    str, tuple[str, Callable[[_Parser], None], Callable[[argparse.Namespace], Report]]
] = {
    "flow": ("find a maximum flow from a source to a sink", _flow_arguments, commands.flow),
    "cut": (
        "find a minimum cut: between a source and a sink, or of the whole graph",
        _cut_arguments,
        commands.cut,
    ),
    "mincost": (
        "find the cheapest flow that meets supplies and demands",
        _mincost_arguments,
        commands.mincost,
    ),
    "tree": (
        "build a Gomory-Hu tree, which holds a minimum cut for every pair",
        _tree_arguments,
        commands.tree,
    ),
    "query": ("look up minimum cut values in a saved tree", _query_arguments, commands.query),
    "info": ("show what a file holds, and how it was understood", _info_arguments, info),
}
