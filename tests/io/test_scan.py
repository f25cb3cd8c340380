"""The compiled scanner refuses arguments that would take it out of bounds."""

import numpy as np
import pytest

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


def test_other_guards():
    with pytest.raises(ValueError, match="line feed"):
        Scanner(b"1 2", b"", b"", False)
    with pytest.raises(IndexError):
        Scanner(b"1 2\n", b"", b"", False).split(4)
    with pytest.raises(ValueError, match="an index for each"):
        number_distinct(np.zeros(2, np.int64), np.zeros(1, np.int32))
