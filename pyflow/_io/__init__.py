"""Reading and writing graphs.

`_load` gives a file's bytes and `_text` decodes them. A reader from the table in `_formats` turns
the text into `Edges`, with the help of `_table`, `_ids` and `_numbers`. `_read` settles the
direction and builds the graph. An npz archive is not text, and goes from `_load` to `_npz`.

`_write` picks a writer, and `_save` gives it a stream.
"""

from ._read import read_and_describe, read_graph
from ._records import Options, Reading
from ._write import write_flow, write_graph

__all__ = ["Options", "Reading", "read_and_describe", "read_graph", "write_flow", "write_graph"]
