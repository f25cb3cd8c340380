"""Choosing the two columns of nodes, by the first of four rules that applies.

1. The caller names them.
2. The table's names do.
3. Nothing else is possible: two columns are left, or a table without names starts with its ends.
4. They are guessed, and the caller is told.

A guess keeps to the first columns that may hold nodes, and its warning offers the likeliest pair.
Where files and frames are guessed differently, programs rely on it.
"""

from __future__ import annotations

import itertools

from .capacity import capacity_candidates
from .choices import Choices
from .direction import direction_column
from .names import DOUBTFUL, SURE, Pair, named_pairs
from .table import Table

_MOST_COMPARED = 40


def choose_ends(table: Table, choices: Choices) -> Pair:
    """The positions of the tails and of the heads."""
    if choices.columns is not None:
        tail, head = (table.find(column, "columns") for column in choices.columns)
        return tail, head
    table.check_not_a_matrix()
    taken = [*capacity_candidates(table), direction_column(table), *table.extras(choices).values()]
    taken += [table.find(choices.capacity, "capacity")] if choices.names_capacity else []
    taken += [0] if table.is_positional and table.n_levels else []  # The values of a series.
    free = [position for position in table.shown_order if position not in taken]
    if not table.is_nameless and (named := _named(table, free)):
        return named
    if len(free) > 2:
        free = [position for position in free if not table.is_empty(position)] or free
    if len(free) < 2 and table.names is None:
        return 0, 1
    if len(free) < 2:
        raise table.error(
            f"a table of edges needs two columns of nodes, but has {table.listed(free)} left of "
            f"{table.listed(range(table.width))}; pass columns=(tail, head)"
            + ", or skip_lines= if this is a title"
            * table.is_file
        )
    return (_leading if table.is_nameless else _unnamed)(table, free[:_MOST_COMPARED])


def _named(table: Table, free: list[int]) -> Pair | None:
    """Rule 2. Two pairs of names, or a weak one behind two likely columns, settle nothing."""
    pairs = named_pairs({position: table.name(position) for position in free})
    pairs = {p: t for p, t in pairs.items() if t == SURE or not any(map(table.has_no_ids, p))}
    if not pairs:
        return None
    best, *others = pairs
    before = [i for i in free[: min(map(free.index, best))] if not table.is_index(i)]
    if pairs[best] < SURE and len(before) > 1 and _may_be(table, leading := (before[0], before[1])):
        if _score(table, leading) >= _score(table, best):
            return _guess(table, leading, best)
        if pairs[best] == DOUBTFUL:
            return _guess(table, best, leading) if table.is_file else _guess(table, leading, best)
    if pairs[best] < SURE and len(free) > 2 and min(best) < table.n_columns <= max(best):
        return None
    for rival in others:
        is_rival = pairs[rival] >= pairs[best] or rival[0] in before
        if is_rival and _score(table, rival) > _score(table, best):
            return _guess(table, best, rival)
    return best


def _leading(table: Table, free: list[int]) -> Pair:
    """Rule 3 for a table without names, unless its rows show that they start otherwise."""
    leading = free[0], free[1]
    if len(free) == 2:
        return leading
    third, symbol = free[2], table.symbol(free[1])
    if symbol and not any(map(str.isalnum, symbol)):  # "a -> b"
        return free[0], third
    if table.width > 3 or not table.has_numbers(third):
        chosen, likeliest = _first_likely(table, free), _likeliest(table, free)
        if chosen != leading or (likeliest != leading and not _score(table, leading)[0]):
            return _guess(table, chosen, likeliest)
        is_stray = (
            third == 2 and not table.has_quantities(2) and any(map(table.has_numbers, free[3:]))
        )
        if is_stray and not table.shared(leading):  # "x a b 5"
            return _guess(table, leading, (free[1], third))
    if symbol and table.shared((free[0], third)):  # "1 pp 2"
        return _guess(table, leading, (free[0], third))
    rival = free[1], third
    may_be_later = (table.width > 3 or table.counts_rows(free[0])) and table.shared(rival) > 2
    if may_be_later and table.likeness(rival) > max(0.5, table.likeness(leading)):
        return _guess(table, leading, rival)  # "0 1 2", "1 2 3", "2 3 1"
    return leading


