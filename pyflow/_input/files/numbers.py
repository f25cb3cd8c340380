"""A column of capacities: exact integers, correctly rounded floats, and either decimal mark."""

from __future__ import annotations

import dataclasses
import math
import re
import unicodedata
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._base.digits import MAX_DIGITS, from_digits
from ..._base.errors import FormatError
from ..._base.types import INT64_MAX, Array, Mask, Number
from ..._core.scan import Kind
from ..._graph import Capacities, check_capacities
from ..tables import Edges
from .decode import clean, quoted
from .scanning import Column

_OTHER_MARK = {".": ",", ",": "."}
_FRACTION = {".": Kind.POINT, ",": Kind.COMMA}
_FRACTION_OR_THOUSANDS = {".": Kind.POINT_OR_THOUSANDS, ",": Kind.COMMA_OR_THOUSANDS}
_SPELLINGS = {
    mark: re.compile(
        rf"(?P<sign>[-+]?)(?=[{mark}]?[0-9])"
        rf"(?P<whole>[0-9]*|[1-9][0-9]{{0,2}}(?P<gap>[{other} '\u2019])[0-9]{{3}}"
        r"(?:(?P=gap)[0-9]{3})*)"
        rf"(?P<fraction>[{mark}][0-9]{{{int(mark == ',')},}})?(?P<exponent>e[-+]?[0-9]+)?"
    )
    for mark, other in _OTHER_MARK.items()
}
_MINUS = re.compile(r"^\s*[-\u2212](?![-+])")
_INFINITY = re.compile(r"\+?(inf|infinity|∞)")
_REMEDY = "correct it, choose another column with capacity=, or pass capacity=None for 1 each"


class _Word(NamedTuple):
    """A cell that the scanner left as text."""

    readings: dict[str, Number | str]  # By decimal mark: the value, or why it is no capacity.
    has_thousands: bool  # Marked by a point or a comma.


def is_number(cell: str) -> bool:
    return (cell.isascii() and cell.isdigit()) or bool(_read_word(cell).readings)


def any_number(cell: str) -> Number | None:
    """Some number that `cell` spells, without its sign if that is a minus; inf above int64."""
    if len(cell) < 19 and cell.isascii() and cell.isdigit():
        return int(cell)
    readings = _read_word(cell.removeprefix("-")).readings.values()
    value = next(iter(readings), None)
    return math.inf if isinstance(value, str) or _is_large(value) else value


def read_number(cell: str, decimal: str | None) -> Number | str:
    """A capacity that stands alone, or why it is none. The default decimal mark is the point."""
    if len(cell) < 19 and cell.isascii() and cell.isdigit():
        return int(cell)
    mark, word = decimal or ".", _read_word(cell.strip())
    if not word.readings:
        return f"is not a number; {_REMEDY}"
    if decimal is None and "," in cell:
        return "has a decimal comma or a thousands mark; pass decimal='.' or decimal=','"
    return word.readings.get(mark, f"is not a number with decimal={mark!r}")


def read_signed(cell: str, decimal: str | None) -> Number | str:
    """`read_number` for a number of either sign."""
    size = read_number(_MINUS.sub("", cell), decimal)
    return (
        size.partition("; correct")[0]
        if isinstance(size, str)
        else -size
        if _MINUS.match(cell)
        else size
    )


def with_signed_column(edges: Edges, option: str, column: Column, decimal: str | None) -> Edges:
    """`edges` with the costs or the lower bounds. The scanner leaves negative numbers as words."""
    words = [clean(word) for word in column.words]
    sizes = dataclasses.replace(column, words=[_MINUS.sub("", word).encode() for word in words])
    try:
        values = read_capacities(sizes, decimal)[0].values
    except FormatError as error:
        message = str(error).replace(f"; {_REMEDY}", "").replace("the capacity", f"the {option}")
        raise FormatError(message) from None
    is_negative = column.has_kind(Kind.TEXT)
    is_negative[is_negative] = np.array([bool(_MINUS.match(word)) for word in words], bool)[
        column.values[is_negative]
    ]
    return edges.with_extra(option, np.where(is_negative, -values, values))


def with_column(
    edges: Edges, columns: Sequence[Column], decimal: str | None, label: Any = 2
) -> Edges:
    """`edges` with the capacities in the one of `columns`, if there is one."""
    if not columns:
        return edges
    capacities, decimal = read_capacities(columns[0], decimal)
    details = {**edges.details, "decimal": decimal, "capacity": label}
    return dataclasses.replace(edges, capacities=capacities, details=details)


def read_capacities(column: Column, decimal: str | None) -> tuple[Capacities, str | None]:
    """The column's capacities, and its decimal mark if that mattered."""
    is_text = column.has_kind(Kind.TEXT)
    words = [_read_word(clean(word)) for word in column.words]

    def rows_where(word_flags: list[bool]) -> Mask:
        rows = np.zeros(len(is_text), bool)
        rows[is_text] = np.array(word_flags, bool)[column.values[is_text]]
        return rows

    if (rows := rows_where([not word.readings for word in words])).any():
        if not column.cell(int(rows.argmax())):
            raise column.error(int(rows.argmax()), f"the capacity is empty; {_REMEDY}")
        raise _refusal(column, rows, f"is not a number; {_REMEDY}")

    needs = {
        mark: column.has_kind(_FRACTION[mark])
        | rows_where([list(word.readings) == [mark] for word in words])
        for mark in ".,"
    }
    unclear = {
        mark: column.has_kind(_FRACTION_OR_THOUSANDS[mark])
        | rows_where([_is_unclear(word, mark) for word in words])
        for mark in ".,"
    }
    shows_thousands = any(word.has_thousands and len(word.readings) == 1 for word in words)
    mark = decimal or _choose_mark(column, needs, unclear, shows_thousands)
    if (rows := needs[_OTHER_MARK[mark]]).any():
        raise _refusal(column, rows, f"is not a number with decimal={mark!r}")

    readings = [word.readings.get(mark, 0) for word in words]
    if (rows := rows_where([isinstance(reading, str) for reading in readings])).any():
        raise _refusal(column, rows, str(readings[column.values[rows.argmax()]]))
    capacities = _assemble(column, mark, [r for r in readings if not isinstance(r, str)])
    mattered = any(rows.any() for rows in (*needs.values(), *unclear.values()))
    return capacities, mark if mattered else None


