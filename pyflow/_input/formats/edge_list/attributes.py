"""Capacities in a column of dicts, as networkx writes them: ``a b {'weight': 3}``."""

from __future__ import annotations

import dataclasses
import re
from typing import Any

import numpy as np

from ...._core.scan import Kind
from ...files.decode import clean, quoted
from ...files.numbers import any_number
from ...files.options import Options
from ...files.scanning import Column
from ...tables import check_complete, choose_attribute

_STRING = r"""'(?:[^'\\]|\\.)*+'|"(?:[^"\\]|\\.)*+["]"""
_TOKEN = re.compile(rf"""{_STRING}|[^][(){{}}:,'"]+|.""", re.DOTALL)
_NUMPY_SCALAR = re.compile(r"np\.\w+\((.*)\)")


def attribute_column(column: Column, options: Options) -> tuple[Column, str] | None:
    """The column with each dict replaced by its capacity, and the key; None if there is none."""
    is_dict = column.has_kind(Kind.TEXT)
    dicts = [_parse(clean(word)) for word in column.words]
    if is_dict.all():
        is_dict = np.array([found is not None for found in dicts])[column.values]
    if not is_dict.all():
        row = int(is_dict.argmin())
        raise column.error(row, f"{quoted(column.cell(row))} is not a dict of attributes")

    def values_of(key: str) -> list[Any]:
        spellings = (found.get(key) for found in dicts if found is not None)
        return [text and _as_number(_NUMPY_SCALAR.sub(r"\1", text)) for text in spellings]

    keys = dict.fromkeys(key for found in dicts if found for key in found)
    if options.capacity in (2, -1):  # The column of dicts itself.
        options = dataclasses.replace(options, capacity=...)
    key = choose_attribute(options, keys, values_of, name=column.text.name)
    if key is None:
        return None
    if any(found is not None and key not in found for found in dicts):
        by_row = np.array(values_of(key), object)[column.values].tolist()
        check_complete(key, by_row, lambda row, text: column.error(row, f"this edge {text}"))
    words = [_NUMPY_SCALAR.sub(r"\1", found[key]).encode() for found in dicts if found]
    return dataclasses.replace(column, words=words), key


def _as_number(spelling: str) -> Any:
    return spelling if (number := any_number(spelling)) is None else number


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
