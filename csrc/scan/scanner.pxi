# Splits text into rows and cells, and reads chosen columns into arrays. It knows no format.


@cython.final
cdef class Scanner:
    """A text that ends with a line feed, and the rules that split it."""

    cdef bytes text
    cdef const char* begin
    cdef const char* end
    cdef syntax_t syntax

    def __cinit__(
        self, bytes text not None, bytes delimiter not None, bytes comments not None, bint braces
    ):
        if not text.endswith(b"\n") or len(delimiter) > 1:
            raise ValueError("the text must end with a line feed, and a delimiter is one byte")
        self.text = text
        self.begin = text
        self.end = self.begin + len(text)
        self.syntax = make_syntax(delimiter, comments, braces)

    def next_row(self, Py_ssize_t offset):
        """The offset of the first line from `offset` on that is neither empty nor a comment."""
        cdef const char* at = self.place(offset)
        with nogil:
            at = skip_empty_lines(&self.syntax, at, self.end, True)
        return at - self.begin

    def count_rows(self, Py_ssize_t offset):
        """How many lines from `offset` on are neither empty nor comments. No scan finds more."""
        cdef const char* at = self.place(offset)
        cdef const char* last_check = at
        cdef Py_ssize_t count = 0
        with nogil:
            while True:
                check_signals(at, &last_check)
                at = skip_empty_lines(&self.syntax, at, self.end, True)
                if at == self.end:
                    break
                at = line_end(at, self.end) + 1
                count += 1
        return count

    cdef const char* place(self, Py_ssize_t offset) except NULL:
        if not 0 <= offset <= self.end - self.begin:
            raise IndexError(offset)
        return self.begin + offset

    def split(self, Py_ssize_t offset):
        """The outcome of reading the row at `offset`, its cells, and the next row's offset."""
        if not 0 <= offset < len(self.text):
            raise IndexError(offset)
        cdef const char* at = self.begin + offset
        cdef vector[cell_t] cells
        cdef cell_t cell
        cdef Outcome outcome = read_row(&self.syntax, &at, self.end, cells)
        if outcome != ROW:
            cells.clear()  # The last may be half read.
        found = []
        for cell in cells:
            word = cell.begin[:cell.end - cell.begin]
            found.append(word.replace(b'""', b'"') if cell.has_doubled_quotes else word)
        return outcome, found, at - self.begin

    def scan(
        self,
        Py_ssize_t offset,
        bytes tags not None,
        Py_ssize_t min_width,
        Py_ssize_t max_width,
        vector[Py_ssize_t] columns,
        size_t n_id_columns,
        int64_t[::1] offsets not None,
        int64_t[:, ::1] values not None,
        uint8_t[:, ::1] kinds not None,
    ):
        """Read `columns` of every row from `offset` on, up to the first fault.

        Row r starts at ``offsets[r]``, and its cell of ``columns[c]`` goes to ``values[c, r]`` and
        ``kinds[c, r]``. The first `n_id_columns` hold ids, the others numbers. Empty rows are
        skipped. Comments are set aside, and so, if there are `tags`, is each row whose first cell
        is not one of those letters.

        Returns ROW or the fault, the offset reached, the number of rows, the offsets of the rows
        set aside, and the words of the id columns and of the others.
        """
        cdef Py_ssize_t n_columns = columns.size(), room = offsets.shape[0]
        if not (
            0 <= offset <= len(self.text)
            and values.shape[0] == kinds.shape[0] == n_columns
            and values.shape[1] == kinds.shape[1] == room
            and min(columns, default=0) >= 0
            and max(columns, default=0) < min_width
        ):
            raise ValueError("the offset, the columns and the arrays do not fit together")

        cdef Words id_words = Words(), other_words = Words()
        cdef const char* tag_letters = tags
        cdef size_t n_tags = len(tags), column
        cdef const char* at = self.begin + offset
        cdef const char* row = at
        cdef const char* last_check = at
        cdef vector[cell_t] cells
        cdef vector[int64_t] set_aside
        cdef cell_t* cell
        cdef int64_t* value
        cdef Py_ssize_t n_rows = 0, width
        cdef Outcome outcome = ROW
        cdef Kind kind
        with nogil:
            while at < self.end:
                check_signals(at, &last_check)
                row = at
                outcome = read_row(&self.syntax, &at, self.end, cells)
                if outcome != ROW and outcome != COMMENT:
                    break
                width = count_filled(cells)
                if outcome == COMMENT or (
                    width and n_tags and not is_tag(&cells[0], tag_letters, n_tags)
                ):
                    set_aside.push_back(row - self.begin)
                    outcome = ROW
                    continue
                if width == 0:
                    at = skip_empty_lines(&self.syntax, at, self.end, False)
                    continue
                if <Py_ssize_t>cells.size() < min_width or width > max_width:
                    outcome = WRONG_WIDTH
                    break
                if n_rows == room:
                    outcome = TOO_MANY_ROWS
                    break
                for column in range(columns.size()):
                    cell = &cells[columns[column]]
                    value = &values[column, n_rows]
                    if column < n_id_columns:
                        kind = parse_id(cell.begin, cell.end, value)
                        if kind == TEXT:
                            id_words.ask(cell, value)
                    else:
                        kind = parse_number(cell.begin, cell.end, value)
                        if kind == TEXT:
                            other_words.ask(cell, value)
                    kinds[column, n_rows] = kind
                offsets[n_rows] = row - self.begin
                n_rows += 1
        return (
            outcome, row - self.begin, n_rows, set_aside, id_words.to_list(), other_words.to_list()
        )


cdef inline bint is_tag(const cell_t* cell, const char* letters, size_t n_letters) noexcept nogil:
    return cell.end - cell.begin == 1 and memchr(letters, cell.begin[0], n_letters) != NULL
