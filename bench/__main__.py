"""Time pyflow beside other libraries, check that the answers agree, and print Markdown tables."""

from __future__ import annotations

import argparse
import importlib
import sys

#: Each names a module whose ``main()`` parses ``sys.argv`` and may return an exit status.
SUBCOMMANDS = {
    "tree": "the Gomory-Hu tree, its memory and pair queries",
    "pairs": "one flow between nodes of average degree, graph already built",
    "flow": "one flow from arrays, on generated families",
    "reading": "reading files, beside pandas",
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    subparsers = parser.add_subparsers(dest="subcommand", required=True)
    for name, summary in SUBCOMMANDS.items():
        subparsers.add_parser(name, help=summary)
    name = parser.parse_args(sys.argv[1:2]).subcommand
    sys.argv = [f"{parser.prog} {name}", *sys.argv[2:]]
    return importlib.import_module(f"bench.{name}").main() or 0


if __name__ == "__main__":
    sys.exit(main())