def _unnamed(table: Table, free: list[int]) -> Pair:
    """Rules 3 and 4. Row numbers are passed over, but an ``id`` may be that of a child."""
    rest = [position for position in free if not table.is_index(position)]
    rest = rest if len(rest) > 1 else free
    levels = [position for position in rest if position >= table.n_columns]
    columns = rest[len(levels) :]
    if len(levels) > 1 and not (len(columns) > 1 and table.shared((columns[0], columns[1]))):
        chosen = max(itertools.pairwise(levels), key=lambda pair: table.shared(pair) > 0)
    else:
        chosen = _first_likely(table, columns if len(levels) > 1 else rest)
    chosen = chosen[::-1] if chosen[0] < table.n_columns <= chosen[1] else chosen
    if index := [i for i in {free[0], free[-1]} - set(rest) if table.name(i) != ""]:
        names = [str(table.name(position)).lower() for position in chosen]
        has_parents = "parent" in names[0] and "child" not in names[1]
        tree = next(((index[0], end) for end in chosen if table.shared((index[0], end))), None)
        if tree and (has_parents or not table.shared(chosen)):
            is_meant = tree == tuple(free[:2]) and (has_parents or not table.is_file)
            return _guess(table, tree, chosen) if is_meant else _guess(table, chosen, tree)
    if len(rest) == 2 or set(itertools.filterfalse(table.has_no_ids, rest)) == set(chosen):
        return chosen
    rivals = [(rest[-1], rest[0])] * (rest[-1] >= table.n_columns) + _pairs(table, rest)
    others = (pair for pair in rivals if set(pair) != set(chosen))
    return _guess(table, chosen, max(others, key=lambda pair: _score(table, pair), default=chosen))


def _may_be(table: Table, pair: Pair) -> bool:
    return all(map(table.may_hold_nodes, pair))


def _score(table: Table, pair: Pair) -> tuple[int, float]:
    """The ends of edges tend to share values. Numbers meet by chance, and so count for less."""
    if any(map(table.has_no_ids, pair)) or not table.shared(pair):
        return 0, 0
    return 1 + (not any(map(table.has_numbers, pair))), table.likeness(pair)


def _pairs(table: Table, free: list[int]) -> list[Pair]:
    """The first two columns, then those that may hold nodes: text, or numbers side by side."""
    likely = list(filter(table.may_hold_nodes, free))
    texts = itertools.combinations(itertools.filterfalse(table.has_numbers, likely), 2)
    return [(free[0], free[1]), *sorted({*texts, *itertools.pairwise(likely)})]


def _likeliest(table: Table, free: list[int]) -> Pair:
    return max(_pairs(table, free), key=lambda pair: _score(table, pair))


def _first_likely(table: Table, free: list[int]) -> Pair:
    """The first two columns, unless one cannot hold nodes and two others share values."""
    leading = free[0], free[1]
    if len(free) == 2 or _score(table, leading)[0] or _may_be(table, leading):
        return leading
    return max(_pairs(table, free), key=lambda pair: _score(table, pair)[0])


def _guess(table: Table, chosen: Pair, rival: Pair) -> Pair:
    """Rule 4."""
    is_surer = _score(table, chosen) > _score(table, rival)
    offers = dict.fromkeys((chosen, rival) if is_surer else (rival, chosen))
    options = " or ".join(f"columns={tuple(map(table.label, pair))!r}" for pair in offers)
    table.warn(
        f"the nodes were guessed to be in {table.listed(chosen)}; "
        f"name their columns, as in {options}"
    )
    return chosen
