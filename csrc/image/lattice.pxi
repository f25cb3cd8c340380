# The residual network of an image. An arc's head follows from its number, so only rooms are kept.
#
# Pixels lie in blocks of 64 cells, which are as near to cubes as the shape allows. The arcs of cell
# v are v << shift onwards: along each offset, and against it. Those that leave the image have no
# room either way, and lead anywhere.

cdef enum:
    BLOCK_BITS = 6
    BLOCK = 1 << BLOCK_BITS
    MOST_AXES = 64
    CACHE_LINE = 64

# A gain of more units than this outweighs a pixel's arcs just as well.
cdef double LARGEST_GAIN = 2.0 ** 52

cdef struct Pixel:
    node_t parent
    node_t depth  # Exact if rooted_at is the clock, and a hint otherwise.
    uint32_t rooted_at
    int16_t to_parent  # Which of its arcs, or ROOT or ORPHAN.
    uint8_t role  # That of its forest's terminal, or INNER.
    uint8_t is_queued

cdef struct Input:
    Column column
    bint has_floats


cdef inline double number_at(Input given, bint has_floats, Py_ssize_t at) noexcept nogil:
    cdef Column column = Column(given.column.data, 0, given.column.stride, 8)
    return float_at(column, at) if has_floats else integer_at(column, at)


cdef inline void fill_rooms(
    int32_t* room, int64_t slots, Input given, bint has_floats, const int64_t* flat_of_cell,
    int64_t flat, double per_unit
) noexcept nogil:
    cdef int cell
    for cell in range(BLOCK):
        room[cell * slots] = <int32_t>(
            number_at(given, has_floats, flat + flat_of_cell[cell]) * per_unit
        )


