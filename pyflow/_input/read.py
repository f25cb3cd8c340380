"""`read_graph`: from a file to a `Graph`."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import replace
from types import EllipsisType

from .._base.errors import FormatError, InputError, InputTypeError
from .._graph import Graph, unit_capacities
from .files.decode import Text, decode
from .files.load import Content, Source, load
from .files.options import Options, Reading
from .formats.adjacency_matrix import lines_above_matrix
from .formats.npz import read as read_npz
from .formats.parquet import read as read_parquet
from .formats.registry import FORMATS, TABLE_OPTIONS, detect_format
from .formats.xlsx import read_sheet
from .tables import Edges, settle

_BY_FORMAT = ("labels", *TABLE_OPTIONS, "decimal", "skip_lines", "encoding", "sheet")
_ONE_NUMBER = ("dimacs", "mtx", "metis", "konect", "pajek", "sif", "matrix")
_NOUNS = {"npz": "an npz archive", "parquet": "a Parquet file", "xlsx": "an xlsx workbook"}


def read_graph(
    path: Source,
    *,
    format: str | None = None,
    directed: bool | None = None,
    capacity: str | int | EllipsisType | None = ...,
    columns: Sequence[str | int] | None = None,
    opposite: str | None = None,
    labels: str | EllipsisType | None = ...,
    header: bool | None = None,
    delimiter: str | None = None,
    decimal: str | None = None,
    comments: str | None = None,
    skip_lines: int = 0,
    encoding: str | None = None,
    max_bytes: int | None = None,
    sheet: str | int | None = None,
    cost: str | int | None = None,
    lower: str | int | None = None,
) -> Graph:
    """Read a graph from a file.

    Most files need no option. Where a file can be read in more than one way, an error or an
    `InputWarning` names the line and the option that settles it.

    Parameters
    ----------
    path
        A path or an open file. It may be compressed with gzip, bzip2 or xz, or be a zip archive of
        one file.
    format
        ``"edgelist"``, ``"csv"``, ``"matrix"``, ``"mtx"``, ``"dimacs"``, ``"metis"``, ``"konect"``,
        ``"pajek"``, ``"tntp"``, ``"sif"``, ``"gml"``, ``"graphml"``, ``"gexf"``, ``"npz"``,
        ``"parquet"`` or ``"xlsx"``. The default goes by the content, then by the name.
    directed
        The default is what the file says, else undirected. A file that lists every edge both ways
        with equal capacity gives one undirected edge a pair, unless this is True or is left to a
        format that says directed.
    capacity
        The name or position (from 0) of the column of capacities, or None for 1 each. The default
        is the column named capacity, else weight, or the third of three without names. In
        GML, GraphML, GEXF and npz it is the name of an attribute or an array.
    columns
        The names or positions of the two columns of node ids.
    opposite
        Whether undirected rows ``u v`` and ``v u`` are one edge (``"merge"``) or two (``"add"``).
        By default they are one if all rows pair off like that.
    labels
        In GML, GraphML, GEXF and Pajek, the node attribute that gives the labels, or None for the
        ids.
    header
        Whether the first row names the columns.
    delimiter
        The character between cells; ``" "`` means any run of spaces and tabs.
    decimal
        ``"."`` or ``","``. The other one may then mark thousands.
    comments
        The characters that open a comment line. The default is ``#`` and ``%``.
    skip_lines
        The number of lines to ignore at the top.
    encoding
        For a file without a byte-order mark that is neither UTF-8 nor Western European.
    max_bytes
        The most that a compressed file may unpack to. The default is 256 MB, or 200 times the
        file's size if that is more.
    sheet
        The name or position (from 0) of a workbook's sheet, if more than one has cells.
    cost, lower
        The column or attribute of costs, or of lower bounds, as in `as_graph`. In a format with one
        number for each edge, ``cost="weight"`` takes that for its cost.

    Returns
    -------
    Graph
        Its nodes are the file's ids. In an edge list, they are rising ints if all are integers,
        else text in order of first appearance. Its edges keep the file's order, except in GML and
        GraphML.

    Raises
    ------
    FormatError
        If the file is damaged or ambiguous, or contradicts its header.
    OSError
        If it cannot be opened.

    Examples
    --------
    >>> import io, pyflow
    >>> file = io.StringIO("From;To;Capacity\\nBern;Basel;2,5\\nBasel;Chur;4\\n")
    >>> graph = pyflow.read_graph(file)
    >>> graph.nodes, graph.capacities.tolist()
    (('Bern', 'Basel', 'Chur'), [2.5, 4.0])
    """
    choices = directed, capacity, columns, opposite, labels
    options = Options(
        *choices,
        header,
        delimiter,
        decimal,
        comments,
        skip_lines,
        encoding,
        max_bytes,
        sheet,
        cost=cost,
        lower=lower,
    )
    return read_and_describe(path, format, options)[0]


def read_and_describe(
    path: Source, format: str | None = None, options: Options | None = None
) -> tuple[Graph, Reading]:
    """The graph in a file, and how the file was understood."""
    options = options or Options()
    if format is not None and format not in list(FORMATS):
        choices = ", ".join(map(repr, FORMATS))
        raise InputError(f"format must be one of {choices}, not {format!r}")
    content = load(path, options.max_bytes)
    name, compression, encoding = content.name, content.compression, None
    binary = _binary_format(content, format)
    try:
        if binary == "xlsx":
            layout = None if format == binary else format
            format, edges = binary, _read_workbook(content, layout, options)
        elif binary is not None:
            _refuse_options(options, binary, FORMATS[binary].options)
            format, edges = (
                binary,
                (read_npz if binary == "npz" else read_parquet)(content, options),
            )
        else:
            text = decode(content, options.encoding, options.skip_lines)
            del content  # Frees the bytes as they were, if decoding made a copy.
            format, encoding = format or detect_format(text, options), text.encoding
            edges = _read_text(text, format, options)
        for option, column in zip(("cost", "lower"), edges.extras, strict=False):
            if column is None and option in options.extras(None):
                raise InputError(f"there is nothing for {option}={getattr(options, option)!r}")
        edges = settle(edges, options, name)
    except FormatError:
        raise
    except (InputError, InputTypeError) as error:
        raise FormatError(f"{name}: {error}") from None
    stated = edges.direction.directed, edges.direction.reason, edges.folded_pairs or 0
    return edges.graph(), Reading(format, compression, encoding, *stated, **edges.details)


def _binary_format(content: Content, format: str | None) -> str | None:
    """The format that the content or the caller gives, unless that is text."""
    found = content.binary_format
    is_text = format is None or FORMATS[format].read is not None
    if found is None:
        return None if is_text else format
    if format not in (None, found) and not (found == "xlsx" and is_text):  # A sheet becomes text.
        raise FormatError(f"{content.name}: this is {_NOUNS[found]}; leave out format={format!r}")
    return found


def _read_text(text: Text, format: str, options: Options) -> Edges:
    read, _, _, taken = FORMATS[format]
    unlabelled = ["labels"] * (options.labels is None)
    _refuse_options(options, format, (*taken, *unlabelled, "decimal", "skip_lines", "encoding"))
    assert read is not None
    try:
        if format in _ONE_NUMBER and options.extras(None):
            return _with_weights_as_costs(read(text, replace(options, capacity=...)), options)
        return read(text, options)
    except FormatError as error:
        if format in ("edgelist", "csv") and (n_lines := lines_above_matrix(text, options)):
            error.args = (f"{error}; if this is a matrix under titles, pass skip_lines={n_lines}",)
        raise


def _with_weights_as_costs(edges: Edges, options: Options) -> Edges:
    if edges.extras.costs is not None and all(
        name == key for key, name in options.extras(None).items()
    ):
        return edges
    if (
        options.extras(None) not in ({"cost": "weight"}, {"cost": 2})
        or edges.extras.costs
        or edges.capacities.is_unit
    ):
        raise InputError(
            "this file has at most one number for each edge, which cost='weight' takes"
        )
    bare = replace(
        edges,
        capacities=unit_capacities(len(edges.tails)),
        details={**edges.details, "capacity": None},
    )
    return bare.with_extra("cost", edges.capacities.values)


def _read_workbook(content: Content, layout: str | None, options: Options) -> Edges:
    """`layout` is the text format that the caller says the sheet is in, if any."""
    sheet = read_sheet(content, options)
    refused = {"encoding", "delimiter" if sheet.delimiter else ""}
    _refuse_options(options, "xlsx", set(_BY_FORMAT) - refused)
    options = replace(options, sheet=None)
    split = replace(options, delimiter=sheet.delimiter or options.delimiter)
    layout = layout or detect_format(sheet, split)
    edges = _read_text(sheet, layout, split if "delimiter" in FORMATS[layout].options else options)
    sheet.check(edges, layout)
    return edges


def _refuse_options(options: Options, format: str, taken: Container[str]) -> None:
    for name in _BY_FORMAT:
        if name not in taken and getattr(options, name) != getattr(Options, name):
            is_table = name in TABLE_OPTIONS and FORMATS[format].read is not None
            hint = "; if the file is a table of edges, pass format='edgelist'" * is_table
            raise InputError(f"{name}= does not apply to the format {format!r}{hint}")
