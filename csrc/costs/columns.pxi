# Reading costs and amounts, of either sign, in units of a power of two.

cdef struct Reader:
    Column column
    const sum_t* numbers  # If not NULL, they are in units already.
    bint is_float
    int exponent
    int most_bits  # A size from 2**most_bits up, inf included, is read as that.


cdef Reader reader_of(values, int exponent, int most_bits) except *:
    """For int64 above its lowest value, float64, or `Numbers`. The caller holds on to them."""
    cdef Reader reader = Reader(Column(NULL, 0, 0, 0), NULL, False, exponent, most_bits)
    if isinstance(values, Numbers):
        reader.numbers = items_of(values, len(values))
    else:
        reader.column, reader.is_float = column_of(values), values.dtype.kind == "f"
    return reader


cdef inline sum_t in_units(int64_t digits, int shift, int most_bits, bint up) noexcept nogil:
    """digits * 2**shift, for digits >= 0, rounded `up` or down."""
    if digits != 0 and bit_length(digits) + shift > most_bits:
        return shifted(1, most_bits)
    if shift >= 0:
        return shifted(digits, shift)
    cdef int64_t whole = digits >> min(-shift, 63)
    return <int64_t>(whole + (up and whole << min(-shift, 63) != digits))


cdef inline sum_t float_in_units(double value, int exponent, int most_bits, bint up) noexcept nogil:
    cdef int64_t digits = 0
    cdef int shift = split_float(value, &digits) - exponent
    if value == INFINITY:
        return shifted(1, most_bits)
    if value < 0:
        return -in_units(digits, shift, most_bits, not up)
    return in_units(digits, shift, most_bits, up)


cdef inline sum_t read(const Reader* reader, Py_ssize_t at, bint up) noexcept nogil:
    if reader.numbers != NULL:
        return reader.numbers[at]
    if reader.is_float:
        return float_in_units(float_at(reader.column, at), reader.exponent, reader.most_bits, up)
    cdef int64_t value = integer_at(reader.column, at)
    if reader.exponent == 0 and bit_length(-value if value < 0 else value) <= reader.most_bits:
        return value
    if value < 0:
        return -in_units(-value, -reader.exponent, reader.most_bits, not up)
    return in_units(value, -reader.exponent, reader.most_bits, up)


cdef inline sum_t signed_shifted(int64_t value, int shift) noexcept nogil:
    return -shifted(-value, shift) if value < 0 else shifted(value, shift)


cdef inline int64_t narrow(sum_t value) noexcept nogil:
    """Of a number that fits."""
    return <int64_t>get_limb(value, 0)


cdef inline double roughly(sum_t value, int exponent) noexcept nogil:
    if OWNS_MEMORY or exponent != 0:
        return nearest_double(value, exponent)
    return <double>narrow(value)


cdef inline void add_product(int64_t* bins, sum_t amount, sum_t cost) noexcept nogil:
    """For amount >= 0. Bin k counts in units of 2**(32 k), and is not carried."""
    cdef int64_t sign = -1 if cost < 0 else 1
    cdef sum_t size = -cost if cost < 0 else cost
    cdef int one, other
    cdef uint64_t factor, product
    for one in range(2 * first_limb(amount), 2 * end_limb(amount)):
        factor = <uint32_t>(get_limb(amount, one >> 1) >> 32 * (one & 1))
        for other in range(2 * first_limb(size), 2 * end_limb(size) if factor else 0):
            product = factor * <uint32_t>(get_limb(size, other >> 1) >> 32 * (other & 1))
            bins[one + other] += sign * <int64_t><uint32_t>product
            bins[one + other + 1] += sign * <int64_t>(product >> 32)


def survey(values):
    """Of int64 or float64: the exponent of the lowest bit set, or None for integers and zeros; the
    largest finite size; the total of those, roughly; the numbers that are above and below 0, and
    that are infinite; and the sum, if they are integers and it fits.
    """
    cdef Column column = column_of(values)
    cdef bint is_float = values.dtype.kind == "f"
    cdef Py_ssize_t at, n_positive = 0, n_negative = 0, n_infinite = 0
    cdef double value, largest = 0, total = 0
    cdef int64_t digits = 0
    cdef uint64_t wrapped = 0
    cdef int exponent, lowest = SPECIAL_EXPONENT
    with nogil:
        for at in range(column.count):
            if is_float:
                value = float_at(column, at)
                exponent = split_float(value, &digits)
                lowest = min(lowest, exponent) if digits else lowest
            else:
                digits = integer_at(column, at)
                value, wrapped = <double>digits, wrapped + <uint64_t>digits
            n_positive, n_negative = n_positive + (value > 0), n_negative + (value < 0)
            value = max(value, -value)
            if value == INFINITY:
                n_infinite += 1
            else:
                largest, total = max(largest, value), total + value
    return (
        None if lowest == SPECIAL_EXPONENT else lowest, largest, total, n_positive, n_negative,
        n_infinite, None if is_float or total > 2.0**62 else <int64_t>wrapped,
    )
