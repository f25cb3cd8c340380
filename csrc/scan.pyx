# distutils: language = c++
"""Splitting text into cells, words and numbers."""

include "scan/kinds.pxi"
include "scan/numbers.pxi"
include "scan/cells.pxi"
include "scan/words.pxi"
include "scan/scanner.pxi"
include "scan/distinct.pxi"
