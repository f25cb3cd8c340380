# Building a Star on any number of threads.
#
# A small part is one thread's alone. In a large one, threads claim batches of nodes in turn and
# find their cuts ahead of time. Those are committed in order, unless an earlier piece has swallowed
# the node. When the root changes, what was found ahead is void, and is claimed again by all.
# A cut depends only on its two terminals, so the order in which threads run has no effect.

cdef extern from "base/threads.h" namespace "pyflow" nogil:
    cppclass SpinLock:
        void acquire()
        void release()

    cppclass Events:
        uint64_t count()
        void announce()
        void wait(uint64_t seen, double seconds)

cdef enum:
    LARGEST_BATCH = 256

cdef struct FoundCut:
    sum_t value
    node_t turn
    int side  # NONE if it is left to the commit.
    node_t first_member, n_members

cdef struct Batch:
    Part part  # As it was when claimed.
    node_t start, end  # Turns.
    node_t n_cuts
    bint is_ready
    FoundCut cuts[LARGEST_BATCH]
    size_t pool  # The address of room for the cuts' listed sides.
    int64_t pool_size


@cython.final
cdef class StarBuilder(Task):
    """The lock guards every field that changes, and the part that is shared."""

    cdef Star star
    cdef Tuning tuning
    cdef node_t[::1] turns, starts
    cdef SpinLock lock
    cdef Events commits  # Only a commit gives a waiting thread work.
    cdef int64_t least_shared_volume
    cdef node_t next_small, shared  # Parts.
    cdef node_t next_turn, committed_turn  # The first that is not claimed, or not committed.
    cdef Batch[::1] batches  # A ring.
    cdef int64_t n_claimed, n_committed
    cdef bint is_committing

    def __init__(self, Star star not None, int n_threads):
        self.star, self.tuning = star, star.network.tuning
        self.turns, self.starts = star.schedule.turns, star.schedule.starts
        cdef int64_t n_batches = self.tuning.batches_per_thread * n_threads * (n_threads > 1)
        bind_view(self.batches, self.storage(n_batches, layout_of[Batch]()))
        self.least_shared_volume, self.shared = INT64_MAX, NONE
        if n_threads > 1:
            self.least_shared_volume = star.network.n_arcs // n_threads // self.tuning.parts_each
        self.share_next_part()

    def run(self, CutFinder finder not None, on_poll):
        """Work until the star is complete. Each thread has its own finder."""
        finder.set_on_poll(on_poll)
        with nogil:
            while self.cut_small_parts(finder):
                pass
            while self.take_turn(finder):
                pass

    cdef inline bint is_small(self, node_t part) noexcept nogil:
        return self.star.schedule.volumes[part] < self.least_shared_volume

    cdef int cut_small_parts(self, CutFinder finder) except -1 nogil:
        """Returns False when none is left."""
        cdef node_t part, turn, start, end
        cdef int64_t volume = 0
        self.lock.acquire()
        start = end = self.next_small
        while end < self.star.parts.shape[0] and volume < self.tuning.work_per_batch:
            volume, end = volume + self.star.schedule.volumes[end], end + 1
        self.next_small = end
        self.lock.release()
        for part in range(start, end):
            for turn in range(self.starts[part], self.starts[part + 1] * self.is_small(part)):
                finder.prefetch_turn(turn)
                if self.star.needs_cut(self.turns[turn]):
                    self.cut_now(finder, self.turns[turn], False)
        return start < end

    cdef int cut_now(
        self, CutFinder finder, node_t source, bint is_shared, int64_t leap=0
    ) except -1 nogil:
        """Find and commit its cut, and then a leap if one is due; or with `leap`, only that.

        In a shared part it is called with the lock, which it holds only to change the star. No
        other thread changes it meanwhile.
        """
        cdef Part* part = self.star.part(source)
        cdef int side
        cdef bint is_leap
        while True:
            if is_shared:
                self.lock.release()
            is_leap = leap != 0
            if is_leap:
                source = finder.far_node(source, leap)
            if source != NONE:
                side = finder.find(source, part[0])
                finder.flow.counts.leaps += is_leap
                finder.flow.counts.cuts_in_commits += is_shared
            if is_shared:
                self.lock.acquire()
            if source == NONE:
                return 0
            leap = self.star.split(
                source, finder.value, side, &finder.flow.members[0], finder.flow.n_members,
                &finder.headway,
            )
            if not is_shared:
                finder.note_cut(side)
            if is_leap or leap == 0:
                return 0

    cdef void share_next_part(self) noexcept nogil:
        self.shared += 1
        while self.shared < self.star.parts.shape[0] and self.is_small(self.shared):
            self.shared += 1
        self.next_turn = self.committed_turn = self.starts[self.shared]

    cdef int take_turn(self, CutFinder finder) except -1 nogil:
        """Commit a batch, or find one's cuts, or wait. Returns False when nothing is left."""
        cdef Batch* batch
        cdef uint64_t n_commits = self.commits.count()
        self.lock.acquire()
        if self.shared == self.star.parts.shape[0]:
            self.lock.release()
            return False
        batch = &self.batches[self.n_committed % self.batches.shape[0]]
        if batch.is_ready and not self.is_committing:
            self.commit(finder, batch)
            self.lock.release()
            self.commits.announce()
        elif (self.next_turn < self.starts[self.shared + 1]
              and self.n_claimed - self.n_committed < self.batches.shape[0]):
            batch = self.claim(finder.batch_size)
            self.lock.release()
            self.find_cuts(finder, batch)
        else:
            self.lock.release()
            self.commits.wait(n_commits, SECONDS_BETWEEN_POLLS / 2)
            finder.flow.poll()
        finder.flow.charge(0)
        return True

    cdef Batch* claim(self, int64_t size) noexcept nogil:
        """Cuts that are found ahead may be lost, so they must be few beside the part's pivots. Of
        a cluster's nodes it lists the first, whose cut will mostly swallow the others.
        """
        cdef Batch* batch = &self.batches[self.n_claimed % self.batches.shape[0]]
        batch.part, batch.start, batch.n_cuts = self.star.parts[self.shared], self.next_turn, 0
        size = min(size, batch.part.n_pivots // self.tuning.pivots_per_cut_ahead + 1)
        while self.next_turn < self.starts[self.shared + 1]:
            if self.star.needs_cut(self.turns[self.next_turn]) and not (
                batch.n_cuts and self.star.schedule.has_same_cluster(
                    self.next_turn, batch.cuts[batch.n_cuts - 1].turn
                )
            ):
                if batch.n_cuts == size:
                    break
                batch.cuts[batch.n_cuts].turn = self.next_turn
                batch.n_cuts += 1
            self.next_turn += 1
        batch.end, self.n_claimed = self.next_turn, self.n_claimed + 1
        return batch

    cdef int find_cuts(self, CutFinder finder, Batch* batch) except -1 nogil:
        """What this thread's cuts swallow is left to the commit, and so is all after a new root."""
        cdef int64_t work = finder.arcs_scanned()
        cdef node_t at, node, member, n_members = 0
        cdef int64_t* key = &finder.sinks.key[0]
        cdef FoundCut* cut
        cdef bint goes_on = True
        for at in range(batch.n_cuts):
            cut, node = &batch.cuts[at], self.turns[batch.cuts[at].turn]
            finder.prefetch_turn(cut.turn)
            cut.side = NONE
            if not goes_on or key[node] == SWALLOWED:
                continue
            cut.side, cut.first_member = finder.find(node, batch.part), n_members
            cut.value, cut.n_members = finder.value, finder.flow.n_members
            if n_members + cut.n_members > batch.pool_size:
                self.enlarge_pool(batch, n_members, n_members + cut.n_members)
            for member in range(cut.n_members):
                node = (<node_t*>batch.pool)[n_members] = finder.flow.members[member]
                n_members += 1
                if key[node] <= 0:
                    key[node] = SWALLOWED
            finder.note_cut(cut.side)
            goes_on = cut.side == FORWARD and n_members <= self.tuning.members_per_batch
        work = (finder.arcs_scanned() - work) // (batch.n_cuts + 1) + 1
        finder.batch_size = min(self.tuning.work_per_batch // work + 1, <int64_t>LARGEST_BATCH)
        self.lock.acquire()
        batch.is_ready = True
        self.lock.release()
        return 0

    cdef int enlarge_pool(self, Batch* batch, int64_t n_used, int64_t n_needed) except -1 with gil:
        cdef Storage pool = self.storage(2 * n_needed + 2048, layout_of[node_t]())
        if n_used:
            memcpy(pool.data, <void*>batch.pool, n_used * sizeof(node_t))
        batch.pool, batch.pool_size = <size_t>pool.data, pool.count
        return 0

    cdef int commit(self, CutFinder finder, Batch* batch) except -1 nogil:
        """Called with the lock, which it does not hold if it raises."""
        cdef Part* part = &self.star.parts[self.shared]
        cdef FoundCut* cut
        cdef node_t turn, source, at = 0
        cdef int64_t leap
        cdef bint is_listed
        cdef bint is_valid = batch.part.root == part.root and batch.start == self.committed_turn
        self.is_committing = True
        for turn in range(batch.start, batch.end if is_valid else 0):
            cut, source = &batch.cuts[min(at, LARGEST_BATCH - 1)], self.turns[turn]
            is_listed = at < batch.n_cuts and cut.turn == turn
            at += is_listed
            if not self.star.needs_cut(source):
                continue
            if not is_listed or cut.side == NONE:
                self.cut_now(finder, source, True)
            else:
                leap = self.star.split(
                    source, cut.value, cut.side, <node_t*>batch.pool + cut.first_member,
                    cut.n_members, &finder.headway,
                )
                if leap != 0:
                    self.cut_now(finder, source, True, leap)
            if batch.part.root != part.root:
                self.next_turn = self.committed_turn = turn
                is_valid = False
                break
        if is_valid:
            self.committed_turn = batch.end
            if batch.end == self.starts[self.shared + 1]:
                self.share_next_part()
        batch.is_ready = self.is_committing = False
        self.n_committed += 1
        return 0
