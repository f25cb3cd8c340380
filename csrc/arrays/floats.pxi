# Exact conversion of floats to integers times a power of two.


def split_floats(const double[::1] values):
    """Returns odd digits and exponents, with values == digits * 2**exponents.

    Zero and infinity both give zero digits. No value is negative or NaN.
    """
    cdef int64_t[::1] digits = np.empty(values.shape[0], np.int64)
    cdef int16_t[::1] exponents = np.empty(values.shape[0], np.int16)
    cdef Task task = Task()
    cdef Py_ssize_t at
    with nogil:
        for at in range(values.shape[0]):
            exponents[at] = split_float(values[at], &digits[at])
            task.charge(1)
    return digits.base, exponents.base


def float_range(const double[::1] values, int finest):
    """Of the positive values: the place of the lowest bit if that is below `finest`, the largest
    finite one, and whether one is infinite.
    """
    cdef Task task = Task()
    cdef Py_ssize_t at
    cdef int64_t digits = 0
    cdef double largest = 0
    cdef bint has_infinity = False
    with nogil:
        for at in range(values.shape[0]):
            if values[at] == INFINITY:
                has_infinity = True
            elif values[at] > 0:
                finest = min(finest, split_float(values[at], &digits))
                largest = max(largest, values[at])
            task.charge(1)
    return finest, largest, has_infinity


def add_by_exponent(const double[::1] values, int64_t[:, ::1] bins):
    """Adds each size's high 27 and low 26 digits to the row of its biased exponent."""
    cdef Task task = Task()
    cdef Py_ssize_t at
    cdef int64_t bits = 0, exponent
    with nogil:
        for at in range(values.shape[0]):
            memcpy(&bits, &values[at], sizeof(bits))
            exponent = bits >> 52 & SPECIAL_EXPONENT
            bins[max(exponent, 1), 0] += bits >> 26 & 0x3FFFFFF | (exponent != 0) << 26
            bins[max(exponent, 1), 1] += bits & 0x3FFFFFF
            task.charge(1)
