"""Decoding a file to UTF-8 with line feeds, and naming its lines in errors."""

from __future__ import annotations

import codecs
import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from ..._base.errors import FormatError, InputError
from ..._core.scan import Scanner
from .load import Content

_BYTE_ORDER_MARKS = (  # The mark of UTF-32-LE starts with that of UTF-16-LE.
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Western European text has letters and a few signs above ASCII, seldom many in a row.
_NOT_WESTERN = re.compile(
    rb"[\x81\x83\x86-\x89\x8d\x8f\x90\x98\x9d\x9f\xa2-\xa6\xa8\xac\xaf\xb1\xb6\xb8\xb9\xbc-\xbe\xf7]"
    rb"|[\x80-\xff]{4}|[\xc0-\xff]{3}|[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}"
    rb"|[A-Za-z][\x80\xa1\xa7\xa9\xb2\xb3\xb5\xbf][a-z]"
)
_XML_ENCODING = re.compile(rb"""<\?xml [^>]{0,100}encoding=["']([\w-]{1,30})["']""")
UNDECODED = (
    "is neither UTF-8 nor Western European text; name the code page, as in encoding='cp1251'"
)
_MAX_NORMALISED = 1000
_LONG_LINE = 1 << 16


@dataclass(frozen=True)
class Text:
    """A file's content. Places in it are offsets into `data`, which ends with a line feed."""

    name: str
    suffix: str
    data: bytes
    encoding: str | None  # None if unknown: bytes above ASCII are then allowed in comments only.
    start: int  # Past the lines that the caller skips.

    def line_number(self, offset: int) -> int:
        return self.data.count(b"\n", 0, offset) + 1

    def error(self, offset: int | None, message: str) -> FormatError:
        if offset is None:
            return FormatError(f"{self.name}: {message}")
        return self.error_on_line(self.line_number(offset), message)

    def error_on_line(self, number: int, message: str) -> FormatError:
        return FormatError(f"{self.name}, line {number}: {message}")

    def line(self, offset: int) -> str:
        end = self.data.index(b"\n", offset)
        if end - offset < _LONG_LINE:
            return clean(self.data[offset:end])
        return _tidy(str(memoryview(self.data)[offset:end], errors="replace"))  # Spares a copy.

    def lines(self, comments: str = "") -> Iterator[tuple[int, str]]:
        """The offset and content of each line that is not blank and not one of `comments`."""
        scanner = Scanner(self.data, b"", comments.encode(), False)
        offset = self._first_filled
        while (offset := scanner.next_row(offset)) < len(self.data):
            line = self.line(offset)
            if line and line[0] not in comments:
                yield offset, line
            offset = self.next_line(offset)

    @cached_property
    def _first_filled(self) -> int:
        """Each format looks at the top, and only the first need pass over the empty lines."""
        return Scanner(self.data, b"", b"", False).next_row(self.start)

    def details(self, header: int | None, titles: Iterable[int] = ()) -> dict[str, Any]:
        """The fields of `Reading` for a header and titles at these offsets."""
        found = {"title_lines": tuple(map(self.line_number, titles))}
        if header is None:
            return found
        return {**found, "header": self.line(header), "header_line": self.line_number(header)}

    def next_line(self, offset: int) -> int:
        return self.data.index(b"\n", offset) + 1


def clean(cell: bytes) -> str:
    """`cell` without blanks at its ends, and with one form for what looks the same."""
    if cell.isascii():
        return cell.decode().strip()
    return _tidy(cell.decode(errors="replace"))


def _tidy(decoded: str) -> str:
    decoded = decoded.replace("\u00a0", " ").replace("\u202f", " ").replace("\ufeff", "").strip()
    return normalised("NFKC" if decoded.isdecimal() else "NFC", decoded)


def clean_all(cells: list[bytes]) -> list[str]:
    """`clean` of each, several times as fast for ASCII. No cell holds a NUL."""
    joined = b"\0".join(cells)
    if cells and joined.isascii():
        return list(map(str.strip, joined.decode().split("\0")))
    return list(map(clean, cells))


def normalised(form: Literal["NFC", "NFKC"], cell: str) -> str:
    """A long cell stays as it is, since a run of accents takes quadratic time to normalise."""
    return unicodedata.normalize(form, cell) if len(cell) <= _MAX_NORMALISED else cell


def quoted(cell: str) -> str:
    """`cell` as a message shows it."""
    return repr(cell if len(cell) <= 60 else cell[:57] + "...")


def decode(content: Content, encoding: str | None, skip_lines: int) -> Text:
    data = content.data
    marked = next((name for mark, name in _BYTE_ORDER_MARKS if data.startswith(mark)), None)
    if content.was_text:
        encoding = None
    if marked or encoding or (encoding := _unmarked_utf16(data)):
        encoding = marked or encoding
        data = _transcode(content, str(encoding))
    elif data.isascii() or _is_utf8(data):
        encoding = "utf-8"
    elif encoding := _declared_encoding(data):
        data = _transcode(content, encoding)
    elif not _NOT_WESTERN.search(data):
        encoding = "cp1252"
        data = _transcode(content, encoding)

    data = _with_line_feeds(data.removeprefix(codecs.BOM_UTF8).removesuffix(b"\x1a"))
    if not data.endswith(b"\n"):
        data += b"\n"
    start = 0
    for _ in range(min(skip_lines, data.count(b"\n")) if skip_lines else 0):
        start = data.index(b"\n", start) + 1
    text = Text(content.name, content.suffix, data, encoding, start)
    if (offset := text.data.find(b"\0")) >= 0:
        raise text.error(
            offset, "there is a NUL byte, so the file is binary, damaged, or needs encoding="
        )
    return text


def _with_line_feeds(data: bytes) -> bytes:
    if b"\r" not in data:
        return data
    if data.count(b"\r") == data.count(b"\r\n"):
        return data.translate(None, b"\r")
    # Two returns come from a CSV writer on Windows whose file also translates line ends.
    return data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:256]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 + min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _declared_encoding(data: bytes) -> str | None:
    match = _XML_ENCODING.match(data)
    if match is None or match[1].lower().startswith(b"utf"):  # It has been found not to be.
        return None
    return match[1].decode()


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _transcode(content: Content, encoding: str) -> bytes:
    try:
        return content.data.decode(encoding).encode()
    except LookupError:
        raise InputError(f"encoding={encoding!r} is not a known text encoding") from None
    except UnicodeError as error:
        place = ""
        if isinstance(error, UnicodeDecodeError):
            before = content.data[: error.start].decode(encoding, "replace")
            n_lines = _with_line_feeds(before.encode(errors="replace")).count(b"\n")
            place = f", line {n_lines + 1}"
        raise FormatError(
            f"{content.name}{place}: the text is not {encoding}; "
            "the file is damaged, or needs another encoding="
        ) from None
