"""What the name of a column says of its meaning."""

from __future__ import annotations

import itertools
import re
import unicodedata
from collections.abc import Mapping, Sequence
from typing import Any

Pair = tuple[int, int]
#: Such as ``start`` and ``end``, which may be times; ``a`` and ``b``; and ``bus0`` and ``bus1``.
DOUBTFUL, WEAK, SURE = range(3)

#: In order of precedence.
_EXACT_ENDS = (("source", "target"), ("tail", "head"), ("from", "to"), ("src", "dst"), ("u", "v"))
_TAILS = {"source", "src", "from", "tail", "origin", "orig", "start", "sender"}
_HEADS = {"target", "tgt", "dst", "dest", "destination", "to", "head", "end", "sink", "receiver"}
_SHORT_PAIRS = ["u,v", "i,j", "s,t", "1,2", "a,b", "v 1,v 2", "n 1,n 2", "fbus,tbus"]
_TWIN_WORDS = ["0,1", "1,2", "a,b", "i,j", "u,v", "f,t", "left,right", "init,term", "pre,post"]
_FILLERS = {"node", "vertex", "id", "nodeid", "name", "label", "index"}
_FILLER_ENDING = re.compile(r"(?<=[a-z]{2})(node|vertex|name)?(id)?$")
# Twins with one of the first words are surely nodes, and with one of the second they are not.
_NODE_WORDS = re.compile(
    "node|vertex|bus|junction|(sub)?station|stop|airport|city|zone|country|gene|protein|neuron|ip"
)
_OTHER_WORDS = re.compile(
    "time(stamp)?|date|day|month|year|lat(itude)?|lon(gitude)?|lng|[xyz]|km|kv|voltage|score|type"
    "|len(gth)?|count|bytes|size"
)
# The first group that any column matches is used.
_CAPACITY_WORDS = ({"capacity", "capacities", "cap"}, {"weight", "weights"})
_SHORT_CAPACITIES = {"c", "w", "wt", "value"}
_PLAIN_QUALIFIER = re.compile(r"edge|link|line|arc|max|[kmg]?(w|va|bps)|veh|vph|per|h|hour")
_ROW_NAMES = {"id", "index", "edge", "edge id", "link id"}
_ROW_NAMES |= {"unnamed 0", "index level 0", "igraph index"}  # From pandas, Arrow and igraph.


def words(name: Any) -> list[str]:
    """``FromNodeId`` and ``from_node_id`` give the same words. Only text has any."""
    text = unicodedata.normalize("NFKC", name[:1000]) if isinstance(name, str) else ""
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).casefold())


def spelling(word: str, names: Sequence[Any]) -> list[int]:
    """The positions of `word` in any case, an exact match first."""
    found = [i for i, name in enumerate(names) if words(name) == [word]]
    return sorted(found, key=lambda i: names[i] != word)


def named_ends(names: Sequence[Any], *, allow_short: bool) -> list[list[int]]:
    """The columns named as tails and those named as heads, or [] unless there are both."""
    stems = [_stem(name) for name in names]
    pairs = [(_TAILS, _HEADS)]
    if allow_short:
        pairs += [({tail}, {head}) for tail, head in (pair.split(",") for pair in _SHORT_PAIRS)]
    for pair in pairs:
        found = [[i for i, stem in enumerate(stems) if stem in known] for known in pair]
        if all(found):
            return found
    return []


def named_pairs(names: Mapping[int, Any]) -> dict[Pair, int]:
    """The columns named as a tail and a head, the best first, and how far to trust their names."""
    positions, listed = list(names), list(names.values())
    exact = (itertools.product(*(spelling(word, listed)[:1] for word in p)) for p in _EXACT_ENDS)
    found = dict.fromkeys(itertools.chain.from_iterable(exact), SURE)
    spelled = [words(name) for name in listed]
    for allow_short, trust in ((False, SURE), (True, WEAK)):
        pairs = itertools.product(*named_ends(listed, allow_short=allow_short) or ([], []))
        for pair in sorted(pairs, key=lambda pair: abs(pair[1] - pair[0] - 0.1)):
            may_be_times = spelled[pair[0]] == ["start"] or spelled[pair[1]] == ["end"]
            found.setdefault(pair, DOUBTFUL if may_be_times else trust)
    for (tail, first), (head, second) in itertools.permutations(enumerate(spelled[:200]), 2):
        if _are_twins(first, second):
            found.setdefault((tail, head), WEAK)
    found |= {pair: SURE for pair in found if any(map(_NODE_WORDS.fullmatch, spelled[pair[0]]))}
    ranked: dict[Pair, int] = {}
    for tail, head in sorted(found, key=lambda pair: -found[pair]):
        if not any({positions[tail], positions[head]} & set(pair) for pair in ranked):
            ranked[positions[tail], positions[head]] = found[tail, head]
    return ranked


def names_measure(name: Any) -> bool:
    """Like ``len1`` or ``from_kv``."""
    return _is_measure(words(name))


def _is_measure(spelled: list[str]) -> bool:
    is_socket = spelled[1:] == ["port"] and spelled[0] in ("src", "dst")
    return is_socket or (len(spelled) > 1 and any(map(_OTHER_WORDS.fullmatch, spelled)))


def _are_twins(first: list[str], second: list[str]) -> bool:
    """Whether names differ as ``bus0`` and ``bus1``, or ``from_bus`` and ``to_bus``."""
    differing = [pair for pair in zip(first, second, strict=False) if pair[0] != pair[1]]
    if len(first) != len(second) or len(differing) != 1 or _is_measure(first):
        return False
    one, other = differing[0]
    return f"{one},{other}" in _TWIN_WORDS or (one in _TAILS and other in _HEADS)


def named_capacities(names: Sequence[Any], *, allow_short: bool) -> list[int]:
    for known in _CAPACITY_WORDS:
        if found := [i for i, name in enumerate(names) if known.intersection(words(name))]:
            return found
    shorts = (i for i, name in enumerate(names) if str(name).lower() in _SHORT_CAPACITIES)
    return list(shorts) if allow_short else []


def is_plain_capacity(name: Any) -> bool:
    """Like ``capacity_mw`` or ``edge_weight``, and unlike ``min_capacity`` or ``market_cap``."""
    return sum(not _PLAIN_QUALIFIER.fullmatch(word) for word in words(name)) < 2


def names_rows(name: Any) -> bool:
    """Whether it is the name of an index of the rows."""
    return name == "" or " ".join(words(name)) in _ROW_NAMES


def _stem(name: Any) -> str:
    if not isinstance(name, str) or name.lstrip("_").isdigit():
        return ""
    stem = " ".join(word for word in words(name) if word not in _FILLERS)
    return _FILLER_ENDING.sub("", stem, count=1)
