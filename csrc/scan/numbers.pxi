# The common spellings of numbers. Whatever these functions decline is left to Python as TEXT.

cdef enum:
    MAX_NUMBER_LENGTH = 64

cdef double[23] EXACT_POWERS_OF_TEN
EXACT_POWERS_OF_TEN[:] = [float(10**power) for power in range(23)]
cdef int64_t[23] POWERS_OF_FIVE
POWERS_OF_FIVE[:] = [5**power for power in range(23)]


cdef inline bint is_digit(char byte) noexcept nogil:
    return c"0" <= byte <= c"9"


cdef inline const char* read_digits(
    const char* at, const char* end, uint64_t* value
) noexcept nogil:
    """Append digits to `value`, which wraps beyond 19 of them."""
    cdef uint64_t total = value[0], four
    while end - at >= 4:  # Four digits at a time, each in a byte of its own.
        four = four_bytes(at) ^ 0x30303030U
        if (four | four + 0x06060606U) & 0xF0F0F0F0U:
            break
        four = (10 * four + (four >> 8)) & 0x00FF00FFU
        total = 10000 * total + 100 * (four & 0xFF) + (four >> 16)
        at += 4
    while at < end and is_digit(at[0]):
        total = 10 * total + (at[0] - c"0")
        at += 1
    value[0] = total
    return at


cdef inline Kind parse_id(const char* begin, const char* end, int64_t* value) noexcept nogil:
    """Accept only what `str` gives for an int64, so that distinct cells stay distinct."""
    cdef const char* digits = begin + (begin < end and begin[0] == c"-")
    cdef uint64_t magnitude = 0
    if not 0 < end - digits <= 19 or read_digits(digits, end, &magnitude) != end:
        return TEXT
    if magnitude >> 63 or (digits[0] == c"0" and end - begin > 1):
        return TEXT
    value[0] = <int64_t>magnitude if digits == begin else -<int64_t>magnitude
    return INTEGER


cdef inline double nearest_double(const char* at, const char* end, int exponent) noexcept nogil:
    """The digits in `at..end` times 10**exponent. With no decimal mark, no locale matters."""
    cdef char[MAX_NUMBER_LENGTH + 8] spelling
    cdef char* out = spelling
    cdef int place = 1000
    while at < end:
        out[0] = at[0]
        out += is_digit(at[0])
        at += 1
    out[0] = c"e"
    out[1] = c"-" if exponent < 0 else c"+"
    out += 2
    if exponent < 0:
        exponent = -exponent
    while place:
        out[0] = c"0" + exponent // place % 10
        out += 1
        place //= 10
    out[0] = 0
    return strtod(spelling, NULL)


cdef inline double nearest_quotient(uint64_t mantissa, int power) noexcept nogil:
    """The double nearest mantissa / 10**power, for a power up to 22; 0 if this way cannot tell.

    The estimate, significand * 2**(scale - 53), is off by under three units in the last place. Its
    error in units of 5**-power of that place is a small integer, so wrapping products give it.
    """
    cdef int scale
    cdef double estimate = frexp(<double>mantissa / EXACT_POWERS_OF_TEN[power], &scale)
    cdef int64_t significand = <int64_t>(estimate * 9007199254740992.0)
    cdef int64_t unit = POWERS_OF_FIVE[power]
    cdef int shift = 53 - scale - power
    if not 0 <= shift < 64:
        return 0
    cdef int64_t error = <int64_t>((mantissa << shift) - <uint64_t>significand * <uint64_t>unit)
    while 2 * error > unit:  # The unit is odd, so there are no ties.
        significand, error = significand + 1, error - unit
    while 2 * error < -unit:
        significand, error = significand - 1, error + unit
    if (significand - 1) >> 52 != 1:  # At a power of two the last place changes.
        return 0
    return ldexp(<double>significand, scale - 53)


cdef inline Kind parse_number(const char* begin, const char* end, int64_t* value) noexcept nogil:
    """Read an unsigned number. For a float, `value` gets the bits of the nearest double."""
    cdef uint64_t mantissa = 0, written_exponent = 0
    cdef const char* mark = read_digits(begin, end, &mantissa)
    cdef const char* digits_end = mark
    cdef const char* at
    cdef Py_ssize_t n_whole = mark - begin, n_fraction = 0
    cdef int exponent = 0
    cdef Kind kind = FLOAT
    cdef double number = 0
    if mark == end:
        value[0] = <int64_t>mantissa
        return INTEGER if 0 < n_whole <= 19 and value[0] >= 0 else TEXT
    if mark[0] == c"." or mark[0] == c",":
        digits_end = read_digits(mark + 1, end, &mantissa)
        n_fraction = digits_end - mark - 1
        if digits_end == end and n_fraction == 3 and 1 <= n_whole <= 3 and begin[0] != c"0":
            kind = POINT_OR_THOUSANDS if mark[0] == c"." else COMMA_OR_THOUSANDS
        else:
            kind = POINT if mark[0] == c"." else COMMA
    if n_fraction == 0 and (n_whole == 0 or kind == COMMA) or end - begin > MAX_NUMBER_LENGTH:
        return TEXT
    if digits_end < end:
        if digits_end[0] != c"e" and digits_end[0] != c"E":
            return TEXT
        at = digits_end + 1
        at += at < end and (at[0] == c"-" or at[0] == c"+")
        if not 0 < end - at <= 3 or read_digits(at, end, &written_exponent) != end:
            return TEXT
        exponent = -<int>written_exponent if digits_end[1] == c"-" else <int>written_exponent
    exponent -= n_fraction

    cdef Py_ssize_t n_significant = n_whole + n_fraction
    at = begin
    while n_significant > 19 and (at == mark or at[0] == c"0"):
        n_significant -= at != mark
        at += 1
    if n_significant <= 19 and -22 <= exponent <= 22:
        if mantissa == 0:
            value[0] = 0
            return kind
        # Where both operands are exact, one operation rounds correctly.
        if mantissa >> 53 == 0 and exponent < 0:
            number = <double>mantissa / EXACT_POWERS_OF_TEN[-exponent]
        elif mantissa >> 53 == 0:
            number = <double>mantissa * EXACT_POWERS_OF_TEN[exponent]
        elif exponent < 0:
            number = nearest_quotient(mantissa, -exponent)
    if number == 0:
        number = nearest_double(begin, digits_end, exponent)
        if number == 0 or number > DBL_MAX:
            return TEXT
    memcpy(value, &number, sizeof(number))
    return kind
