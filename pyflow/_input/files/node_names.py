"""Labels for files that name each node once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any

from ..._base.errors import warn
from ..._graph import Labels, labels_from
from .decode import UNDECODED, Text, clean, quoted
from .ids import distinct_names


def spelled_labels(names: list[Any]) -> Labels:
    """Labels for distinct names, as ints if all spell one."""
    return distinct_names(names) or labels_from(names)


def attribute_labels(
    text: Text,
    option: Any,
    usual: str | None,
    ids: Sequence[Any],
    values_of: Callable[[Any], list[Any]],
) -> Labels | None:
    """The labels that the option ``labels=`` selects, or None for the ids.

    By default they are the attribute `usual`, if it tells all the nodes apart.
    """
    attribute = usual if option is ... else option
    if attribute is None or not len(ids):
        return None
    values = values_of(attribute)
    if labels := distinct_names(values):
        return labels
    if option is ...:
        # Only a label that is another node's id would be misunderstood without an error.
        own = {str(node): str(value) for node, value in zip(ids, values, strict=False)}
        if any(label != node and label in own for node, label in own.items()):
            warn(
                f"{text.name}: {_fault(attribute, ids, values)}, so the nodes are the ids; "
                "pass labels=None to accept that, or give each node a label of its own"
            )
        return None
    if attribute == "id" and all(value is None for value in values):
        return None
    raise text.error(
        None, f"{_fault(attribute, ids, values)}; pass another labels=, or labels=None for the ids"
    )


def _fault(attribute: Any, ids: Sequence[Any], values: list[Any]) -> str:
    names = [clean(str(value).encode(errors="replace")) for value in values]
    for node, value, name in zip(ids, values, names, strict=False):
        if value is None or not name:
            return f"node {node!r:.60} has no {attribute!r}"
        if type(value) not in (int, str):
            return f"node {node!r:.60} has the {attribute!r} {value!r:.60}, which is not one name"
    name, count = Counter(names).most_common(1)[0]
    return f"the {attribute!r} {quoted(name)} is repeated, on {count:,} nodes"


def check_decoded(text: Text) -> None:
    """Refuse text of an unknown encoding, in which different names could become the same."""
    if text.encoding is not None:
        return
    try:
        text.data[text.start :].decode()
    except UnicodeDecodeError as error:
        raise text.error(text.start + error.start, f"this {UNDECODED}") from None
