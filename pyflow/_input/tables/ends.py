"""Choosing the two columns of nodes: by the caller's word, by name, or by what they hold."""

from __future__ import annotations

import functools
import itertools

from .capacity import capacity_candidates
from .choices import Choices
from .direction import direction_column
from .names import EXACT_ENDS, HEADS, TAILS, are_twins, named_ends, spelling, words
from .table import N_FIRST, Table, is_number

Pair = tuple[int, int]

_MOST_COMPARED = 40


def choose_ends(table: Table, choices: Choices) -> Pair:
    """The positions of the tails and of the heads."""
    if choices.columns is not None:
        tail, head = (table.find(column, "columns") for column in choices.columns)
        return tail, head
    _check_not_a_matrix(table)
    taken: list[int | None]
    taken = [table.find(choices.capacity, "capacity")] if choices.names_capacity else []
    if pair := _exactly_named(table, taken):
        return pair
    taken += [*capacity_candidates(table), direction_column(table)]
    free = [position for position in range(table.width) if position not in taken]
    if len(free) > 2:
        free = [position for position in free if not table.is_empty(position)] or free
    if len(free) < 2:
        if table.names is None:
            return 0, 1
        raise table.error(f"a table of edges needs two columns of nodes; {_unclear(table)}")
    return _Evidence(table, free).choose()


def _exactly_named(table: Table, taken: list[int | None]) -> Pair | None:
    names = [None if i in taken else name for i, name in enumerate(table.names or ())]
    found = ([spelling(word, names) for word in pair] for pair in EXACT_ENDS)
    pairs = [(tails[0], heads[0]) for tails, heads in found if tails and heads]
    if not pairs or any(table.label(position) == position for position in pairs[0]):
        return None
    for rival in pairs[1:]:
        if table.values(rival[0]) & table.values(pairs[0][0]):
            table.warn(_either(table, pairs[0], rival))
    if are_twins(*names[:2]) and min(pairs[0]) > 1:  # "node1,node2,source,target"
        shares = [table.values(tail) & table.values(head) for tail, head in ((0, 1), pairs[0])]
        if shares[0] and not shares[1]:
            table.warn(_either(table, pairs[0], (0, 1)))
    is_in_index = max(pairs[0]) >= table.n_columns
    return None if is_in_index else pairs[0]


