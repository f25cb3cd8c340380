"""The bytes of a path or an open file, with any compression undone."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Callable
from typing import IO, Any, NamedTuple, TypeAlias

from .._core.scan import MAX_LINE_BYTES
from .._errors import FormatError, InputTypeError
from .._optional import require

Source: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str]

_CHUNK = 8 * MAX_LINE_BYTES  # Holds more than a longest line, even in UTF-32.
_MAX_LAYERS = 3
_PACKED_SUFFIXES = re.compile(r"(\.(gz|bz2|xz|zip))+$")
_PACKINGS = {
    "gzip": re.compile(rb"\x1f\x8b"),
    "bzip2": re.compile(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)"),
    "xz": re.compile(rb"\xfd7zXZ\x00"),
    "zip": re.compile(rb"PK(\x03\x04|\x05\x06)"),
    "zstd": re.compile(rb"\x28\xb5\x2f\xfd"),
    "7z": re.compile(rb"7z\xbc\xaf"),
    "tar": re.compile(rb".{257}ustar(\x00|  \x00)", re.DOTALL),
}
_STREAM_MODULES = {"gzip": "gzip", "bzip2": "bz2", "xz": "lzma"}


class Content(NamedTuple):
    name: str  # For messages.
    suffix: str  # Of the innermost file, in lower case.
    data: bytes
    compression: str | None
    was_text: bool  # The caller's stream did the decoding, and `data` is UTF-8.
    has_arrays: bool = False  # `data` is an npz archive, still packed.


def load(source: Source) -> Content:
    """Read all of `source`. An open file is read from its position and left open."""
    if isinstance(source, str | os.PathLike):
        name = os.fsdecode(source)
        with open(source, "rb") as stream:
            data, was_text = _read_all(stream.read, os.fstat(stream.fileno()).st_size)
    elif hasattr(source, "read"):
        given_name = getattr(source, "name", None)
        name = given_name if isinstance(given_name, str) and given_name else "<file>"
        try:
            data, was_text = _read_all(source.read)
        except UnicodeError as error:
            raise FormatError(f"{name}: {error}; open the file in binary mode") from None
    else:
        raise InputTypeError(f"path must be a path or an open file, not {type(source).__name__}")

    inner_name = name
    layers: list[str] = []
    has_arrays = False
    while packing := next((key for key, magic in _PACKINGS.items() if magic.match(data)), None):
        if has_arrays := packing == "zip" and _starts_with_array(data):
            break
        if len(layers) == _MAX_LAYERS:
            raise FormatError(f"{name}: the file is compressed more than {_MAX_LAYERS} times over")
        layers.append(packing)
        data, member = _unpack(name, data, packing)
        inner_name = member or inner_name
    suffix = os.path.splitext(_PACKED_SUFFIXES.sub("", inner_name.lower()))[1]
    compression = "+".join(layers) or None
    return Content(name, suffix, data, compression, was_text and not layers, has_arrays)


def _starts_with_array(archive: bytes) -> bool:
    """By the name in the first member's own header, which even a file cut short has."""
    return archive[30 : 30 + int.from_bytes(archive[26:28], "little")].endswith(b".npy")


def _read_all(read: Callable[[int], Any], expected_size: int = 0) -> tuple[bytes, bool]:
    """All that `read` gives, and whether it gave `str`.

    Stops early after a whole chunk with no line end, which `decode` is then sure to refuse.
    """
    chunks: list[bytes] = []
    was_text = False
    while chunk := read(_CHUNK if chunks else expected_size or _CHUNK):
        if isinstance(chunk, str):
            chunk, was_text = chunk.encode("utf-8", "surrogateescape"), True
        chunks.append(chunk)
        is_endless = len(chunk) >= _CHUNK and b"\n" not in chunk and b"\r" not in chunk
        if is_endless and not any(magic.match(chunks[0]) for magic in _PACKINGS.values()):
            break
    return b"".join(chunks), was_text


def _unpack(name: str, data: bytes, packing: str) -> tuple[bytes, str | None]:
    """What `data` holds, and the name that an archive gives it."""
    if packing != "zip" and packing not in _STREAM_MODULES:
        raise FormatError(f"{name}: {packing} files cannot be read; unpack it first")
    module = require(_STREAM_MODULES.get(packing, "zipfile"), f"reading a {packing} file")
    try:
        if packing != "zip":
            with module.open(io.BytesIO(data)) as stream:
                return _read_all(stream.read)[0], None
        with module.ZipFile(io.BytesIO(data)) as archive:
            member = _only_member(name, archive.namelist())
            with archive.open(member) as stream:
                return _read_all(stream.read)[0], member
    except (FormatError, MemoryError):
        raise
    except Exception as error:  # The decompressors share no narrower class.
        raise FormatError(
            f"{name}: the {packing} data is damaged, cut short or encrypted ({error})"
        ) from error


def _only_member(name: str, entries: list[str]) -> str:
    members = [
        entry
        for entry in entries
        if not entry.endswith(("/", ".DS_Store")) and not entry.startswith("__MACOSX/")
    ]
    if "[Content_Types].xml" in members or "mimetype" in members:
        raise FormatError(f"{name}: this is an office document; save the table as CSV")
    if len(members) != 1:
        raise FormatError(
            f"{name}: the zip archive holds {len(members)} files, not one: {members[:5]}; "
            "pass the right one as zipfile.ZipFile(path).open(member)"
        )
    return members[0]
