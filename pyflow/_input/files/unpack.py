"""Undoing one layer of compression, piece by piece, so that it can stop at a limit."""

from __future__ import annotations

import io
import re
import struct
from typing import IO, Any

from ..._base.errors import FormatError, damage_reported
from ..._base.optional import require
from .allowance import Allowance

_CHUNK = 1 << 20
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
_LOCAL_HEADER = struct.Struct("<26xHH")  # Of a zip member: the lengths of two fields that follow.


def find_packing(data: bytes) -> str | None:
    return next((packing for packing, magic in _PACKINGS.items() if magic.match(data)), None)


def unpack(data: bytes, packing: str, allowance: Allowance) -> tuple[bytes, str | None]:
    """What `data` holds, and the name that an archive gives it."""
    name = allowance.name
    if packing != "zip" and packing not in _STREAM_MODULES:
        raise FormatError(f"{name}: {packing} files cannot be read; unpack it first")
    module = require(_STREAM_MODULES.get(packing, "zipfile"), f"reading a {packing} file")
    with damage_reported(f"{name}: the {packing} data is damaged, cut short or encrypted"):
        if packing != "zip":
            return _drain(module.open(io.BytesIO(data)), allowance), None
        with module.ZipFile(io.BytesIO(data)) as archive:
            member = archive.getinfo(_only_member(name, archive.namelist()))
            stream = archive.open(member.filename)  # Checks its header, and refuses encryption.
            if member.compress_type in (module.ZIP_STORED, module.ZIP_DEFLATED):
                return _drain(stream, allowance), member.filename
            stream.close()
            is_bzip2 = member.compress_type == module.ZIP_BZIP2
            unpacked = _drain(_open_raw(data, member, is_bzip2), allowance)
            if require("binascii", "reading a zip file").crc32(unpacked) != member.CRC:
                raise ValueError("the checksum does not match")
            return unpacked, member.filename


def _drain(stream: IO[bytes], allowance: Allowance) -> bytes:
    whole = io.BytesIO()  # Grows in place, and gives its bytes without a copy.
    with stream:
        while chunk := stream.read(min(_CHUNK, allowance.max_bytes + 1 - whole.tell())):
            allowance.check(whole.tell() + len(chunk))
            whole.write(chunk)
    return whole.getvalue()


def _open_raw(archive: bytes, member: Any, is_bzip2: bool) -> Any:
    """A bzip2 or LZMA member, which zipfile would unpack without bound in a single read."""
    start = member.header_offset + _LOCAL_HEADER.size
    start += sum(_LOCAL_HEADER.unpack_from(archive, member.header_offset))
    packed = archive[start : start + member.compress_size]
    if is_bzip2:
        return require("bz2", "reading this zip file").open(io.BytesIO(packed))
    # Four bytes of zip's own precede the five of LZMA's settings. A .lzma file puts the size
    # after those, or -1 if a mark ends the data, as bit 1 of the flags says.
    size = struct.pack("<q", -1 if member.flag_bits & 2 else member.file_size)
    lzma = require("lzma", "reading this zip file")
    return lzma.open(io.BytesIO(packed[4:9] + size + packed[9:]), format=lzma.FORMAT_ALONE)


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