@cython.final
cdef class Lattice(Task):
    """Shared by threads, each of which keeps to its own run of blocks."""

    cdef int shift, n_axes, n_directions
    cdef node_t n_cells
    cdef const int64_t[::1] sizes, strides, sides, flat_of_cell
    cdef const int64_t[:, ::1] directions
    cdef const uint64_t[:, ::1] cells_before  # By axis and coordinate in a block, a bit a cell.
    cdef const arc_t[::1] jumps  # From each arc of a block to its reverse.
    cdef const int64_t[::1] near_blocks  # Where a block's arcs may end, relative to it.
    cdef int8_t[::1] block_role  # That of all its cells' terminal arcs, or else INNER.
    cdef Pixel[::1] pixels
    cdef int32_t[::1] room
    cdef int64_t[::1] supply
    cdef readonly object rooms, supplies  # The same two as arrays, by cell.
    cdef node_t[::1] queue, orphans
    cdef list arrays
    cdef Input* inputs  # The gains, and the weights of each offset.
    cdef double per_unit

    def __init__(self, layout, list arrays, double per_unit):
        """`arrays` are flat, and int64 or float64."""
        self.shift, self.n_cells, self.jumps = layout.shift, layout.n_cells, layout.jumps
        self.sizes, self.strides, self.sides = layout.sizes, layout.strides, layout.sides
        self.flat_of_cell, self.cells_before = layout.flat_of_cell, layout.cells_before
        self.directions, self.near_blocks = layout.directions, layout.near_blocks
        self.block_role = np.zeros(self.n_cells >> BLOCK_BITS, np.int8)
        self.n_directions, self.n_axes = layout.directions.shape
        self.arrays, self.per_unit = arrays, per_unit
        self.allocate()
        self.inputs = <Input*>self.storage(len(arrays), layout_of[Input]()).data
        for at, array in enumerate(arrays):
            self.inputs[at] = Input(column_of(array), array.dtype.kind == "f")

    cdef int allocate(self) except -1:
        """In one piece, which is aligned to the cache's lines and can lie on huge pages."""
        words = np.array([1 << self.shift, 2, sizeof(Pixel) // 4, 1, 1], np.int64) * self.n_cells
        memory = dense_zero_indices(words.sum() + CACHE_LINE // 4)
        starts = np.append(0, words).cumsum() + -memory.ctypes.data % CACHE_LINE // 4
        _, room, supply, pixels, self.queue, self.orphans, _ = np.split(memory, starts)
        self.rooms, self.supplies = room.reshape(self.n_cells, -1), supply.view(np.int64)
        self.room, self.supply = room, self.supplies
        self.pixels = pixels.view(record("i4,i4,u4,i2,u1,u1"))
        return 0

    cdef inline int64_t find_corner(self, int64_t block, int64_t* corner) noexcept nogil:
        """Sets the coordinates of the block's first cell, and returns its flat index."""
        cdef int axis
        cdef uint32_t n_blocks, rest = <uint32_t>block
        cdef int64_t flat = 0
        for axis in range(self.n_axes - 1, -1, -1):
            n_blocks = <uint32_t>(self.sizes[axis] - 1) // <uint32_t>self.sides[axis] + 1
            corner[axis], rest = rest % n_blocks * self.sides[axis], rest // n_blocks
            flat += corner[axis] * self.strides[axis]
        return flat

    cdef inline uint64_t cells_inside(self, const int64_t* corner, int direction) noexcept nogil:
        """The block's cells from which this direction, or NONE, ends in the image."""
        cdef uint64_t cells = ~<uint64_t>0
        cdef int64_t start, side
        cdef int axis
        for axis in range(self.n_axes):
            start, side = corner[axis], self.sides[axis]
            if direction != NONE:
                start += self.directions[direction, axis]
            cells &= self.cells_before[axis, max(0, min(side, self.sizes[axis] - start))]
            cells &= ~self.cells_before[axis, max(0, min(side, -start))]
        return cells

    cdef void fill(self, int64_t block) noexcept nogil:
        """Round the block's gains and weights towards zero, to whole units."""
        cdef int64_t corner[MOST_AXES]
        cdef int64_t flat = self.find_corner(block, corner), start, slots = 1 << self.shift
        cdef uint64_t pixels = self.cells_inside(corner, NONE), cells
        cdef const int64_t* flat_of_cell = &self.flat_of_cell[0]
        cdef int32_t* room = &self.room[block << BLOCK_BITS << self.shift]
        cdef int64_t* supply = &self.supply[block << BLOCK_BITS]
        cdef Input given = self.inputs[0]
        cdef double units, per_unit = self.per_unit
        cdef int direction, axis, cell
        for cell in range(BLOCK):
            if pixels >> cell & 1:
                units = number_at(given, given.has_floats, flat + flat_of_cell[cell]) * per_unit
                supply[cell] = <int64_t>max(-LARGEST_GAIN, min(units, LARGEST_GAIN))
        for direction in range(self.n_directions):
            given, start = self.inputs[1 + direction // 2], flat
            for axis in range(self.n_axes if direction & 1 else 0):
                start += self.directions[direction, axis] * self.strides[axis]
            cells = pixels & self.cells_inside(corner, direction)
            if ~cells == 0:
                if given.has_floats:  # The compiler makes a loop for each type.
                    fill_rooms(room + direction, slots, given, True, flat_of_cell, start, per_unit)
                else:
                    fill_rooms(room + direction, slots, given, False, flat_of_cell, start, per_unit)
                continue
            while cells:
                cell = count_trailing_zeros(cells)
                cells &= cells - 1
                units = number_at(given, given.has_floats, start + flat_of_cell[cell]) * per_unit
                room[cell * slots + direction] = <int32_t>units

    cdef int64_t note_signs(self, int64_t block) noexcept nogil:
        """Sets the block's role, and returns how many of its cells have a supply or a demand."""
        cdef const int64_t* supply = &self.supply[block << BLOCK_BITS]
        cdef int64_t n_supplies = 0, n_demands = 0, cell
        for cell in range(BLOCK):
            n_supplies += <uint64_t>-supply[cell] >> 63
            n_demands += <uint64_t>supply[cell] >> 63
        self.block_role[block] = SOURCE * (n_supplies == BLOCK) + SINK * (n_demands == BLOCK)
        return n_supplies + n_demands

    cdef inline bint is_calm(self, int64_t block, int64_t start, int64_t end) noexcept nogil:
        """Whether its cells, and all their neighbours in these blocks, have one sign."""
        cdef Py_ssize_t at
        cdef int64_t other
        for at in range(self.near_blocks.shape[0]):
            other = block + self.near_blocks[at]
            if start <= other < end and self.block_role[other] != self.block_role[block]:
                return False
        return self.block_role[block] != INNER

    def export_roles(self, int8_t[::1] roles):
        """In the image's own order."""
        cdef int64_t corner[MOST_AXES]
        cdef int64_t block, flat
        cdef uint64_t pixels
        cdef int cell
        cdef Pixel* first
        with nogil:
            for block in range(self.n_cells >> BLOCK_BITS):
                flat, first = self.find_corner(block, corner), &self.pixels[block << BLOCK_BITS]
                pixels = self.cells_inside(corner, NONE)
                for cell in range(BLOCK):
                    if pixels >> cell & 1:
                        roles[flat + self.flat_of_cell[cell]] = first[cell].role
                self.charge(BLOCK)

    def keep_wide_roles(self, int64_t margin):
        """After a maximum flow: only pixels that arcs with `margin` of room join to a terminal."""
        cdef node_t node, n_doubtful = 0, at, end
        with nogil:
            for node in range(self.n_cells):
                if -margin < self.supply[node] < margin:
                    self.pixels[node].role, self.orphans[n_doubtful] = INNER, node
                    n_doubtful += 1
                self.charge(1)
            for at in range(n_doubtful):
                self.queue[0] = self.orphans[at]
                end = self.take_role(self.orphans[at], margin)
                while end:
                    end = self.spread_role(self.queue[end - 1], margin, end - 1)
                self.charge(self.n_directions)

    cdef inline arc_t reverse(self, arc_t arc) noexcept nogil:
        """NONE if that would be outside the arrays."""
        cdef arc_t back = arc + self.jumps[arc & (self.jumps.shape[0] - 1)]
        return back if 0 <= back < self.room.shape[0] else NONE

    cdef inline bint take_role(self, node_t node, int64_t margin) noexcept nogil:
        cdef arc_t arc, back
        cdef uint8_t role
        if self.pixels[node].role != INNER:
            return False
        for arc in range(node << self.shift, (node << self.shift) + self.n_directions):
            back = self.reverse(arc)
            role = INNER if back == NONE else self.pixels[back >> self.shift].role
            if role != INNER and self.room[back if role == SOURCE else arc] >= margin:
                self.pixels[node].role = role
                return True
        return False

    cdef inline node_t spread_role(self, node_t node, int64_t margin, node_t end) except -1 nogil:
        """Adds the neighbours that take it to the queue, and returns the queue's new end."""
        cdef arc_t arc, back
        cdef uint8_t role = self.pixels[node].role
        for arc in range(node << self.shift, (node << self.shift) + self.n_directions):
            back = self.reverse(arc)
            if (back != NONE and self.pixels[back >> self.shift].role == INNER
                    and self.room[arc if role == SOURCE else back] >= margin):
                self.pixels[back >> self.shift].role, self.queue[end] = role, back >> self.shift
                end += 1
        self.charge(self.n_directions)
        return end
