"""A sheet gives the graph of the CSV that it would be saved as, or says why not."""

import csv
import datetime
import gzip
import io
import re
import sys
import zipfile

import pytest

from pyflow import InputError, MissingDependencyError, as_graph, read_graph

from ..files.test_load_and_text import zipped
from ..reading import assert_refused, describe, edges, edges_of, read

openpyxl = pytest.importorskip("openpyxl")

HEADER = ["from", "to", "capacity"]
ROWS = [HEADER, ["a", "b", 3], ["b", "c", 4]]
EDGES = [("a", "b", 3), ("b", "c", 4)]
DAY = datetime.datetime(2024, 9, 2)


def workbook(*sheets, merged=()):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"S{number}")
        for row in rows:
            sheet.append(row)
    for cells in merged:
        sheet.merge_cells(cells)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def edited(data, pattern, replacement, part="xl/worksheets/sheet1.xml"):
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(buffer, "w") as new:
        for name in old.namelist():
            content = old.read(name).decode()
            if name == part:
                content, count = re.subn(pattern, replacement, content)
                assert count
            new.writestr(name, content)
    return buffer.getvalue()


def by_pandas(data, **options):
    return pytest.importorskip("pandas").read_excel(io.BytesIO(data), **options)


@pytest.mark.parametrize(
    "rows",
    [
        ROWS,
        [[1, 2], [2, 3]],
        [[1, 2, 0.1], [2, 3, 1.234], [3, 4, 1e-20], [4, 5, 123456789012345]],
        [["Pipes of 2024"], [], *ROWS],
        [["id", "target", "source", "weight", "open"], [1, "a", "b", 2, True]],
        [HEADER, ["New York", 'a "b", c', 1], ["x;y|z", "two\nlines", "inf"], [], ["é", "007", 2]],
        [["# a note"], *ROWS, ["# another"]],
        [["Source", "Target", "Type"], ["a", "b", "Directed"], ["b", "a", "Directed"]],
        [[None, "a", "b", "c"], ["a", 0, 3, 0], ["b", 3, 0, 4], ["c", 0, 4, 0]],
    ],
)
def test_same_as_csv(rows):
    width = max(map(len, rows))
    csv.writer(text := io.StringIO()).writerows([*row, *[""] * (width - len(row))] for row in rows)
    right, found = read(text.getvalue(), "a.csv"), read(workbook(rows))
    assert (edges_of(found), found.nodes) == (edges_of(right), right.nodes)
    assert (found.directed, found.capacities.dtype) == (right.directed, right.capacities.dtype)


@pytest.mark.parametrize("pack", [bytes, gzip.compress, zipped])
def test_found_by_content(pack, tmp_path):
    data = pack(workbook([], ROWS, [[None, " "]]))
    (tmp_path / "links").write_bytes(data)
    assert edges(data) == edges(data, format="xlsx") == edges(data, format="edgelist") == EDGES
    assert edges_of(read_graph(tmp_path / "links")) == EDGES
    assert describe(data).format == "xlsx"


def test_options():
    data = workbook([["a\ntitle", "of two", "cells"], [None], [9, 8, 7], [1, 2, 5]])
    assert edges(data, skip_lines=2, header=True, columns=(1, 0), capacity=2) == [(2, 1, 5)]
    for option in ({"delimiter": ";"}, {"encoding": "utf-8"}):
        with pytest.raises(InputError, match="does not apply"):
            read(data, **option)
    assert_refused(data, None, "xlsx", "leave out format='npz'", format="npz")


def test_adjacency_matrices():
    named = [[None, "a", "b", "c"], ["a", None, 3], ["b", 3, None, 4], ["c", None, 4]]
    assert edges(workbook(named)) == EDGES
    assert edges(workbook([["Pipes"], [], *named])) == EDGES
    bare = workbook([[0, 4, 2], [4, 0, 1], [2, 1, 0]])
    assert edges(bare, format="matrix") == [(0, 1, 4), (0, 2, 2), (1, 2, 1)]


def test_a_bare_matrix_with_an_empty_border_is_not_shifted():
    assert_refused(workbook([[None, 4, 2], [None, None, 1]]), None, "write 0", format="matrix")
    assert_refused(workbook([[], [4], [2, 1]]), None, "empty row 1", format="matrix")
    filled = workbook([[0, 4, 2], [0, 0, 1], [0, 0, 0]])
    assert edges(filled, format="matrix") == [(0, 1, 4), (0, 2, 2), (1, 2, 1)]


def test_margins_and_lines_pasted_in_one_column():
    assert edges(workbook([[], *([None, None, *row] for row in ROWS[1:])])) == EDGES
    assert edges(workbook([["from,to,weight"], ["a,b,3"], ["b,c,4"]])) == EDGES


def test_numbers_are_exact_whatever_they_show():
    book = openpyxl.Workbook()
    book.active.append([1, 2, 0.123456789012345])
    book.active["C1"].number_format = "0%"
    book.save(buffer := io.BytesIO())
    data = edited(buffer.getvalue(), r"<v>0\.12[0-9]+", "<v>0.30000000000000004")
    assert edges(edited(data, "<v>2</v>", "<v>2.0</v>")) == [(1, 2, 0.1 + 0.2)]


