"""Time pyflow beside other libraries, check that the answers agree, and print Markdown tables."""

from __future__ import annotations

import argparse
import sys

from . import flow, pairs, tree

#: Each module has a docstring, ``add_arguments(parser)`` and ``run(options)``, the exit status.
SUBCOMMANDS = {
    "tree": tree,
    "pairs": pairs,
    "flow": flow,
}


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    subparsers = parser.add_subparsers(dest="subcommand", required=True)
    for name, module in SUBCOMMANDS.items():
        module.add_arguments(
            subparsers.add_parser(name, help=module.__doc__, description=module.__doc__)
        )
    options = parser.parse_args(arguments)
    return int(SUBCOMMANDS[options.subcommand].run(options))


if __name__ == "__main__":
    sys.exit(main())
