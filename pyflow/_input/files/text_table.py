"""The columns of a text, for the interpreter of tables."""

from __future__ import annotations

import itertools
from typing import Any

from ..._base.errors import FormatError
from ..._base.lazy import lazy
from ..tables import N_SPREAD, Table
from .decode import Text, clean
from .numbers import any_number
from .scanning import Row, Syntax, split_rows


class TextTable(Table):
    is_file = True

    def __init__(
        self, text: Text, syntax: Syntax, header: Row | None, body: list[Row], width: int
    ) -> None:
        super().__init__([header.cell(i) for i in range(width)] if header else None, width)
        self.text, self.syntax, self.body = text, syntax, body
        self._offset = (header or body[0]).offset

    def sample(self, position: int, *, is_first: bool) -> list[Any]:
        cells = (row.cell(position) for row in (self.body if is_first else self._later_rows))
        return [cell or None if (number := any_number(cell)) is None else number for cell in cells]

    def find(self, column: Any, option: str) -> int:
        is_name = isinstance(column, str)
        return super().find(clean(column.encode(errors="replace")) if is_name else column, option)

    def error(self, message: str) -> FormatError:
        return self.text.error(self._offset, message)

    @lazy
    def _later_rows(self) -> list[Row]:
        size = len(self.text.data)
        offset = self.body[-1].end if self.body else size
        step, rows = (size - offset) // N_SPREAD, list[Row]()
        while offset < size:
            rows += itertools.islice(split_rows(self.text, self.syntax, offset), 1)
            if not rows or rows[-1].end <= offset:
                break
            offset = self.text.next_line(min(max(rows[-1].end - 1, offset + step), size - 1))
        return rows
