"""What openpyxl's streaming reader does not tell of a workbook, found in one pass over its XML."""

from __future__ import annotations

import io

from ..._base.optional import require
from ..files.load import Content

_PURPOSE = "reading an xlsx file"


def survey(content: Content) -> dict[str, Survey]:
    """By part. Also holds the archive to its allowance, and raises what zipfile and expat do."""
    zipfile = require("zipfile", _PURPOSE)
    parts = {}
    with zipfile.ZipFile(io.BytesIO(content.data)) as archive:
        members = archive.infolist()
        # Of a stored or a deflated member, zipfile unpacks no more than is declared.
        content.allowance.check(sum(member.file_size for member in members))
        for member in members:
            if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                raise ValueError("no spreadsheet compresses like this")
            if member.filename.lower().endswith((".xml", ".rels")):
                with archive.open(member) as stream:
                    parts[member.filename] = Survey(stream)
    # XlsxWriter saves 0 for every result, and asks that all be computed on opening.
    found = parts.values()
    if any(part.asks_to_compute for part in found) and not any(p.has_results for p in found):
        for part in found:
            part.uncomputed = part.uncomputed or part.first_formula
    return parts


class Survey:
    def __init__(self, stream: io.BufferedIOBase) -> None:
        self.n_values = 0  # The cells that have one.
        self.merged: list[str] = []  # Such as "A1:C1".
        self.uncomputed: str | None = None  # A cell whose formula has no saved result.
        self.first_formula: str | None = None
        self.asks_to_compute = self.has_results = self._in_value = False
        self._is_sheet: bool | None = None
        self._cell: dict[str, str] = {}
        self._children: set[str] = set()  # Of the open cell: f, v and is.
        self._value = ""
        parser = require("xml.parsers.expat", _PURPOSE).ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._enter, self._leave
        parser.CharacterDataHandler, parser.EntityDeclHandler = self._add_text, self._refuse_entity
        while chunk := stream.read(1 << 20):
            parser.Parse(chunk)

    def _enter(self, name: str, attributes: dict[str, str]) -> None:
        name = name.rpartition(":")[2]
        if self._is_sheet is None:
            self._is_sheet = name == "worksheet"
        elif name == "calcPr":
            self.asks_to_compute = attributes.get("fullCalcOnLoad") in ("1", "true")
        elif not self._is_sheet:
            return
        elif name == "c":
            self._cell, self._children, self._value = attributes, set(), ""
        elif name == "mergeCell":
            self.merged.append(attributes["ref"])
        else:
            self._children.add(name)
            self._in_value = name == "v"

    def _add_text(self, text: str) -> None:
        if self._in_value:
            self._value += text

    def _leave(self, name: str) -> None:
        self._in_value = False
        if not self._is_sheet or name.rpartition(":")[2] != "c":
            return
        kind = self._cell.get("t")
        has_value = "is" in self._children if kind == "inlineStr" else bool(self._value)
        self.n_values += has_value
        if "f" in self._children:
            place = self._cell.get("r", "a cell")
            self.first_formula = self.first_formula or place
            self.has_results |= self._value != "0"
            if not has_value and not (kind == "str" and "v" in self._children):  # Else it is "".
                self.uncomputed = self.uncomputed or place

    def _refuse_entity(self, *_: object) -> None:
        raise ValueError("its XML declares an entity, which can expand without bound")
