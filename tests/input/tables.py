"""Routes that read one table as a file and as every kind of frame, and small tables for them."""

import ast
import io
import re
import warnings

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from pyflow import InputError, InputWarning, as_graph, read_graph


def from_csv(data, **options):
    return read_graph(io.StringIO(pd.DataFrame(data).to_csv(index=False)), **options)


def from_pandas(data, **options):
    return as_graph(pd.DataFrame(data), **options)


def from_polars(data, **options):
    return as_graph(pl.DataFrame(data), **options)


def from_arrow(data, **options):
    return as_graph(pa.table(data), **options)


def from_records(data, **options):
    return as_graph(pd.DataFrame(data).to_records(index=False), **options)


def from_named_tuples(data, **options):
    return as_graph(pd.DataFrame(data).itertuples(index=False), **options)


def from_dicts(data, **options):
    return as_graph(pd.DataFrame(data).to_dict("records"), **options)


IN_MEMORY = [from_pandas, from_dicts, from_polars, from_arrow, from_records, from_named_tuples]
every_route = pytest.mark.parametrize("route", [from_csv, *IN_MEMORY])

U, V, C = [1, 2, 1, 3], [2, 4, 3, 4], [5, 4, 3, 6]
EDGES = list(zip(U, V, C, strict=True))
A, B = ["a", "b", "a", "c"], ["b", "d", "c", "d"]
NAMED = list(zip(A, B, C, strict=True))


def advice_of(convert):
    """The options that a warning or an error offers, in order."""
    with warnings.catch_warnings(), pytest.raises((InputWarning, InputError)) as caught:  # noqa: PT012
        warnings.simplefilter("error")
        convert()
    offers = re.findall(r"(\w+)=(\([^()]*\)|'[^']*'|\d+|True|False|None)", str(caught.value))
    return [{name: ast.literal_eval(value)} for name, value in offers]
