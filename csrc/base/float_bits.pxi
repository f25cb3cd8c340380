# A float as an integer times a power of two.

cdef enum:
    SPECIAL_EXPONENT = 2047
    EXPONENT_BIAS = 1075


cdef inline int split_float(double value, int64_t* digits) noexcept nogil:
    """Sets odd digits and returns the exponent. Zero and infinity give zero for both."""
    cdef uint64_t bits = 0
    memcpy(&bits, &value, sizeof(bits))
    cdef int exponent = bits >> 52 & SPECIAL_EXPONENT, n_zeros
    bits = bits & ((<uint64_t>1 << 52) - 1) | <uint64_t>(exponent != 0) << 52
    if bits == 0 or exponent == SPECIAL_EXPONENT:
        digits[0] = 0
        return 0
    n_zeros = count_trailing_zeros(bits)
    digits[0] = bits >> n_zeros
    return max(exponent, 1) - EXPONENT_BIAS + n_zeros
