"""Knowing binary files by their content: those with a reader, and those refused by name."""

from __future__ import annotations

import contextlib
import io
import re

from ..._base.errors import FormatError
from ..._base.optional import require

_AS_CSV = "save the table as CSV or xlsx"
_FOREIGN = {
    "a Feather or Arrow IPC file": (
        rb"ARROW1\0\0|FEA1(?=.{0,4096}\0)",
        "use as_graph(pyarrow.feather.read_table(path))",
    ),
    "an Arrow IPC stream": (
        rb"\xff{4}..\0\0",
        "use as_graph(pyarrow.ipc.open_stream(path).read_all())",
    ),
    "an xls workbook, or another old or encrypted Office file": (
        rb"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
        _AS_CSV,
    ),
    "a MATLAB MAT file": (
        rb"MATLAB [0-9.]+ MAT-file.{90,110}(\0[\1\2]IM|[\1\2]\0MI)",
        "load the matrix with scipy.io.loadmat, or h5py for version 7.3, and pass it to as_graph",
    ),
    "an HDF5 file": (
        rb"(.{512}|.{1024}|.{2048})?\x89HDF\r\n\x1a\n",
        "load the edges with pandas.read_hdf or h5py, and pass them to as_graph",
    ),
    "a NumPy .npy file": (
        rb"\x93NUMPY",
        "use as_graph(numpy.load(path)) for rows of edges, or "
        "Graph.from_matrix(numpy.load(path)) for an adjacency matrix",
    ),
    "a pickle": (
        rb"\x80[\2-\5]|ccopy_reg\n_reconstructor\n|\(lp0\n\(",
        "loading one can run any code, so if you trust it, use as_graph(pickle.load(file))",
    ),
    "an SQLite database": (rb"SQLite format 3\0", "use as_graph(pandas.read_sql(query, database))"),
    "a saved cut tree": (rb"\x89pyflow-tree", "use CutTree.load(path)"),
}


def binary_format(name: str, data: bytes) -> str | None:
    """``"npz"``, ``"parquet"`` or ``"xlsx"``, or None for what may be text or a compression."""
    if data.startswith(b"PK\x03\x04"):
        return _zipped_format(name, data)
    # A gene is named PAR1 too, but no text goes on as a page header or a footer does.
    if data.startswith(b"PAR1") and (data[4:5] == b"\x15" or _has_parquet_footer(data)):
        return "parquet"
    for kind, (start, advice) in _FOREIGN.items():
        if re.match(start, data, re.DOTALL):
            raise _refusal(name, kind, advice)
    return None


def _has_parquet_footer(data: bytes) -> bool:
    return data.endswith(b"PAR1") and data[-5:-4] < b"\t" and len(data) >= 12


def _zipped_format(name: str, data: bytes) -> str | None:
    # By the name in the first member's own header, which even a file cut short has.
    if data[30 : 30 + int.from_bytes(data[26:28], "little")].endswith(b".npy"):
        return "npz"
    zipfile = require("zipfile", "reading a zip file")
    members = []
    with contextlib.suppress(Exception):  # Unpacking will say what is wrong with it.
        members = zipfile.ZipFile(io.BytesIO(data)).namelist()
    if "mimetype" in members and "content.xml" in members:
        raise _refusal(name, "an ods spreadsheet, or another OpenDocument file", _AS_CSV)
    if "xl/workbook.bin" in members:
        raise _refusal(name, "an xlsb workbook", _AS_CSV)
    if "[Content_Types].xml" in members and any(part.startswith("xl/") for part in members):
        return "xlsx"
    return None


def _refusal(name: str, kind: str, advice: str) -> FormatError:
    return FormatError(f"{name}: this is {kind}, which cannot be read; {advice}")
