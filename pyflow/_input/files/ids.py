"""Two columns of node ids, as labels and positions."""

from __future__ import annotations

import contextlib
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np

from ..._base.errors import InputError
from ..._base.types import Array, Indices
from ..._core.scan import Kind
from ..._graph import Labels, distinct_integers, index_codes, index_integers, labels_from
from .decode import UNDECODED, Text, clean, clean_all, quoted
from .scanning import Column

_MISSING = frozenset({"na", "n/a", "nan", "null", "none", "<na>", "\\n"})

_INTEGER = re.compile(r"[-+]?[0-9]{1,640}")  # Python may refuse to convert more digits.
_FLOAT = re.compile(r"[-+]?[0-9]{1,20}(\.[0-9]{1,30})?([eE]\+[0-9]{2})?")  # R writes 1e+05.
_ROUNDED = re.compile(r"[1-9](\.[0-9]{1,5})?E\+(1[1-9]|[2-9][0-9])")  # By a spreadsheet.
SPREADSHEET_ERROR = re.compile(r"#(N/A|(DIV/0|NULL|NUM|REF|VALUE|SPILL)!|NAME\?)")
_UNSPLIT = re.compile(r"[0-9]+(\s*[#,;|].*|(\s+[0-9.]+)+)", re.DOTALL)


def is_missing(cell: str) -> bool:
    """Whether `cell` is what a program writes for a missing value."""
    return cell.lower() in _MISSING or bool(SPREADSHEET_ERROR.fullmatch(cell))


def read_ids(
    tails: Column, heads: Column, *, trust_delimiter: bool, as_text: bool = False
) -> tuple[Labels, Indices, Indices]:
    """Rising ints if every id is one and no two become equal; else text, in order of appearance."""
    if not tails.words and not as_text:
        return index_integers(tails.values, heads.values)

    # Each cell gets a code: an index into the words, followed by the distinct integers.
    names = clean_all(tails.words)
    codes = np.stack([tails.values, heads.values], axis=1)
    is_integer = np.stack([tails.has_kind(Kind.INTEGER), heads.has_kind(Kind.INTEGER)], axis=1)
    integer_cells = np.flatnonzero(is_integer)
    integers, inverse = distinct_integers(codes.take(integer_cells))
    codes.put(integer_cells, inverse + np.int64(len(names)))
    if not as_text:
        _check_names(tails, names, codes, len(integers) > 0, trust_delimiter)
    names += map(str, integers.tolist())

    numbers = None if as_text else _as_integers(names, codes)
    if numbers is not None:
        labels = labels_from(sorted(set(numbers)))
        positions = labels.positions(numbers)
        return labels, positions[codes[:, 0]], positions[codes[:, 1]]
    if not len(integers):  # The words are in order of appearance, and mostly stay distinct.
        with contextlib.suppress(InputError):
            return labels_from(names), tails.values.astype(np.int32), heads.values.astype(np.int32)
    return index_codes(names, codes)


def read_numbered(column: Column, n_nodes: int, declared_at: int) -> Indices:
    """The positions of ids that must lie in ``1..n_nodes``, as the line `declared_at` says."""
    values = column.values
    if column.words:
        is_text = column.has_kind(Kind.TEXT)
        numbers = [_whole_number(clean(word)) or 0 for word in column.words]
        values = values.copy()
        values[is_text] = np.array([n if 0 < n <= n_nodes else 0 for n in numbers])[values[is_text]]
    if len(values) and (values.min() < 1 or values.max() > n_nodes):
        row = int(np.argmax((values < 1) | (values > n_nodes)))
        raise column.error(row, stray_node(column.text, column.cell(row), n_nodes, declared_at))
    positions = values.astype(np.int32)
    positions -= 1
    return positions


def stray_node(text: Text, cell: str, n_nodes: int, declared_at: int) -> str:
    line = text.line_number(declared_at)
    return f"node {quoted(cell)} is not among the nodes 1..{n_nodes} that line {line} declares"


def distinct_names(names: list[Any]) -> Labels | None:
    """Labels for nodes that each have a name of their own, as ints if all spell one; else None."""
    if not all(type(name) in (int, str) for name in names):
        return None
    texts = [clean(str(name).encode(errors="replace")) for name in names]
    if "" in texts or len(set(texts)) < len(texts):
        return None
    is_numbered = all(_INTEGER.fullmatch(name) and str(int(name)) == name for name in texts)
    return labels_from(map(int, texts) if is_numbered else texts)


def _check_names(
    column: Column, names: list[str], codes: Array, has_integers: bool, trust_delimiter: bool
) -> None:
    def refuse(is_bad: Callable[[str], object], message: str) -> None:
        code = next((code for code, name in enumerate(names) if is_bad(name)), None)
        if code is not None:
            row = int(np.argmax(codes == code)) // 2
            raise column.error(row, message.format(quoted(names[code])))

    if "" in names:
        refuse(
            lambda name: not name,
            "a node id is empty; remove the row, or choose other columns with columns=",
        )
    if column.text.encoding is None:
        refuse(lambda name: "\ufffd" in name, "node {} " + UNDECODED)
    if all(is_missing(name) or _FLOAT.fullmatch(name) for name in names):
        if has_integers or not all(map(is_missing, names)):
            refuse(is_missing, "{} among numeric node ids marks a missing value; remove the row")
        refuse(
            _ROUNDED.fullmatch,
            "node {} has been rounded, so nodes may have merged; export the ids as text",
        )
    if not trust_delimiter and (has_integers or all(map(_UNSPLIT.fullmatch, names))):
        refuse(
            _UNSPLIT.fullmatch,
            "node {} looks like several fields; correct the line, or pass "
            f"delimiter={column.syntax.delimiter!r} to take it as one name",
        )


def _as_integers(names: list[str], codes: Array) -> list[int] | None:
    """The integer that each name spells, unless one spells none or two spell the same."""
    numbers = []
    for name in names:
        if (number := _whole_number(name)) is None:
            return None
        numbers.append(number)
    if len(set(numbers)) == len(set(names)):
        return numbers
    # "7" and "7.0" are one node only if one column was saved as floats and the other was not.
    for column in codes.T:
        used = np.unique(column).tolist()
        if len({numbers[code] for code in used}) < len({names[code] for code in used}):
            return None
    plain = {
        name: number
        for name, number in zip(names, numbers, strict=True)
        if _INTEGER.fullmatch(name)
    }
    return numbers if len(set(plain.values())) == len(plain) else None


def _whole_number(name: str) -> int | None:
    if _INTEGER.fullmatch(name):
        return int(name)
    if _FLOAT.fullmatch(name):
        number = Decimal(name)
        if number == int(number) and abs(int(number)) <= 2**53:
            return int(number)
    return None
