"""From words, in arguments or in a file of pairs, to the labels that they name."""

from __future__ import annotations

import csv
import difflib
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from .._base.errors import FormatError, InputError, NotFoundError
from .._base.plural import counted
from .._base.spelling import shortened, spelled
from .._graph import Labels, ObjectLabels
from .._input import Source, Text, decode, load, named_ends, unguarded

_INTEGER = re.compile(r"([-+]?[0-9]{1,4000})(\.0*)?")
_BLANKS_OUTSIDE_QUOTES = re.compile(r"""('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|(?<=[,({]) +""")
_MOST_NAMES_SEARCHED = 50_000  # For a suggestion.
DELIMITERS = "\t,;| "


class NodeFinder:
    """A word names the text label that it equals, or the other label that is printed like it.

    If both exist it names neither: ``'7'`` is then the text, and ``(7)`` the number.
    """

    def __init__(self, labels: Labels) -> None:
        self._labels = labels
        self._others: defaultdict[str, list[Any]] = defaultdict(list)
        if isinstance(labels, ObjectLabels):
            for label in labels.values:
                if type(label) not in (int, str):
                    self._others[_compact(spelled(label))].append(label)

    def find(self, word: str) -> Any:
        found = self.matches(word)
        if len(found) > 1:
            raise InputError(
                f"{word!r} names {len(found)} nodes; write \"'{word}'\" for the text, "
                f'or "({word})" for the other'
            )
        if not found:
            raise NotFoundError(f"node {word!r} is not in the graph{self._hint(word)}")
        return found[0]

    def matches(self, word: str) -> list[Any]:
        found = self._texts(word) + self._non_texts(word.strip())
        if not found and word[:1] + word[-1:] in ("''", '""'):
            return self._texts(word[1:-1])
        if not found and word[:1] + word[-1:] == "()":
            return self._non_texts(word[1:-1])
        if not found and word.startswith("'"):  # As in the CSV that the commands write.
            return self._texts(unguarded([word])[0])
        return found

    def is_comment(self, line: str) -> bool:
        """Hashtags can be nodes."""
        starts = (split_cells(line, mark)[0] for mark in DELIMITERS)
        return line[0] in "#%" and not any(map(self.matches, starts))

    def _texts(self, word: str) -> list[Any]:
        """The word as it is, or else as the readers would have tidied it."""
        if not isinstance(self._labels, ObjectLabels):
            return []
        tidy = unicodedata.normalize("NFC", word.replace("\xa0", " ").strip())
        return [text for text in (word, tidy) if self._labels.find(text) >= 0][:1]

    def _non_texts(self, word: str) -> list[Any]:
        if self._others and (found := self._others.get(_compact(word))):
            return found
        number = _INTEGER.fullmatch(word)
        if number and self._labels.find(int(number[1])) >= 0:
            return [int(number[1])]
        return []

    def _hint(self, word: str) -> str:
        labels = self._labels
        if not len(labels):
            return ", which has no nodes"
        if not isinstance(labels, ObjectLabels):
            return f", whose nodes are numbers from {labels.at(0)} to {labels.at(len(labels) - 1)}"
        names = {
            name.casefold(): name for name in map(spelled, labels.values[:_MOST_NAMES_SEARCHED])
        }
        if close := difflib.get_close_matches(word.casefold(), names, 1, 0.7):
            return f"; did you mean {names[close[0]]!r}?"
        first = ", ".join(repr(shortened(spelled(label), 40)) for label in labels.values[:3])
        return f", whose nodes include {first}"


def _compact(spelling: str) -> str:
    return _BLANKS_OUTSIDE_QUOTES.sub(lambda match: match[1] or "", spelling)


def filled_lines(text: Text) -> list[tuple[int, str]]:
    """Each with its number."""
    lines = text.data.decode("utf-8", "replace").replace("\xa0", " ").split("\n")
    return [(n, line.strip(" ")) for n, line in enumerate(lines, 1) if line.strip(DELIMITERS + '"')]


def read_pairs(source: Source, encoding: str | None, finder: NodeFinder) -> list[tuple[Any, Any]]:
    """Two nodes a line, or a table whose header names two columns as ends.

    `read_graph` cannot serve: it would take ``007`` for 7, unaware that the tree has both as text.
    """
    text = decode(load(source), encoding, 0)
    lines = re.split(r"\r\n?|\n", text.data[text.start :].decode("utf-8", "replace"))
    numbered = [(number, line) for number, line in enumerate(lines, 1) if line.strip(DELIMITERS)]
    known: dict[str, Any] = {}
    pairs = []
    for number, words in _pairs_of_words(numbered, finder, text.name):
        try:
            for word in words:
                if word not in known:
                    known[word] = finder.find(word)
            pair = known[words[0]], known[words[1]]
            if pair[0] == pair[1]:
                raise InputError(f"node {words[0]!r} is both source and sink")
        except InputError as error:
            raise FormatError(f"{text.name}, line {number}: {error}") from None
        pairs.append(pair)
    return pairs


def _pairs_of_words(
    lines: list[tuple[int, str]], finder: NodeFinder, name: str
) -> Iterator[tuple[int, list[str]]]:
    def are_nodes(cells: list[str]) -> bool:
        return len(cells) == 2 and all(map(finder.matches, cells))

    lines = [(number, line) for number, line in lines if not finder.is_comment(line)]
    if not lines:
        return
    splits = {mark: split_cells(lines[0][1], mark) for mark in DELIMITERS}
    columns, width = [0, 1], 2
    delimiter = next((mark for mark, cells in splits.items() if are_nodes(cells)), None)
    if delimiter is None:
        delimiter = next((mark for mark, cells in splits.items() if len(cells) > 1), " ")
        header = splits[delimiter]
        ends = named_ends(header, allow_short=True)
        if list(map(len, ends)) == [1, 1] and not any(finder.matches(header[at]) for (at,) in ends):
            columns, width, lines = [at for (at,) in ends], len(header), lines[1:]
    for number, line in lines:
        cells = split_cells(line, delimiter)
        if len(cells) != width:
            raise FormatError(
                f"{name}, line {number}: found {counted(len(cells), 'cell')}, not {width}; give "
                "two nodes a line, or a header that names two columns 'from' and 'to'"
            )
        yield number, [cells[at] for at in columns]


def split_cells(line: str, delimiter: str) -> list[str]:
    if '"' not in line:
        return line.split(None if delimiter == " " else delimiter)
    try:
        return next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:  # A cell longer than the module allows, which is then reported as one cell.
        return [line]