class _Evidence:
    """What the columns in `free` hold. The two ends of a graph's edges tend to share values."""

    def __init__(self, table: Table, free: list[int]) -> None:
        self.table, self.free = table, free
        self.values = functools.cache(table.values)

    def choose(self) -> Pair:
        table, leading = self.table, (self.free[0], self.free[1])
        if len(self.free) == 2:
            named = self._named()
            pair = self._level_first(leading)
            first, second = (set(words(table.name(position))) for position in pair)
            return named or (pair[::-1] if first & HEADS and second & TAILS else pair)
        if 0 < len(indexes := list(filter(table.is_index, self.free))) <= _MOST_COMPARED:
            return self._beside_index(indexes[0])
        named = self._named()
        if table.width == 3 and table.is_positional and not named and table.has_numbers(2):
            return self._beside_capacities()
        if named and (table.is_file or set(named) & set(leading)):
            rival = self._levels() or leading
            is_chance = table.has_numbers(rival[0]) and self._share(named)
            if self._share(rival) and not (is_chance or set(named) & set(rival)):
                table.warn(_either(table, named, rival))
            return named

        best = named or self._likeliest()
        is_refused = table.is_file and table.names is not None
        if set(best) == set(leading):
            if self._are_twins(best):
                return best
            is_tied = not self._share(best) and sum(map(self._may_be_nodes, self.free)) > 2
            if is_refused and is_tied:
                raise table.error(_unclear(table))
            best = self.free[1], self.free[2]
            is_rival = best[1] < table.n_columns and self._outdoes(best, leading)
            if self._has_grouping_index() and not self._share(leading):
                best = self.free[-1], self.free[0]
            elif not (is_rival or self._has_stray_text()):
                return leading
        elif self._is_surely_better(best, leading, is_named=bool(named)):
            return best
        if is_refused:
            raise table.error(_either(table, None, best))
        table.warn(_either(table, leading, best))
        return leading

    def _named(self) -> Pair | None:
        table = self.table
        names = [table.name(i) if i in self.free else None for i in range(table.width)]
        found = named_ends(names, allow_short=True)
        if list(map(len, found)) == [1, 1]:
            return found[0][0], found[1][0]
        if found and (self.free[0] not in found[0] or self.free[1] not in found[1]):
            raise table.error(_unclear(table))
        return self._levels()

    def _levels(self) -> Pair | None:
        """The first two levels side by side that share values, or else the first two."""
        pairs = itertools.pairwise(i for i in self.free if i >= self.table.n_columns)
        return max(pairs, key=self._share, default=None)

    def _beside_index(self, index: int) -> Pair:
        """The ends of the table without its index, unless that holds children, as in a tree."""
        table, leading = self.table, (self.free[0], self.free[1])
        rest = _Evidence(table, [position for position in self.free if position != index])
        pair = rest.choose()
        tail, head = (words(table.name(position)) for position in pair)
        is_clear = self._share(pair) and ("parent" not in tail or "child" in head)
        is_clear |= bool(rest._named()) or self._are_twins(pair) or table.name(index) == ""
        rival = next(((index, end) for end in pair if self._share((index, end))), None)
        if is_clear or rival is None or self.free[0] < index < table.n_columns:
            return pair
        if rival == leading and not table.is_file:
            pair, rival = rival, pair
        table.warn(_either(table, pair, rival))
        return pair

    def _beside_capacities(self) -> Pair:
        """Three columns are two ends and a capacity, unless much speaks against it."""
        table = self.table
        if (symbol := table.symbol(1)) and not any(map(str.isalnum, symbol)):
            return 0, 2
        if symbol and self._share((0, 2)):
            table.warn(_either(table, (0, 1), (0, 2)))
        elif table.counts_rows(0) and self._outdoes((1, 2), (0, 1)):
            table.warn(_either(table, (0, 1), (1, 2)))
        return 0, 1

    def _has_grouping_index(self) -> bool:
        """Whether a frame's index repeats, as an end does and the name of an edge does not."""
        cells = self.table.first(self.free[-1])
        return self.free[-1] >= self.table.n_columns and len(set(cells)) < len(cells)

    def _has_stray_text(self) -> bool:
        """Whether a nameless third column, before the numbers, may hold nodes or parts of them."""
        table = self.table
        if table.names is not None or self.free[2] != 2 or table.has_quantities(2):
            return False
        is_linked = self._share((0, 2)) or self._share((1, 2)) or not self._share((0, 1))
        return is_linked and any(map(table.has_numbers, range(3, table.width)))

    def _likeliest(self) -> Pair:
        """The first pair among those with the most in their favour."""
        leading = self.free[0], self.free[1]
        columns = self.free[:_MOST_COMPARED]
        likely = [position for position in columns if self._may_be_nodes(position)]

        def merit(pair: Pair) -> tuple[bool, bool, bool, bool]:
            is_text = not any(map(self.table.has_numbers, pair))
            between = (i for i in columns if min(pair) < i < max(pair))
            is_twin = self._are_twins(pair)
            # Small numbers meet by chance, so they count only side by side.
            shares = (is_text or is_twin or all(map(self.table.symbol, between))) and self._share(
                pair
            )
            is_twin &= shares or pair == tuple(likely[:2])
            return shares, shares and is_text, is_twin, set(pair) <= set(likely)

        pairs = [leading, *map(self._level_first, itertools.combinations(likely, 2))]
        twins = [pair for pair in itertools.permutations(columns, 2) if self._are_twins(pair)]
        twins = [pair for pair in twins if not any(map(self._has_measures, pair))]
        return max([*twins, *pairs], key=lambda pair: (merit(pair), pair == leading))

    def _is_surely_better(self, best: Pair, leading: Pair, *, is_named: bool) -> bool:
        """Whether nobody would mean the `leading` columns."""
        table = self.table
        dropped = [position for position in leading if position not in best]
        if self._are_twins(best) and len(dropped) == 1:
            return True
        is_unlikely = not all(map(self._may_be_nodes, dropped))
        is_unlikely |= min(best) >= table.n_columns
        return is_unlikely and not self._share(leading) and (is_named or self._share(best))

    def _level_first(self, pair: Pair) -> Pair:
        """An index is shown to the left of the columns."""
        return pair[::-1] if pair[1] >= self.table.n_columns > pair[0] else pair

    def _may_be_nodes(self, position: int) -> bool:
        table = self.table
        is_rows = table.counts_rows(position)
        return not (is_rows or table.symbol(position) or self._has_measures(position))

    def _has_measures(self, position: int) -> bool:
        return any(
            isinstance(cell, bool) or (isinstance(cell, float) and not cell.is_integer())
            for cell in self.table.first(position)
        )

    def _are_twins(self, pair: Pair) -> bool:
        return are_twins(*map(self.table.name, pair))

    def _share(self, pair: Pair) -> bool:
        return not self.values(pair[0]).isdisjoint(self.values(pair[1]))

    def _likeness(self, pair: Pair) -> float:
        first, second = map(self.values, pair)
        return len(first & second) / (len(first | second) or 1)

    def _outdoes(self, rival: Pair, pair: Pair) -> bool:
        n_shared = len(self.values(rival[0]) & self.values(rival[1]))
        return n_shared > 2 and self._likeness(rival) > max(0.5, self._likeness(pair))


def _check_not_a_matrix(table: Table) -> None:
    """A square block of numbers with a zero diagonal, or a symmetric one."""
    size = table.n_columns
    if size < 2 or len(table.first(0)) != min(size, N_FIRST):
        return
    block = [table.first(position) for position in range(min(size, N_FIRST))]
    if not all(is_number(cell) for column in block for cell in column):
        return
    is_symmetric = size > 2 and block == [list(row) for row in zip(*block, strict=True)]
    is_edges = named_ends(table.names or (), allow_short=False) or block == [[0, 1], [1, 0]]
    if not is_edges and (is_symmetric or not any(block[i][i] for i in range(len(block)))):
        advice = "pass format='matrix'" if table.is_file else "use Graph.from_matrix(it)"
        message = (
            f"this square block of numbers may be an adjacency matrix; if it is, {advice}, "
            "and if its rows are edges, pass columns=(0, 1)"
        )
        if size > 3 and table.is_file and table.names is None:
            raise table.error(message)
        table.warn(message)


def _either(table: Table, chosen: Pair | None, other: Pair) -> str:
    def option(pair: Pair) -> str:
        return f"columns={tuple(map(table.label, pair))!r}"

    if chosen is None:
        return f"the nodes seem to be in {table.listed(other)}; if so, pass {option(other)}"
    return (
        f"the nodes were taken from {table.listed(chosen)}, but may be in {table.listed(other)}; "
        f"pass {option(other)} if they are, or else {option(chosen)}"
    )


def _unclear(table: Table) -> str:
    return (
        f"it is unclear which of the columns {table.listed(range(table.width))} hold the ends of "
        f"an edge; pass columns=(tail, head){', or skip_lines= if this is a title' * table.is_file}"
    )
