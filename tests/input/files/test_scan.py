"""The compiled scanner: its bounds, and cells around the sizes that it reads at once."""

import numpy as np
import pytest

import pyflow
from pyflow._core.scan import Outcome, Scanner, number_distinct


def scan(offset=0, columns=(0, 1), room=2):
    arrays = np.empty(room, np.int64), np.empty((2, room), np.int64), np.empty((2, room), np.uint8)
    return Scanner(b"1 2\n3 4\n", b"", b"#", False).scan(offset, b"", 2, 2, columns, 2, *arrays)


def test_it_stops_when_the_arrays_are_full():
    assert scan(room=1)[:3] == (Outcome.TOO_MANY_ROWS, 4, 1)


@pytest.mark.parametrize(
    "arguments",
    [{"offset": -1}, {"offset": 9}, {"columns": (0, 2)}, {"columns": (-1, 0)}, {"columns": (0,)}],
)
def test_arguments_that_do_not_fit(arguments):
    with pytest.raises(ValueError, match="do not fit"):
        scan(**arguments)


@pytest.mark.parametrize(
    ("delimiter", "first", "count"), [(b"", 9, 3), (b",", 12, 2)], ids=["blanks", "commas"]
)
def test_empty_lines_and_comments_are_not_rows(delimiter, first, count):
    text = b"\n \t\n # c\n,,\n,#\n\n1,2\n#\n\n"
    scanner = Scanner(text, delimiter, b"#", False)
    assert (scanner.next_row(0), scanner.count_rows(0)) == (first, count)
    assert scanner.next_row(20) == scanner.next_row(len(text)) == len(text)
    for method in (scanner.next_row, scanner.count_rows):
        for offset in (-1, len(text) + 1):
            with pytest.raises(IndexError):
                method(offset)


def test_other_guards():
    with pytest.raises(ValueError, match="line feed"):
        Scanner(b"1 2", b"", b"", False)
    with pytest.raises(IndexError):
        Scanner(b"1 2\n", b"", b"", False).split(4)
    with pytest.raises(ValueError, match="an index for each"):
        number_distinct(np.zeros(2, np.int64), np.zeros(1, np.int32))


@pytest.mark.parametrize("delimiter", [",", ";", "|", "\t", " "])
def test_names_of_every_length_end_at_their_delimiter(tmp_path, delimiter):
    """Cells are searched eight bytes at a time, and hashed four at a time."""
    letters = "a!é-+:}\x7fzÿ中b" * 2
    names = [f"n{letters[at : at + length]}n" for at in range(4) for length in range(1, 20)]
    edges = list(zip(names, names[1:] + names[:1], strict=True))
    path = tmp_path / "ring.txt"
    path.write_text("".join(f"{u}{delimiter}{v}\n" for u, v in edges), encoding="utf-8")
    graph = pyflow.read_graph(path, header=False)
    assert list(graph.nodes) == names
    assert pyflow.global_min_cut(graph).value == 2


def test_a_name_is_the_same_node_with_its_quotes_doubled(tmp_path):
    names = [f'{"x" * length}"y' for length in range(1, 40)]
    doubled = [name.replace('"', '""') for name in names]
    rows = (f'{u},"{v}"\n' for u, v in zip(names, doubled[1:] + doubled[:1], strict=True))
    path = tmp_path / "ring.csv"
    path.write_text("".join(rows))
    graph = pyflow.read_graph(path, header=False)
    assert list(graph.nodes) == names
    assert pyflow.global_min_cut(graph).value == 2
