# Numbering the distinct cells that are not numbers, so that Python sees each only once.

cdef uint64_t GOLDEN_RATIO = 0x9E3779B97F4A7C15ULL  # Of 2**64; a multiplier that mixes well.

cdef struct slot_t:
    uint32_t hash
    uint32_t number  # One more than the word's index; 0 in a free slot.


cdef uint64_t process_seed():
    """A seed for hashing that varies by process, so that no file is always slow."""
    return <uint64_t><int64_t>hash(b"seed")


@cython.final
@cython.internal
cdef class Words:
    cdef string letters  # All words, end to end.
    cdef vector[size_t] bounds  # Word i is letters[bounds[i]:bounds[i + 1]].
    cdef vector[slot_t] slots  # Linear probing; a power of two long and at most half full.
    cdef uint64_t seed

    def __cinit__(self):
        self.bounds.push_back(0)
        self.slots.resize(64)
        self.seed = process_seed()

    cdef int64_t index(self, const cell_t* cell) except -1 nogil:
        """The index of the cell's word. Words are numbered in order of first appearance."""
        cdef size_t start = self.letters.size(), length, at, known, mask = self.slots.size() - 1
        cdef uint64_t mixed = self.seed
        cdef const char* letter = cell.begin
        while letter < cell.end:
            self.letters.push_back(letter[0])
            mixed = (mixed ^ <uint8_t>letter[0]) * GOLDEN_RATIO
            mixed ^= mixed >> 32
            letter += 1 + (cell.has_doubled_quotes and letter[0] == c'"')
        length = self.letters.size() - start

        letter = self.letters.data()
        at = <uint32_t>mixed & mask
        while self.slots[at].number:
            known = self.slots[at].number - 1
            if (
                self.slots[at].hash == <uint32_t>mixed
                and self.bounds[known + 1] - self.bounds[known] == length
                and memcmp(letter + self.bounds[known], letter + start, length) == 0
            ):
                self.letters.resize(start)
                return known
            at = (at + 1) & mask
        self.slots[at].hash = <uint32_t>mixed
        self.slots[at].number = <uint32_t>self.bounds.size()
        self.bounds.push_back(self.letters.size())
        if 2 * self.bounds.size() > self.slots.size():
            self.grow()
        return self.bounds.size() - 2

    cdef int grow(self) except -1 nogil:
        cdef vector[slot_t] larger
        cdef size_t old, at, mask = 2 * self.slots.size() - 1
        larger.resize(mask + 1)
        for old in range(self.slots.size()):
            if self.slots[old].number:
                at = self.slots[old].hash & mask
                while larger[at].number:
                    at = (at + 1) & mask
                larger[at] = self.slots[old]
        self.slots.swap(larger)
        return 0

    cdef list to_list(self):
        cdef size_t index
        cdef list words = []
        for index in range(self.bounds.size() - 1):
            words.append(self.letters.data()[self.bounds[index]:self.bounds[index + 1]])
            if index % 65536 == 0:
                PyErr_CheckSignals()
        return words
