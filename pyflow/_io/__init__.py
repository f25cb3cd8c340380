"""Reading graphs from files.

`_load` gives a file's bytes and `_text` decodes them. A reader from the table in `_formats` turns
the text into `Edges`, with the help of `_table`, `_ids` and `_numbers`. `_read` settles the
direction and builds the graph.
"""

from ._read import read_and_describe, read_graph
from ._records import Options, Reading

__all__ = ["Options", "Reading", "read_and_describe", "read_graph"]
