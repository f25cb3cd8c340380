# Arrays of numbers, as they pass between the kernels and Python.


@cython.final
cdef class Numbers(Task):
    cdef sum_t[::1] items
    cdef int point

    def __cinit__(self, Py_ssize_t count, int point):
        """All zero."""
        self.point = point
        bind_view(self.items, self.storage(count, layout_of[sum_t]()))

    def __len__(self):
        return self.items.shape[0]

    @property
    def address(self):
        """For the other modules of this width, which have classes of their own."""
        return <size_t>data_of(self.items)

    def set_integers(self, list integers not None):
        cdef Py_ssize_t at
        for at in range(self.items.shape[0]):
            from_python(integers[at], self.point, &self.items[at])
            self.charge(16)

    def integer(self, Py_ssize_t at):
        if not 0 <= at < self.items.shape[0]:
            raise IndexError(at)
        return to_python(self.items[at], self.point)

    def fill_int64(self, int64_t[::1] out):
        """Returns whether all fit. Those that do not become -2**63."""
        cdef Py_ssize_t at
        cdef bint all_fit = True
        with nogil:
            for at in range(self.items.shape[0]):
                out[at] = <int64_t>get_limb(self.items[at], 0)
                if self.items[at] != out[at] or (self.point != 0 and out[at] != 0):
                    out[at], all_fit = INT64_MIN, False
                self.charge(1)
        return all_fit

    def fill_floats(self, double[::1] out, int exponent):
        """The nearest to each number times 2**exponent, for exponent >= -1074."""
        cdef Py_ssize_t at
        with nogil:
            for at in range(self.items.shape[0]):
                out[at] = nearest_double(self.items[at], exponent + self.point)
                self.charge(1)

    def fill_at_least(self, uint8_t[::1] out, least):
        cdef Py_ssize_t at
        cdef sum_t bound = 0
        from_python(least, self.point, &bound)
        with nogil:
            for at in range(self.items.shape[0]):
                out[at] = self.items[at] >= bound
                self.charge(1)

    def rising_order(self):
        """A stable merge sort."""
        cdef Py_ssize_t count = self.items.shape[0], run = 1, left, right, middle, end, at
        cdef int32_t[:, ::1] orders = np.tile(np.arange(count, dtype=np.int32), (2, 1))
        cdef int old = 0
        with nogil:
            while run < count:
                left = right = middle = end = 0
                for at in range(count):
                    if at == end:
                        left, middle = at, min(at + run, count)
                        right, end = middle, min(middle + run, count)
                    if right == end or (left < middle and (
                        self.items[orders[old, left]] <= self.items[orders[old, right]]
                    )):
                        orders[old ^ 1, at], left = orders[old, left], left + 1
                    else:
                        orders[old ^ 1, at], right = orders[old, right], right + 1
                    self.charge(1)
                run, old = 2 * run, old ^ 1
        return orders.base[old]


cdef const sum_t* items_of(numbers, Py_ssize_t count) except NULL:
    """Those of the Numbers of any module of this width. They last as long as that object."""
    if len(numbers) != count:
        raise ValueError(f"there are {len(numbers)} numbers, not {count}")
    return <const sum_t*><size_t>numbers.address
