"""Time pyflow beside other libraries, check that the answers agree, and print Markdown tables."""

from __future__ import annotations

import argparse
import importlib
import sys

#: Each names a module whose ``main()`` parses ``sys.argv`` and may return an exit status.
SUBCOMMANDS = {
    "tree": "the Gomory-Hu tree, its memory and pair queries",
    "hunt": "the shapes and weightings on which the tree's work grows fastest",
    "switches": "what each mechanism of the tree is worth",
    "serial": "the share of the tree's time that threads do not share",
    "survey": "every function on everyday graphs: growth, and what auto loses",
    "cuts": "global cuts, node cuts, dense subgraphs and clusters",
    "pairs": "one flow between nodes of average degree, graph already built",
    "flow": "one flow from arrays, on generated families",
    "vision": "images, stereo and an open pit, beside prepared PyMaxflow",
    "small": "calls on graphs of 10 and 100 nodes",
    "floats": "float capacities beside integers, in flows and trees",
    "costs": "minimum-cost flows and transport, beside pylmcf, OR-Tools, POT and SciPy",
    "batch": "many flows on one graph, and on two threads",
    "dynamic": "keeping a flow up to date as the graph changes",
    "dropins": "the SciPy drop-in and the networkx backend, beside SciPy and igraph",
    "reading": "reading files, beside pandas",
}

#: The same for the modules of ``bench.papers``, with ``-`` for ``_``.
PAPERS = {
    "ablation": "Bläsius et al.: what each change to Dinitz's algorithm gains",
    "sublinear": "Bläsius et al.: growth on GIRGs of up to a million nodes",
    "preflow-cuts": "Bläsius et al.: three ways to get Gusfield's cuts from push-relabel",
    "goldberg-rao": "Agarwal et al.: growth in nodes, edges and capacity",
    "overlay": "Zhang and Wei: the overlay method beside Edmonds-Karp",
}


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m bench", description=__doc__)
    subparsers = parser.add_subparsers(dest="subcommand", required=True)
    for name, summary in (SUBCOMMANDS | PAPERS).items():
        subparsers.add_parser(name, help=summary)
    name = parser.parse_args(sys.argv[1:2]).subcommand
    sys.argv = [f"{parser.prog} {name}", *sys.argv[2:]]
    module = f"papers.{name.replace('-', '_')}" if name in PAPERS else name
    return importlib.import_module(f"bench.{module}").main() or 0


if __name__ == "__main__":
    sys.exit(main())
