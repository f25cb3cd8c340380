# Splitting a row of text into cells. The text ends with a line feed, which stops every loop.

cdef struct cell_t:
    const char* begin
    const char* end
    bint has_doubled_quotes

cdef cell_t EMPTY_CELL  # All zero.

cdef struct syntax_t:
    char delimiter  # 0 for runs of blanks.
    bint has_braces  # A cell that opens with a brace runs to the end of the line.
    uint8_t classes[256]

cdef enum:
    BLANK = 1
    ENDS_CELL = 2
    OPENS_COMMENT = 4


cdef syntax_t make_syntax(bytes delimiter, bytes comments, bint has_braces):
    cdef syntax_t syntax
    cdef uint8_t byte
    memset(&syntax, 0, sizeof(syntax))
    syntax.delimiter = delimiter[0] if delimiter else 0
    syntax.has_braces = has_braces
    for byte in comments:
        syntax.classes[byte] = OPENS_COMMENT
    for byte in b" \t\f\v":
        syntax.classes[byte] = BLANK if delimiter else BLANK | ENDS_CELL
    for byte in delimiter + b"\n":
        syntax.classes[byte] = ENDS_CELL
    return syntax


cdef inline bint is_a(const syntax_t* syntax, char byte, uint8_t wanted) noexcept nogil:
    return syntax.classes[<uint8_t>byte] & wanted


cdef inline const char* skip_blanks(const syntax_t* syntax, const char* at) noexcept nogil:
    while is_a(syntax, at[0], BLANK):
        at += 1
    return at


cdef inline const char* cell_end(
    const syntax_t* syntax, const char* at, const char* end
) noexcept nogil:
    """Eight bytes at a time, up to a delimiter or a byte below "!". No other ends a cell."""
    cdef uint64_t ones = 0x0101010101010101ULL, eight, unlike, stops
    while end - at >= 8:
        eight = four_bytes(at) | four_bytes(at + 4) << 32
        unlike = eight ^ ones * <uint8_t>syntax.delimiter
        # A borrow may flag a later byte wrongly, but never the first.
        stops = ((eight - ones * c"!") & ~eight | (unlike - ones) & ~unlike) & ones << 7
        if stops:
            at += count_trailing_zeros(stops) >> 3
            break
        at += 8
    while not is_a(syntax, at[0], ENDS_CELL):
        at += 1
    return at


cdef inline const char* line_end(const char* at, const char* end) noexcept nogil:
    return <const char*>memchr(at, c"\n", end - at)


cdef inline const char* skip_empty_lines(
    const syntax_t* syntax, const char* line, const char* end, bint skips_comments
) except NULL nogil:
    """The first line from `line` on that has more than blanks and delimiters, or `end`."""
    cdef const char* last_check = line
    cdef const char* at
    while line < end:
        check_signals(line, &last_check)
        if line[0] == c"\n":
            line += 1
            continue
        at = skip_blanks(syntax, line)
        if skips_comments and is_a(syntax, at[0], OPENS_COMMENT):
            at = line_end(at, end)
        while at[0] != c"\n":
            if not is_a(syntax, at[0], BLANK | ENDS_CELL):
                return line
            at += 1
        line = at + 1
    return end


cdef inline int check_signals(const char* at, const char** last_check) except -1 nogil:
    if at - last_check[0] > BYTES_BETWEEN_SIGNAL_CHECKS:
        last_check[0] = at
        with gil:
            PyErr_CheckSignals()
    return 0


cdef inline const char* read_quoted(
    const syntax_t* syntax, const char* at, const char* end, cell_t* cell
) noexcept nogil:
    """Read the cell whose opening quote is at `at`. Returns what follows it, or NULL."""
    cell.begin = at = at + 1
    while True:
        at = <const char*>memchr(at, c'"', end - at)
        if at == NULL:
            return NULL
        if at[1] != c'"':
            break
        cell.has_doubled_quotes = True
        at += 2
    cell.end = at
    at = skip_blanks(syntax, at + 1) if syntax.delimiter else at + 1
    return at if is_a(syntax, at[0], ENDS_CELL) else NULL


cdef inline Outcome read_row(
    const syntax_t* syntax, const char** cursor, const char* end, vector[cell_t]& cells
) except OUT_OF_MEMORY nogil:
    """Split the row at `cursor` and move past it. After a fault, `cursor` stays."""
    cdef const char* at = skip_blanks(syntax, cursor[0])
    cdef cell_t* cell
    cells.clear()
    if is_a(syntax, at[0], OPENS_COMMENT):
        cursor[0] = line_end(at, end) + 1
        return COMMENT
    while True:
        cells.push_back(EMPTY_CELL)  # Filled in place: a copy would stall on the fresh stores.
        cell = &cells.back()
        if at[0] == c'"':
            at = read_quoted(syntax, at, end, cell)
            if at == NULL:
                return BAD_QUOTE
        else:
            cell.begin = at
            if syntax.has_braces and at[0] == c"{":
                at = line_end(at, end)
            cell.end = at = cell_end(syntax, at, end)
            while cell.end > cell.begin and is_a(syntax, (cell.end - 1)[0], BLANK):
                cell.end -= 1
        if at - cursor[0] > LINE_LIMIT:
            return TOO_LONG
        if at[0] == c"\n":
            break
        at = skip_blanks(syntax, at + 1)
        if not syntax.delimiter:
            if at[0] == c"#" and cells.size() >= 2 and is_a(syntax, at[0], OPENS_COMMENT):
                at = line_end(at, end)
            if at[0] == c"\n":
                break
    cursor[0] = at + 1
    return ROW


cdef inline Py_ssize_t count_filled(vector[cell_t]& cells) noexcept nogil:
    """The number of cells up to the last that is not empty."""
    cdef Py_ssize_t count = cells.size()
    while count and cells[count - 1].begin == cells[count - 1].end:
        count -= 1
    return count