def _choose_mark(
    column: Column, needs: dict[str, Mask], unclear: dict[str, Mask], shows_thousands: bool
) -> str:
    """The decimal mark that the column shows. Thousands marks are never assumed."""
    if needs["."].any() and needs[","].any():
        earlier, later = sorted(needs.values(), key=lambda rows: int(rows.argmax()))
        row = int(earlier.argmax())
        raise _refusal(
            column,
            later,
            f"has another decimal mark than {quoted(column.cell(row))} on line "
            f"{column.text.line_number(int(column.offsets[row]))}; use one mark throughout",
        )
    mark = "," if needs[","].any() else "."
    doubtful = unclear[_OTHER_MARK[mark]] & (not shows_thousands)
    if column.syntax.delimiter == ";" and not needs[mark].any():
        doubtful |= unclear["."]  # Semicolons are the custom where the point marks thousands.
    if doubtful.any():
        raise _refusal(
            column,
            doubtful,
            "may have a decimal mark or a thousands mark; pass decimal='.' or decimal=','",
        )
    return mark


def _assemble(column: Column, mark: str, readings: list[Number]) -> Capacities:
    values = column.values.copy()
    floats = values.view(np.float64)
    is_integer = column.has_kind(Kind.INTEGER)

    thousands = column.has_kind(_FRACTION_OR_THOUSANDS[_OTHER_MARK[mark]])
    values[thousands] = np.rint(floats[thousands] * 1000)
    is_integer |= thousands
    is_text = column.has_kind(Kind.TEXT)

    def checked(numbers: Array) -> Capacities:
        return check_capacities(numbers, len(values), "edge {}".format)

    def as_objects() -> Array:
        mixed = np.where(is_integer | is_text, 0.0, floats).astype(object)
        mixed[is_integer] = values[is_integer].astype(object)
        mixed[is_text] = np.array(readings, object)[column.values[is_text]]
        return mixed

    if any(map(_is_large, readings)):
        return checked(as_objects())
    if readings:
        bits = [r if isinstance(r, int) else np.float64(r).view(np.int64) for r in readings]
        is_integer[is_text] = np.array([isinstance(r, int) for r in readings])[values[is_text]]
        values[is_text] = np.array(bits, np.int64)[values[is_text]]

    if is_integer.all():
        return checked(values)
    integers = values[is_integer]
    if integers.max(initial=0) > 2**53:
        return checked(as_objects())
    floats[is_integer] = integers
    return checked(floats)._replace(integral=bool((is_integer | np.isinf(floats)).all()))


def _is_large(number: Number | None) -> bool:
    return isinstance(number, int) and number > INT64_MAX


def _refusal(column: Column, rows: Mask, complaint: str) -> FormatError:
    row = int(rows.argmax())
    return column.error(row, f"the capacity {quoted(column.cell(row))} {complaint}")


def _is_unclear(word: _Word, mark: str) -> bool:
    """Whether `word` is like ``+1.234``, with `mark` where the point is."""
    return word.has_thousands and len(word.readings) == 2 and type(word.readings[mark]) is not int


def _read_word(cell: str) -> _Word:
    if len(cell) <= MAX_DIGITS and cell.isascii() and cell.isdigit():
        return _Word(dict.fromkeys(".,", from_digits(cell)), False)
    if not cell.isascii():
        # Full-width digits and no-break spaces, but not superscripts or fractions.
        cell = "".join(
            unicodedata.normalize("NFKC", letter)
            if unicodedata.decomposition(letter).startswith(("<wide>", "<noBreak>"))
            else letter
            for letter in cell.replace("\u2212", "-")
        )
    cell = cell.lower()
    if _INFINITY.fullmatch(cell):
        return _Word(dict.fromkeys(".,", math.inf), False)
    matches = {
        mark: match
        for mark, form in _SPELLINGS.items()
        if (match := form.fullmatch(cell)) and not (match["gap"] and match["exponent"])
    }
    return _Word(
        {mark: _value(match) for mark, match in matches.items()},
        any(match["gap"] in _OTHER_MARK for match in matches.values()),
    )


def _value(match: re.Match[str]) -> Number | str:
    whole = match["whole"].replace(match["gap"] or " ", "").lstrip("0")
    fraction = (match["fraction"] or "")[1:]
    is_zero = not whole and not fraction.strip("0")
    if match["sign"] == "-" and not is_zero:
        return f"is negative; if that is rounding noise, clip it to 0; or else {_REMEDY}"
    if not match["fraction"] and not match["exponent"]:
        if len(whole) > MAX_DIGITS:
            return (
                f"has more than the {MAX_DIGITS:,} digits that a text file may give a number; "
                "write inf for no limit, or give the integers to Graph.from_edges"
            )
        return from_digits(whole or "0")
    value = float(f"0{whole}.{fraction}{match['exponent'] or ''}")
    if value == math.inf or (value == 0 and not is_zero):
        return "is outside the range of a float; write inf for no limit, or 0 for none"
    return value
