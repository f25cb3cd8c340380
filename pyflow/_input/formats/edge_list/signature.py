"""The first lines of the tables that pyflow writes, which leave a reader nothing to guess."""

from __future__ import annotations

import dataclasses
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...files.decode import Text
from ...files.options import Options
from ...tables import Direction, Opposites

EDGE_LIST_SIGNATURES = {
    False: "# pyflow edge list, undirected",
    True: "# pyflow edge list, directed",
}


class Signature(NamedTuple):
    implied: tuple[tuple[str, Any], ...] = ()  # Options.
    direction: Direction | None = None
    opposites: Opposites = Opposites.FOLDED_OR_DOUBTED
    guards_text: bool = False  # See `csv_cell`.
    quotes_ids: bool = False  # They are text, even if they spell numbers.

    def complete(self, options: Options) -> Options:
        """`options`, with the implied ones wherever the caller gave none."""
        unset = {name: value for name, value in self.implied if getattr(options, name) is None}
        return dataclasses.replace(options, **unset) if unset else options


def csv_header(delimiter: str, numbers: Sequence[str], *, has_ids: bool) -> str:
    """With ids, opposite rows are distinct edges even if all rows pair off."""
    names = ["source", "target", *numbers, "type", *["edge"] * has_ids]
    return delimiter.join(f'"{name}"' for name in names)


def _csv(delimiter: str, opposites: Opposites, extras: Sequence[str] = ()) -> Signature:
    implied = ("delimiter", delimiter), ("header", True), ("comments", "")
    return Signature(
        (*implied, *((name, name) for name in extras)), opposites=opposites, guards_text=True
    )


_SIGNATURES = {
    **{
        line: Signature(
            (("delimiter", " "), ("header", False), ("comments", "#"), ("columns", (0, 1))),
            Direction(directed, f"line 1 says {line.split()[-1]}", is_binding=True),
            Opposites.ADDED,
        )
        for directed, line in EDGE_LIST_SIGNATURES.items()
    },
    **{
        csv_header(delimiter, numbers, has_ids=has_ids): _csv(
            delimiter, Opposites.ADDED if has_ids or numbers[1:] else Opposites.FOLDED, numbers[1:]
        )
        for delimiter in ",\t"
        for numbers in map(
            str.split, ("", "capacity", "capacity cost", "capacity lower", "capacity cost lower")
        )
        for has_ids in (False, True)
    },
    # The command line's. Other programs write the last two as well, so they imply less.
    **{
        f"edge,from,to,{amounts}{kind}": _csv(",", Opposites.FOLDED)
        for amounts in ("capacity", "flow,capacity", "flow,capacity,cost")
        for kind in ("", ",type")
    },
    "from,to,weight": Signature(guards_text=True),
    "from,to,value": Signature(guards_text=True),
}
_QUOTED_IDS = re.compile(rb'edge,from,to,[a-z,]+\n[0-9]+,"')


def _first_line(text: Text) -> str:
    return text.line(text.start) if text.start < len(text.data) else ""


def is_own_edge_list(text: Text) -> bool:
    return _first_line(text) in EDGE_LIST_SIGNATURES.values()


def signature_of(text: Text) -> Signature:
    signature = _SIGNATURES.get(_first_line(text), Signature())
    quotes_ids = signature.guards_text and bool(_QUOTED_IDS.match(text.data, text.start))
    return signature._replace(quotes_ids=quotes_ids)
