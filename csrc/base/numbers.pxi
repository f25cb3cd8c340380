# Capacities as numbers. For each width, width.h defines
#   cap_t: holds the two residual capacities of an arc pair, added together;
#   sum_t: holds four times the total of all capacities;
#   OWNS_MEMORY: whether they are `Exact`, which must be copied by assignment, and let go of.
#
# To Python a number is an integer k. A kernel holds k / 2**point, so that most fit 128 bits. The
# point is 0 in all widths but `Exact`, where the least positive number is thus shifted(1, -point).

cdef extern from "base/width.h" namespace "pyflow" nogil:
    # Cython knows only that a sum is the wider of the two.
    ctypedef int cap_t "pyflow::Capacity"
    ctypedef long long sum_t "pyflow::Sum"
    const bint OWNS_MEMORY

    struct Leading:
        uint64_t bits
        int64_t exponent
        bint has_rest

    int first_limb(sum_t value)
    int end_limb(sum_t value)
    uint64_t get_limb(sum_t value, int i)
    void set_limbs(sum_t* value, const uint64_t* limbs, int count, int first)
    void set_unlimited(sum_t* value)
    Leading leading_bits(sum_t value)
    double nearest_double(sum_t value, int exponent)


cdef inline sum_t shifted(int64_t digits, int shift) noexcept nogil:
    """digits * 2**shift, for digits >= 0 and a product that fits."""
    cdef sum_t value = 0
    cdef int offset = shift & 63
    cdef uint64_t limbs[2]
    limbs[0], limbs[1] = <uint64_t>digits << offset, <uint64_t>digits >> 1 >> (63 - offset)
    if digits != 0:
        set_limbs(&value, limbs, 2, shift >> 6)
    return value


cdef inline sum_t unlimited() noexcept nogil:
    """More than any flow."""
    cdef sum_t value = 0
    set_unlimited(&value)
    return value


cdef inline sum_t divided_up(sum_t value, uint32_t divisor, int point) noexcept nogil:
    """value / divisor, for value >= 0, rounded up to a whole unit or to 62 bits of the value."""
    if sizeof(sum_t) == sizeof(int64_t):
        return <int64_t>((get_limb(value, 0) + divisor - 1) // divisor)
    return wide_divided_up(value, divisor, point)


cdef sum_t wide_divided_up(sum_t value, uint32_t divisor, int point) noexcept nogil:
    cdef Leading top = leading_bits(value)
    cdef int64_t exponent = max(top.exponent + 2, <int64_t>-point)
    if top.bits == 0:
        return 0
    cdef uint64_t digits = top.bits >> (exponent - top.exponent)
    digits += top.has_rest or digits << (exponent - top.exponent) != top.bits
    return shifted((digits + divisor - 1) // divisor, <int>exponent)


cdef inline cap_t at_most(cap_t room, sum_t amount) noexcept nogil:
    return <cap_t>amount if amount < room else room


cdef inline int check_pair_fits(sum_t both_ways) except -1 nogil:
    """Only parallel edges that add up can outgrow a narrow cap_t. The caller tries a wider one."""
    if sizeof(cap_t) < sizeof(sum_t) and both_ways > INT32_MAX:
        with gil:
            raise OverflowError
    return 0


cdef object to_python(sum_t value, int point):
    cdef int limb, first = first_limb(value), top = end_limb(value) - 1
    cdef int64_t shift = 64 * <int64_t>first + point
    result = <object><int64_t>get_limb(value, top)
    for limb in range(top - 1, first - 1, -1):
        result = result << 64 | <object>get_limb(value, limb)
    return result if shift == 0 else result << <object>shift if shift > 0 else result >> -shift


cdef int from_python(object number, int point, sum_t* value) except -1:
    cdef Py_ssize_t at, count
    number <<= -point & 63
    count = number.bit_length() // 64 + 1
    cdef bytes little = number.to_bytes(8 * count, "little", signed=True)
    cdef const uint8_t* raw = little
    cdef bytearray zeros = bytearray(8 * count)
    cdef uint64_t* limbs = <uint64_t*><char*>zeros
    for at in range(8 * count):
        limbs[at >> 3] |= <uint64_t>raw[at] << 8 * (at & 7)
    set_limbs(value, limbs, <int>count, -point >> 6)
    return 0
