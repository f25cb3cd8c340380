"""The arrays in an ``.npz`` archive. Nothing is unpickled, and no claimed size is trusted."""

from __future__ import annotations

import contextlib
import io
import math
import warnings
from collections.abc import Iterator
from typing import IO, Any

import numpy as np

from ..._base.errors import FormatError, damage_reported
from ..._base.optional import require
from ..._base.types import Array
from ..files.decode import quoted
from ..files.load import Content

_MAX_HEADER_BYTES = 10_000
_CHUNK = 1 << 22
_MAX_RATIO = 1032  # Deflate cannot compress more than this.


class Arrays:
    """Only the arrays that are asked for are unpacked."""

    def __init__(self, content: Content) -> None:
        self._content = content
        self._unpacked: dict[str, int] = {}  # The size of each compressed array that was read.
        self._zipfile = require("zipfile", "reading an npz file")
        with self._reading("the archive"):
            self._archive = self._zipfile.ZipFile(io.BytesIO(content.data))
        self.names: list[str] = [name.removesuffix(".npy") for name in self._archive.namelist()]
        if len(set(self.names)) < len(self.names):
            raise self.error("two arrays have the same name")

    def error(self, message: str) -> FormatError:
        return FormatError(f"{self._content.name}: {message}")

    def shape(self, name: str) -> tuple[int, ...]:
        with self._open(name) as (_, shape, _, _):
            return shape

    def read(self, name: str, kinds: str, shape: tuple[int | None, ...]) -> Array:
        """The array, if its dtype is of `kinds` and it has `shape`, where None is any length."""
        with self._open(name) as (stream, found, is_fortran, dtype):
            if dtype.hasobject:
                raise self.error(
                    f"the array {quoted(name)} holds pickled objects, which are never loaded; "
                    "save numbers or str"
                )
            if dtype.kind not in kinds or dtype.itemsize == 0:
                raise self.error(f"the array {quoted(name)} cannot have the type {dtype}")
            if len(found) != len(shape) or any(
                wanted not in (None, length) for wanted, length in zip(shape, found, strict=True)
            ):
                shown = str(shape).replace("None", "n")
                raise self.error(f"the array {quoted(name)} has the shape {found}, not {shown}")
            n_bytes = math.prod(found) * dtype.itemsize
            member = self._archive.getinfo(name + ".npy")
            n_stored = member.file_size - stream.tell()
            if n_bytes != n_stored:
                raise self.error(
                    f"the array {quoted(name)} declares {n_bytes:,} bytes, but has {n_stored:,}"
                )
            if member.compress_type != self._zipfile.ZIP_STORED:
                self._unpacked[name] = member.file_size  # zipfile gives no more than this.
                self._content.allowance.check(sum(self._unpacked.values()))
            data = bytearray()  # Grows with what is really there.
            while chunk := stream.read(_CHUNK):
                data += chunk
            array = np.frombuffer(data, dtype).reshape(found, order="F" if is_fortran else "C")
            return array.astype(dtype.newbyteorder("="), copy=False)

    def item(self, name: str, kinds: str) -> Any:
        return self.read(name, kinds, ()).item()

    @contextlib.contextmanager
    def _open(self, name: str) -> Iterator[tuple[IO[bytes], tuple[int, ...], bool, np.dtype[Any]]]:
        """The stream at the start of the array's data, and what its header declares."""
        if name not in self.names:
            raise self.error(f"there is no array {quoted(name)} among {self.names[:12]}")
        with self._reading(f"the array {quoted(name)}"):
            member = self._archive.getinfo(name + ".npy")
            if member.compress_type not in (self._zipfile.ZIP_STORED, self._zipfile.ZIP_DEFLATED):
                raise ValueError("NumPy does not compress like this")
            if member.file_size > _MAX_RATIO * len(self._content.data):
                raise ValueError(f"it cannot have the {member.file_size:,} bytes that it declares")
            with self._archive.open(member) as stream:
                major, _ = np.lib.format.read_magic(stream)
                prefix = stream.read(2 if major == 1 else 4)
                if (length := int.from_bytes(prefix, "little")) > _MAX_HEADER_BYTES:
                    raise ValueError(f"its header declares {length:,} bytes")
                parse = getattr(np.lib.format, f"read_array_header_{1 if major == 1 else 2}_0")
                with warnings.catch_warnings(action="ignore"):  # On the spelling of the header.
                    shape, is_fortran, dtype = parse(io.BytesIO(prefix + stream.read(length)))
                yield stream, shape, is_fortran, dtype

    def _reading(self, part: str) -> contextlib.AbstractContextManager[None]:
        return damage_reported(f"{self._content.name}: {part} is damaged, cut short or not npz")