def test_numbers_beside_text_with_decimal_commas():
    data = workbook([HEADER, ["a", "b", 1.234], ["b", "c", "1.234,5"]])
    assert_refused(data, None, "decimal=','")
    assert edges(data, decimal=",") == [("a", "b", 1.234), ("b", "c", 1234.5)]


def test_errors_name_the_row():
    data = workbook([[], HEADER, ["a\nb\nc", "d", 1], [], ["d", "e", -1]])
    assert_refused(data, None, "row 5: the capacity '-1'")


@pytest.mark.parametrize("dimension", ["A1:A1", "A1:B2", "A1:XFD1048576"])
def test_the_declared_dimension_is_not_trusted(dimension):
    assert edges(edited(workbook(ROWS), 'ref="A1:C3"', f'ref="{dimension}"')) == EDGES


def test_several_sheets():
    data = workbook([["notes"]], ROWS)
    assert_refused(data, None, "['S1', 'S2']", "sheet=")
    assert edges(data, sheet="S2") == edges(data, sheet=1) == edges(data, sheet=-1) == EDGES
    for wrong in ("S3", 2):
        assert_refused(data, None, "no sheet", "['S1', 'S2']", sheet=wrong)
    assert edges(workbook([["a", "=1+1"]], ROWS), sheet="S2") == EDGES
    with pytest.raises(InputError, match="sheet= does not apply"):
        edges("a b\n", sheet=0)
    assert_refused(workbook([], []), None, "every sheet is empty")


def test_formulas():
    data = workbook([*ROWS[:2], ["b", "c", "=C2+1"]])
    unsaved = r"</f><v\s*(/>|></v>)"
    assert_refused(data, None, "formula in C3 has no saved result")
    assert_refused(edited(data, unsaved, "</f><v>0</v>"), None, "formula in C3")
    assert edges(edited(data, unsaved, "</f><v>4</v>")) == EDGES
    computed = edited(data, 'fullCalcOnLoad="1"', "", "xl/workbook.xml")
    assert edges(edited(computed, unsaved, "</f><v>0</v>"))[1] == ("b", "c", 0)
    empty_text = edited(workbook([*ROWS, ['=""']]), '<c r="A4"', '<c r="A4" t="str"')
    assert edges(empty_text) == EDGES


@pytest.mark.parametrize(
    ("row", "phrase"),
    [
        (["c", "#REF!", 1], "'#REF!' in B4 is an error"),
        (["#N/A", "c", 1], "'#N/A' in A4 is an error"),
        (["#N/A"] * 3, "'#N/A'"),
        (["c", "d", "#DIV/0!"], "'#DIV/0!' is not a number"),
        (["c", DAY, 1], "'2024-09-02' in B4 is a date"),
        ([datetime.time(1, 2), "c", 1], "in A4 is a date or a time"),
        (["c", "d", DAY], "'2024-09-02' is not a number"),
        (["c", 2**53 + 1, 1], "in B4 is a number too long"),
        (["c", 1e25, 1], "in B4 is a number too long"),
    ],
)
def test_cells_that_are_no_node_or_capacity(row, phrase):
    assert_refused(workbook([*ROWS, row]), None, "row 4:", phrase)


def test_an_error_is_no_header():
    assert_refused(
        workbook([["from", "to", "#REF!"], [1, 2, 3], [2, 3, 4]]), None, "row 1:", "#REF!"
    )


def test_dates_and_errors_beside_the_edges():
    rows = [[*HEADER, "built"], ["a", "b", 3, DAY], ["b", "c", 4, "#N/A"]]
    assert edges(workbook(rows)) == EDGES


def test_merged_cells():
    assert edges(workbook([["Pipes"], [], *ROWS], merged=["A1:C2", "E4:F5"])) == EDGES
    data = workbook([HEADER, ["a", "b", 3], [None, "c", 4]], merged=["A2:A3"])
    assert_refused(data, None, "row 2: the cells A2:A3 are merged", "ffill")
    assert edges_of(as_graph(by_pandas(data).ffill())) == [("a", "b", 3), ("a", "c", 4)]


def test_damage():
    data = workbook(ROWS)
    entity = edited(data, "^", '<!DOCTYPE worksheet [<!ENTITY e "x">]>')
    assert_refused(entity, None, "entity")
    assert_refused(edited(data, '<row r="3"', '<row r="1"'), None, "6 of its 9 cells")
    assert_refused(edited(data, "</sheetData>.*", ""), None, "cut short")
    assert_refused(data[:-30], None, "cut short")
    assert_refused("1 2\n", None, "not xlsx", format="xlsx")


def test_a_shared_string_counts_each_time():
    data = workbook([HEADER, *[["a" * 30_000, "b", 1]] * 100])
    assert_refused(data, None, "max_bytes=", max_bytes=10**6)
    assert read(data, max_bytes=10**7).n_edges == 100


def test_the_package_is_named(monkeypatch):
    data = workbook(ROWS)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(MissingDependencyError, match="pip install openpyxl"):
        read(data)
