"""Choosing the column or the edge attribute that holds capacities."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from types import NoneType
from typing import Any

from ..._base.errors import InputError, warn
from .choices import Choices
from .direction import direction_column, is_direction_name
from .names import is_plain_capacity, named_capacities, names_rows, spelling, words
from .table import Table, is_number


def capacity_candidates(table: Table) -> list[int]:
    """The columns whose names speak of capacities, and which therefore hold no nodes."""
    names = (table.names or [])[: table.n_columns]
    exact = [position for word in ("capacity", "weight") for position in spelling(word, names)]
    loose = named_capacities(names, allow_short=table.width > 2)
    return exact + [i for i in loose if i not in exact and table.has_quantities(i)]


def choose_capacity(table: Table, choices: Choices, ends: tuple[int, int]) -> int | None:
    """The position of the capacities, or None if no column is to give them."""
    position = None
    if choices.names_capacity:
        position = table.find(choices.capacity, "capacity")
    elif choices.capacity is ...:
        taken = [*ends, direction_column(table), *table.extras(choices).values()]
        if choices.cost is not None and table.names is not None:
            return _beside_costs(table, taken)
        free = [i for i in range(table.n_columns) if i not in taken]
        position = _by_position(table, free) if table.names is None else _by_name(table, free)
    if len({*ends, position}) < 3:
        raise table.error(
            "one column is chosen twice; pass columns= and capacity= that name different ones"
        )
    return position


def _beside_costs(table: Table, taken: list[int | None]) -> int | None:
    """Only a name can give capacities, and ``weight`` does not."""
    free = [i for i in range(table.n_columns) if i not in taken and _may_limit(table.name(i))]
    if named_capacities([table.name(position) for position in free], allow_short=False):
        return _by_name(table, free)
    if numeric := [i for i in free if table.has_numbers(i) and not table.is_index(i)]:
        if table.is_nameless:
            return _by_position(table, free)
        table.warn(_unlimited(table.label(numeric[0])))
    return None


def _may_limit(name: Any) -> bool:
    return not {"cost", "weight", "weights"}.intersection(words(name))


def _unlimited(name: Any) -> str:
    return (
        f"the edges were taken as unlimited; pass capacity={name!r} if that limits them, "
        "or else drop it"
    )


def _by_position(table: Table, free: list[int]) -> int | None:
    """The one column that is left. One before or between the ends must look the part."""
    found = [i for i in free if not table.is_empty(i)] or free
    found = [i for i in found if i > 1 or (table.has_quantities(i) and not table.counts_rows(i))]
    if table.width > 3 and len(found) > 1:
        found = [i for i in found if table.has_quantities(i)] or found
    if len(found) > 1:
        raise table.error(_may_hold(table, found))
    is_third = found == [2] and table.width == 3
    if is_third and table.is_file and not (table.has_quantities(2) or table.is_empty(2)):
        raise table.error(
            "the third column has text; pass columns=(0, 2) if it holds nodes, "
            "or else capacity=None for 1 each"
        )
    return found[0] if found else None


def _by_name(table: Table, free: list[int]) -> int | None:
    """The column ``capacity``, else ``weight``. A name that only holds the word is a guess."""
    names = [table.name(i) if i in free else None for i in range(table.width)]
    exact, weight = spelling("capacity", names), spelling("weight", names)[:1]
    if exact and table.label(exact[0]) == exact[0]:
        raise table.error(_may_hold(table, exact))
    named = [i for i in named_capacities(names, allow_short=True) if i not in exact + weight]
    others = [i for i in free if not table.is_index(i)]
    numeric = list(filter(table.has_numbers, others))
    rivals: list[int | None]
    if exact or weight:
        similar = [i for i in named if "weight" not in words(names[i]) and table.has_quantities(i)]
        # Files and frames break this tie in opposite ways, and programs rely on both.
        ranked = similar + weight if table.is_file else weight + similar
        chosen, rivals = (exact[0], [*similar]) if exact else (ranked[0], [*ranked[1:]])
    elif len(named) == 1 and (named[0] in numeric or table.is_file):
        chosen, rivals = named[0], [i for i in numeric if i not in named]
        rivals += [None] * ("cap" in words(names[chosen])[1:])  # As in "market_cap".
        rivals *= not is_plain_capacity(names[chosen])
    elif table.is_positional and free and (table.n_levels or (table.width == 3 and free == [2])):
        chosen, rivals = free[0], [None] * (not table.n_levels)
    elif table.is_nameless and table.width == 3 and numeric == [2]:
        chosen, rivals = 2, []
    else:
        numeric = [i for i in numeric if i in named or not named]
        if doubted := numeric or named or list(filter(table.has_quantities, others)):
            if numeric or table.is_file:
                raise table.error(_may_hold(table, doubted))
            table.warn(_may_hold(table, doubted))
        return None
    if rivals:
        other = None if rivals[0] is None else table.label(rivals[0])
        table.warn(_either(table.label(chosen), other))
    return chosen


def choose_attribute(
    choices: Choices,
    names: Iterable[Any],
    values_of: Callable[[Any], list[Any]],
    *,
    name: str = "",
    is_strict: bool = False,
) -> Any:
    """The edge attribute that the option `capacity` selects among `names`, or None for 1 each.

    `values_of` lists an attribute for all edges, with numbers as numbers and None where an edge
    lacks it. Only ``capacity`` and ``weight`` are used unasked; the caller is told of others that
    could be meant, by an InputError if `is_strict` and their names speak of capacities. A warning
    starts with `name`, that of the file.
    """
    if choices.capacity is not ...:
        return choices.capacity
    names = list(names)
    if choices.is_priced:
        taken = choices.extras(names).values()
        names = [
            key for key in names if key not in taken and (choices.cost is None or _may_limit(key))
        ]

    def is_set(key: Any) -> bool:
        return key in names and any(value is not None for value in values_of(key))

    chosen = next(filter(is_set, ("capacity", "weight")), None)
    others = [key for key in names if key != chosen]
    similar = [others[i] for i in named_capacities(others, allow_short=chosen is None)]
    if chosen is not None:
        ignored = "weight" if chosen == "weight" else "cap"
        rivals = [k for k in similar if not {"weight", ignored} & set(words(k)) and is_set(k)]
    elif rivals := list(filter(is_set, similar)):
        if is_strict:
            raise InputError(_may_hold_attribute(rivals))
    else:
        plain = (k for k in others if not (names_rows(k) or k == "key" or is_direction_name(k)))
        rivals = [key for key in plain if is_set(key) and all(map(is_number, values_of(key)))]
    if rivals:
        message = _either(chosen, rivals[0]) if chosen else _may_hold_attribute(rivals)
        message = message if chosen or choices.cost is None else _unlimited(rivals[0])
        warn(f"{name}: {message}" if name else message)
    return chosen


def check_complete(name: Any, values: list[Any], error_at: Callable[[int, str], Exception]) -> None:
    """Refuse an attribute that is None for some edge."""
    if NoneType in set(map(type, values)):
        if all(value is None for value in values):
            raise error_at(0, f"has no {name!r}; no edge has the attribute {name!r}")
        raise error_at(
            next(edge for edge, value in enumerate(values) if value is None),
            f"has no {name!r}, though other edges do; "
            "set it on every edge (inf for no limit), or pass capacity=None for 1 each",
        )


def _may_hold(table: Table, positions: list[int]) -> str:
    return _offer("column", table.listed(positions), table.label(positions[0]), len(positions))


def _may_hold_attribute(names: list[Any]) -> str:
    return _offer("attribute", f"{names[:12]!r:.400}", names[0], len(names))


def _offer(noun: str, listed: str, first: Any, count: int) -> str:
    subject = f"any of the {noun}s {listed}" if count > 1 else f"the {noun} {first!r}"
    return (
        f"{subject} may or may not hold capacities; pass capacity={first!r} to use "
        f"{'the first' if count > 1 else 'it'}, or capacity=None for 1 each"
    )


def _either(chosen: Any, other: Any) -> str:
    return (
        f"the capacities were taken from {chosen!r}; pass capacity={other!r} "
        f"{'for 1 each' if other is None else 'to use that instead'}, or else capacity={chosen!r}"
    )
