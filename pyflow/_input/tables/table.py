"""A table as the interpreter sees it: names, and samples of its columns."""

from __future__ import annotations

import numbers
import operator
import re
from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable
from typing import Any

from ..._base.digits import in_brief
from ..._base.errors import InputError, warn
from .choices import Choices
from .names import Pair, named_ends, names_measure, names_rows, words

N_FIRST, N_SPREAD = 100, 5000

_QUANTITY = re.compile(r"[-+$€£]?[0-9.,' ]*[0-9]\s*[A-Za-z%/]*")
_MADE_UP_NAME = re.compile(r"(?:column_|f|_)?([0-9]{1,9})")
_FLAGS = {"yes", "no", "y", "n", "true", "false", "t", "f"}


class Table(ABC):
    """A sampled cell is a Python value, or None if it is empty."""

    is_file = False
    n_levels = 0  # The last columns are the levels of an index.
    is_positional = False  # The third of three columns, or a series' values, are the capacities.

    def __init__(self, names: list[Any] | None, width: int) -> None:
        self.names, self.width = names, width  # There are no names without a header.
        self._first: dict[int, list[Any]] = {}
        self._values: dict[int, set[Any]] = {}

    @property
    def shown_order(self) -> list[int]:
        """Several levels come first. A single one is more often an edge's name than an end."""
        start = self.n_columns * (self.n_levels > 1)
        return [*range(start, self.width), *range(start)]

    @property
    def is_nameless(self) -> bool:
        """Whether any names are a library's own, such as ``0, 1, 2`` or ``column_1, column_2``."""
        matches = (_MADE_UP_NAME.fullmatch(str(name)) for name in self.names or ())
        return _is_count([match and int(match[1]) for match in matches])

    @property
    def n_columns(self) -> int:
        """The width without the levels."""
        return self.width - self.n_levels

    @abstractmethod
    def sample(self, position: int, *, is_first: bool) -> list[Any]:
        """The cells of the first `N_FIRST` rows, or of about `N_SPREAD` rows from all the rest."""

    def first(self, position: int) -> list[Any]:
        if position not in self._first:
            self._first[position] = self.sample(position, is_first=True)
        return self._first[position]

    def error(self, message: str) -> InputError:
        return InputError(message)

    def warn(self, message: str) -> None:
        warn(str(self.error(message)))

    def name(self, position: int) -> Any:
        return self.names[position] if self.names else None

    def label(self, position: int) -> Any:
        """What selects the column in an option."""
        name = self.name(position)
        is_unique = name not in (None, "") and self.names and self.names.count(name) == 1
        return name if is_unique else position

    def listed(self, positions: Iterable[int]) -> str:
        labels = [f"{self.label(position)!r:.60}" for position in positions]
        return f"[{', '.join(labels[:12] + ['...'] * (len(labels) > 12))}]"

    def find(self, column: Any, option: str) -> int:
        """The position of a column that an option gives by name, or else by position."""
        names = self.names or []
        found = [i for i, name in enumerate(names) if name == column]
        if not found and words(column):
            found = [i for i, name in enumerate(names) if words(name) == words(column)]
        if len(found) == 1:
            return found[0]
        if isinstance(column, numbers.Integral) and not isinstance(column, bool):
            if -self.width <= operator.index(column) < self.n_columns:
                return operator.index(column) % self.n_columns
            reason = f"the columns are 0..{self.n_columns - 1}"
        elif self.names is None:
            reason = "the columns have no names; give a position"
            reason += ", or pass header=True" * self.is_file
        else:
            reason = f"it names {len(found) or 'none'} of {self.listed(range(self.width))}"
        raise self.error(f"there is no column {column!r} for {option}=: {reason}")

    def extras(self, choices: Choices) -> dict[str, int]:
        """The positions of the costs and of the lower bounds, by option."""
        return {key: self.find(name, key) for key, name in choices.extras(self.names).items()}

    def values(self, position: int) -> set[Any]:
        if position not in self._values:
            cells = self.first(position) + self.sample(position, is_first=False)
            self._values[position] = {c for c in cells if c is not None and isinstance(c, Hashable)}
        return self._values[position]

    def shared(self, pair: Pair) -> int:
        """The number of values that both columns have."""
        return len(self.values(pair[0]) & self.values(pair[1]))

    def likeness(self, pair: Pair) -> float:
        """Their Jaccard index."""
        return self.shared(pair) / (len(self.values(pair[0]) | self.values(pair[1])) or 1)

    def is_empty(self, position: int) -> bool:
        return bool(self.first(position)) and all(cell is None for cell in self.first(position))

    def has_numbers(self, position: int) -> bool:
        return any(map(is_number, self.first(position)))

    def has_quantities(self, position: int) -> bool:
        """Whether it has numbers, or text such as ``5 Mbps``."""
        texts = (cell for cell in self.first(position) if isinstance(cell, str))
        return self.has_numbers(position) or any(_QUANTITY.fullmatch(t[:100]) for t in texts)

    def is_index(self, position: int) -> bool:
        """Whether its name says that it numbers the rows."""
        name = self.name(position)
        return names_rows(name) and (position == 0 or name != "")

    def counts_rows(self, position: int) -> bool:
        cells = self.first(position)
        return len(cells) > 2 and all(map(is_number, cells)) and _is_count(cells)

    def has_no_ids(self, position: int) -> bool:
        """Whether it holds fractions, or answers to a question of yes or no."""
        cells = [cell for cell in self.first(position) if cell is not None]
        if any(isinstance(cell, float) and not cell.is_integer() for cell in cells):
            return True
        return all(isinstance(cell, str | bool) and str(cell).lower() in _FLAGS for cell in cells)

    def may_hold_nodes(self, position: int) -> bool:
        is_measure = self.has_no_ids(position) or names_measure(self.name(position))
        return not (is_measure or self.counts_rows(position) or self.symbol(position))

    def symbol(self, position: int) -> str | None:
        """The one text that every row repeats, if there is one."""
        cell, *others = self.first(position) or [None]
        is_repeated = isinstance(cell, str) and others and set(map(in_brief, others)) == {cell}
        return str(cell) if is_repeated and len(self.values(position)) == 1 else None

    def check_not_a_matrix(self) -> None:
        """A square block of numbers with a zero diagonal, or a symmetric one, may be a matrix."""
        size = min(self.n_columns, N_FIRST)
        if (
            size < 2
            or len(self.first(0)) != size
            or named_ends(self.names or (), allow_short=False)
        ):
            return
        block = [self.first(position) for position in range(size)]
        if block == [[0, 1], [1, 0]] or not all(is_number(c) for cells in block for c in cells):
            return
        is_symmetric = size > 2 and block == [list(row) for row in zip(*block, strict=True)]
        if is_symmetric or not any(block[i][i] for i in range(size)):
            advice = "pass format='matrix'" if self.is_file else "use Graph.from_matrix(it)"
            message = (
                f"this square block of numbers may be an adjacency matrix; if it is, {advice}, "
                "and if its rows are edges, pass columns=(0, 1)"
            )
            if size > 3 and self.is_file and self.names is None:
                raise self.error(message)
            self.warn(message)


def _is_count(cells: list[Any]) -> bool:
    return any(cells == list(range(start, start + len(cells))) for start in (0, 1))


def is_number(cell: Any) -> bool:
    return isinstance(cell, numbers.Number) and not isinstance(cell, bool)
