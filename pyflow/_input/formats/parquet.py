"""Parquet files, which pyarrow decodes and the interpreter of tables reads."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from ..._base.errors import FormatError, damage_reported
from ..._base.optional import require
from ..files.load import Content
from ..files.options import Options
from ..objects.frames import from_table, table_of
from ..tables import Edges

_PURPOSE = "reading a Parquet file"
# Of a value in memory. A string also has its bytes, which are counted apart.
_WIDTHS = {"BOOLEAN": 1, "INT32": 4, "FLOAT": 4, "BYTE_ARRAY": 4}
_MAX_BATCH_ROWS = 1 << 16
_SCANNED_VALUES = 256


def read(content: Content, options: Options) -> Edges:
    arrow, parquet = require("pyarrow", _PURPOSE), require("pyarrow.parquet", _PURPOSE)
    source = arrow.BufferReader(content.data)
    with damage_reported(
        f"{content.name}: the file is damaged, cut short, encrypted or not Parquet"
    ):
        try:
            file = parquet.ParquetFile(source)
        except NotImplementedError as error:  # As for the 128-bit integers of polars.
            raise FormatError(
                f"{content.name}: pyarrow cannot read a type in this file ({error}); "
                "use as_graph(polars.read_parquet(path))"
            ) from None
        n_bytes = 0
        for part in _decoded_sizes(source, file, content.allowance.max_bytes):
            content.allowance.check(n_bytes := n_bytes + part)
        table = file.read(use_threads=False)
        table.validate(full=True)
    frame = table_of(table)
    assert frame is not None
    frame.is_file, frame.file_name = True, content.name
    return from_table(frame, options)


def _decoded_sizes(source: Any, file: Any, max_bytes: int) -> Iterator[int]:
    """The table's size in memory, in parts that each take about `max_bytes` at most to find.

    The footer's sizes are not enough: a run, or a reference to a long string, takes a few bits.
    """
    metadata, parquet = file.metadata, require("pyarrow.parquet", _PURPOSE)
    leaves = map(file.schema.column, range(metadata.num_columns))
    widths = [max(leaf.length, _WIDTHS.get(leaf.physical_type, 8)) for leaf in leaves]
    groups = [metadata.row_group(group) for group in range(metadata.num_row_groups)]
    counted = [max(group.num_rows * sum(widths), group.total_byte_size, 0) for group in groups]
    yield from counted
    # This keeps no values. It raises on a damaged chunk, where `group.column` would abort.
    file.scan_contents(batch_size=_SCANNED_VALUES)

    for number, group in enumerate(groups):
        yield -counted[number]  # Its chunks tell more exactly.
        for position, width in enumerate(widths):
            chunk = group.column(position)
            yield max(chunk.num_values * width, chunk.total_uncompressed_size, 0)
            if chunk.physical_type != "BYTE_ARRAY":
                continue
            if any(name.startswith("DELTA") for name in chunk.encodings):
                # No string is longer than the chunk that holds it.
                n_rows = min(max_bytes // max(chunk.total_uncompressed_size, 1), _MAX_BATCH_ROWS)
                batches = file.reader.iter_batches(n_rows, [number], [position], use_threads=False)
                yield from (batch.nbytes for batch in batches)
            elif any(name.endswith("DICTIONARY") for name in chunk.encodings):
                coded = parquet.ParquetFile(source, metadata=metadata, read_dictionary=[position])
                table = coded.reader.read_row_group(number, [position], use_threads=False)
                yield from map(_string_bytes, table.column(0).chunks)


def _string_bytes(array: Any) -> int:
    """The length of all the strings in `array`, which may nest them and refer to a dictionary."""
    compute = require("pyarrow.compute", _PURPOSE)
    if hasattr(array, "dictionary"):
        return compute.binary_length(array.dictionary).take(array.indices).sum().as_py() or 0
    if hasattr(array, "storage"):
        return _string_bytes(array.storage)
    if hasattr(array, "values"):
        return _string_bytes(array.values)
    if hasattr(array, "field"):
        return sum(map(_string_bytes, array.flatten()))
    return int(array.nbytes)
