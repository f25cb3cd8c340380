# Residual capacities that are read as machine integers in every width: see short_floats.h.

cdef extern from "base/short_floats.h" namespace "pyflow" nogil:
    ctypedef int room_t "pyflow::Room"
    const bint IS_ROUNDED

    struct ShortFloat:
        uint32_t digits
        int exponent
        bint is_changed

    int64_t whole_units(...)
    int64_t size_key(room_t room)
    bint needs_log(room_t room)
    void add_units(room_t* room, int64_t change, int unit)
    void set_room(room_t* room, cap_t capacity)
    ShortFloat from_units(int64_t count, int unit)
    ShortFloat bits_below(sum_t number, int unit)
    ShortFloat* as_float(room_t* room)
    int64_t as_integer(sum_t number)
    int64_t doubled(int64_t count, int times)
    int magnitude(ShortFloat number)
    int64_t order_key(sum_t number, int unit)
