"""Capacities and labels from the attributes of edges and nodes."""

from __future__ import annotations

import dataclasses
import functools
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from ..._base.errors import InputError, PyflowError, warn
from ..._graph import Labels, ObjectLabels, check_capacities, labels_from
from ..tables import Choices, Edges, check_complete, choose_attribute


def with_capacities(edges: Edges, values: Any) -> Edges:
    """`edges` with capacities as a user gave them."""
    checked = check_capacities(values, len(edges.tails), lambda i: f"edge {i} {edges.spell(i)}")
    return dataclasses.replace(edges, capacities=checked)


def with_attributes(
    edges: Edges,
    choices: Choices,
    names: Iterable[Any],
    values_of: Callable[[Any], list[Any]],
    mappings: Iterable[Mapping[Any, Any]],
) -> Edges:
    """`edges` with the attributes that `choices` selects. `values_of` gives None for a gap."""
    values_of = functools.cache(values_of)

    def complete(name: Any) -> list[Any]:
        check_complete(
            name, values_of(name), lambda i, text: InputError(f"edge {i} {edges.spell(i)} {text}")
        )
        return values_of(name)

    names = list(names) if choices.capacity is ... or choices.is_priced else []
    for option, name in choices.extras(names).items():
        edges = edges.with_extra(option, complete(name))
    if choices.gives_capacities:
        return with_given_capacities(edges, choices, mappings)
    name = choose_attribute(choices, names, values_of)
    return edges if name is None or not len(edges.tails) else with_capacities(edges, complete(name))


def with_mappings(edges: Edges, choices: Choices, mappings: Sequence[Mapping[Any, Any]]) -> Edges:
    """`with_attributes` for edges that each have a mapping of them."""

    def names() -> Iterator[Any]:
        yield from dict.fromkeys(chain.from_iterable(mappings))

    return with_attributes(
        edges, choices, names(), lambda name: [of.get(name) for of in mappings], mappings
    )


def with_given_capacities(
    edges: Edges, choices: Choices, mappings: Iterable[Mapping[Any, Any]] | None = None
) -> Edges:
    """Apply an array or a function in ``capacity=``. The default attribute is ``capacity``."""
    if not callable(choices.capacity):
        return with_capacities(edges, choices.capacity) if choices.has_array else edges
    if mappings is None:
        mappings = ({"capacity": value} for value in edges.capacities.values.tolist())
    ends = edges.labels.take(edges.tails), edges.labels.take(edges.heads)
    return with_capacities(edges, [choices.capacity(*e) for e in zip(*ends, mappings, strict=True)])


def warn_of_namesakes(labels: Labels, spell: Callable[[Any], Any]) -> None:
    """Tell of distinct nodes that a file would have as one, since `spell` gives them one name."""
    nodes = labels.sequence if isinstance(labels, ObjectLabels) else ()
    odd = (node for node in nodes if type(node) is not str or node != node.strip())
    named: dict[str, Any] = {}
    for node in odd if any(isinstance(node, str) for node in nodes) else ():
        if isinstance(name := spell(node), str):
            other = name.strip() if labels.find(name.strip()) >= 0 else node
            if node != (other := named.setdefault(name.strip(), other)):
                return warn(
                    f"{node!r:.60} and {other!r:.60} are different nodes; if they are one, strip "
                    "the blanks from the names and give them one type; if not, list all in nodes="
                )


def refuse_name(choices: Choices, holder: str) -> None:
    """Refuse the name of an attribute for a `holder` that has none."""
    named = {"capacity": choices.capacity} if choices.names_capacity else choices.extras(None)
    for option, name in named.items():
        raise InputError(f"{option}={name!r} names an attribute, but {holder} has none")


def attribute_labels(name: Any, ids: Sequence[Any], values: list[Any]) -> Labels:
    """The node attribute `name` as labels. It has None for a node that lacks it."""
    advice = "pass another labels=, or labels=None for the ids"
    for node, value in zip(ids, values, strict=True):
        if value is None:
            raise InputError(f"node {node!r} has no attribute {name!r}; {advice}")
    try:
        return labels_from(values)
    except PyflowError as error:
        raise InputError(f"with labels={name!r}, {error}; {advice}") from None
