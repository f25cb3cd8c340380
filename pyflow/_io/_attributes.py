"""Capacities in a column of dicts, as networkx writes them: ``a b {'weight': 3}``."""

from __future__ import annotations

import dataclasses
import re
from types import EllipsisType

import numpy as np

from .._core.scan import Kind
from ._table import Column
from ._text import clean, quoted

_STRING = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+["]"""
_TOKEN = re.compile(rf"""{_STRING}|[^][(){{}}:,'"]+|.""", re.DOTALL)
_NUMPY_SCALAR = re.compile(r"np\.\w+\((.*)\)")


def attribute_column(column: Column, wanted: str | EllipsisType) -> tuple[Column, str] | None:
    """The column with each dict replaced by its capacity, and the key; None if there is none."""
    is_dict = column.has_kind(Kind.TEXT)
    dicts = [_parse(clean(word)) for word in column.words]
    if is_dict.all():
        is_dict = np.array([found is not None for found in dicts])[column.values]
    if not is_dict.all():
        row = int(is_dict.argmin())
        raise column.error(row, f"{quoted(column.cell(row))} is not a dict of attributes")

    keys = ["capacity", "weight"] if wanted is ... else [wanted]
    key = next((key for key in keys if any(found and key in found for found in dicts)), None)
    if key is None:
        if wanted is ...:
            return None
        raise column.error(0, f"no edge has the attribute that capacity={wanted!r} asks for")
    has_key = np.array([bool(found and key in found) for found in dicts])[column.values]
    if not has_key.all():
        raise column.error(
            int(has_key.argmin()),
            f"this edge has no {key!r}, unlike others; add one, or pass capacity=None for 1 each",
        )
    words = [_NUMPY_SCALAR.sub(r"\1", found[key]).encode() for found in dicts if found]
    return dataclasses.replace(column, words=words), key


def _parse(cell: str) -> dict[str, str] | None:
    """The spelling of each value of a dict, which is never evaluated."""
    if not (cell.startswith("{") and cell.endswith("}")):
        return None
    found = {}
    key: str | None = None
    pending: list[str] = []
    depth = 0
    for match in _TOKEN.finditer(cell[1:-1] + ","):
        token = match[0]
        if token in ("'", '"'):
            return None
        depth += (token in "([{") - (token in ")]}")
        if depth or token not in (":", ","):
            pending.append(token)
            continue
        spelling = "".join(pending).strip()
        pending.clear()
        if token == ":":
            key = spelling.strip("'\"")
        elif key is not None:
            found[key], key = spelling, None
        elif spelling:
            return None
    return None if depth else found
