# Numbering the distinct cells that are not numbers, so that Python sees each only once.

cdef uint64_t GOLDEN_RATIO = 0x9E3779B97F4A7C15ULL  # Of 2**64; a multiplier that mixes well.

cdef enum:
    WORDS_AT_ONCE = 64

cdef struct slot_t:
    uint32_t hash
    uint32_t number  # One more than the word's index; 0 in a free slot.

cdef struct request_t:
    const char* word
    size_t length
    uint32_t hash
    int64_t* answer


cdef uint64_t process_seed():
    """A seed for hashing that varies by process, so that no file is always slow."""
    return <uint64_t><int64_t>hash(b"seed")


cdef inline uint64_t mix(uint64_t mixed, uint64_t letters) noexcept nogil:
    mixed = (mixed ^ letters) * GOLDEN_RATIO
    return mixed ^ mixed >> 32


cdef inline uint32_t hash_word(const char* at, size_t length, uint64_t seed) noexcept nogil:
    """Four bytes a round. With eight, some words would collide whatever the seed."""
    cdef const char* end = at + length
    cdef uint64_t mixed = seed + (<uint64_t>length << 32)
    if length < 4:
        while at < end:
            mixed = mix(mixed, <uint8_t>at[0])
            at += 1
        return <uint32_t>mixed
    while end - at > 4:
        mixed = mix(mixed, four_bytes(at))
        at += 4
    return <uint32_t>mix(mixed, four_bytes(end - 4))


@cython.final
@cython.internal
cdef class Words:
    """Words are numbered in order of first appearance.

    A look-up misses the cache three times over, so a batch of them takes each step together.
    """

    cdef string letters  # All words, end to end.
    cdef vector[size_t] bounds  # Word i is letters[bounds[i]:bounds[i + 1]].
    cdef vector[slot_t] slots  # Linear probing; a power of two long and at most half full.
    cdef uint64_t seed
    cdef request_t requests[WORDS_AT_ONCE]
    cdef int n_requests

    def __cinit__(self):
        self.bounds.push_back(0)
        self.slots.resize(64)
        self.seed = process_seed()

    cdef inline int ask(self, const cell_t* cell, int64_t* answer) except -1 nogil:
        """Write the index of the cell's word to `answer`, at the latest in `to_list`."""
        if cell.has_doubled_quotes:
            return self.ask_undoubled(cell, answer)
        return self.ask_word(cell.begin, cell.end - cell.begin, answer)

    cdef int ask_undoubled(self, const cell_t* cell, int64_t* answer) except -1 nogil:
        cdef string word
        cdef const char* letter = cell.begin
        while letter < cell.end:
            word.push_back(letter[0])
            letter += 1 + (letter[0] == c'"')
        self.ask_word(word.data(), word.size(), answer)
        return self.answer_all()  # While the copy lives.

    cdef inline int ask_word(
        self, const char* word, size_t length, int64_t* answer
    ) except -1 nogil:
        cdef request_t* request = &self.requests[self.n_requests]
        request.word, request.length, request.answer = word, length, answer
        request.hash = hash_word(word, length, self.seed)
        prefetch(self.home(request.hash))
        self.n_requests += 1
        return self.answer_all() if self.n_requests == WORDS_AT_ONCE else 0

    cdef inline slot_t* home(self, uint32_t hash) noexcept nogil:
        return &self.slots[hash & (self.slots.size() - 1)]

    cdef int answer_all(self) except -1 nogil:
        cdef int at
        for at in range(self.n_requests):
            prefetch(&self.bounds[self.home(self.requests[at].hash).number])
        for at in range(self.n_requests):
            prefetch(self.letters.data() + self.bounds[self.home(self.requests[at].hash).number])
        for at in range(self.n_requests):
            self.requests[at].answer[0] = self.index(&self.requests[at])
        self.n_requests = 0
        return 0

    cdef inline int64_t index(self, const request_t* request) except -1 nogil:
        cdef size_t known, mask = self.slots.size() - 1, at = request.hash & mask
        cdef const char* word = request.word
        cdef size_t length = request.length
        while self.slots[at].number:
            known = self.slots[at].number - 1
            if (
                self.slots[at].hash == request.hash
                and self.bounds[known + 1] - self.bounds[known] == length
                and memcmp(self.letters.data() + self.bounds[known], word, length) == 0
            ):
                return known
            at = (at + 1) & mask
        self.slots[at].hash = request.hash
        self.slots[at].number = <uint32_t>self.bounds.size()
        self.letters.append(word, length)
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
        self.answer_all()
        for index in range(self.bounds.size() - 1):
            words.append(self.letters.data()[self.bounds[index]:self.bounds[index + 1]])
            if index % 65536 == 0:
                PyErr_CheckSignals()
        return words
