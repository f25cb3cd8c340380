"""What a reader is given, and the account of how a file was understood."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._base.counts import check_count_option
from ..._base.errors import InputError
from ..tables import USUAL_COST, Choices


@dataclass(frozen=True)
class Options(Choices):
    """The arguments of `read_graph` that readers use, checked."""

    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    comments: str | None = None
    skip_lines: int = 0
    encoding: str | None = None
    max_bytes: int | None = None
    sheet: str | int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        if not isinstance(self.header, bool | np.bool_ | None):
            raise self._wrong_type("header", "True, False or None")
        for name in ("delimiter", "decimal", "comments", "encoding", "labels"):
            value = getattr(self, name)
            if not (isinstance(value, str | None) or value is getattr(Options, name)):
                raise self._wrong_type(name, "a str or None")
        for name in ("capacity", "sheet", "cost", "lower"):
            value = getattr(self, name)
            if not (
                value is None
                or value is getattr(Options, name)
                or value is USUAL_COST
                or _is_column(value)
            ):
                raise self._wrong_type(name, "a name or a position, or None")
        if self.columns is not None and not all(map(_is_column, self.columns)):
            raise self._wrong_type("columns", "a pair of column names or positions")
        if self.max_bytes is not None:
            check_count_option("max_bytes", self.max_bytes, 1, "an integer or None")
        check_count_option("skip_lines", self.skip_lines, 0, "an integer")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"decimal must be '.' or ',', not {self.decimal!r}")
        if self.delimiter is not None and (
            len(self.delimiter) != 1 or not self.delimiter.isascii() or self.delimiter in '"\r\n\0'
        ):
            raise InputError(
                "delimiter must be one ASCII character (' ' for any run of blanks) "
                f"other than a quote or a line end, not {self.delimiter!r}"
            )
        if self.comments and not all("!" <= mark <= "~" for mark in self.comments):
            raise InputError(f"comments must be visible ASCII characters, not {self.comments!r}")


@dataclass(frozen=True)
class Reading:
    """How a file was understood. Every field is plain enough for JSON."""

    format: str
    compression: str | None
    encoding: str | None  # None if unknown and of no consequence.
    directed: bool
    direction_reason: str
    folded_pairs: int
    delimiter: str = " "  # A space stands for any run of blanks.
    decimal: str | None = None  # None if no capacity has a decimal or a thousands mark.
    header: str | None = None
    header_line: int | None = None
    title_lines: tuple[int, ...] = ()  # Passed over, above the table.
    columns: tuple[str | int, str | int] = (0, 1)
    capacity: str | int | None = None  # None for 1 each.


def _is_column(value: Any) -> bool:
    return isinstance(value, str | int | np.integer) and not isinstance(value, bool)
