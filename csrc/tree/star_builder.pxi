# Building a Star on any number of threads.
#
# Threads claim batches of nodes in rank order and find their cuts ahead of time. Cuts are committed
# in rank order: dropped if an earlier piece has swallowed the node, and found again if the root has
# changed. A cut depends only on its two terminals, so the order in which threads run has no effect.
# Builds on: tree/cut_finder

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
    WORK_PER_BATCH = 20000
    BATCHES_PER_THREAD = 32  # How far threads may run ahead of the commits.
    MEMBERS_PER_BATCH = 16384
    SWALLOWED = -2  # In place of a connectivity, by a cut of the batch in hand.

cdef struct FoundCut:
    sum_t value
    Part part  # As it was when the cut was found. Its root is NONE if it was not looked for.
    int side
    node_t first_member, n_members

cdef struct Batch:
    node_t start, end  # Ranks.
    bint is_ready
    FoundCut cuts[LARGEST_BATCH]
    size_t pool  # The address of room for the cuts' listed sides.
    int64_t pool_size


cdef struct Outcome:
    node_t node
    node_t pivot  # Of the piece that its cut made, which has the weight: itself, or the old root.
    node_t previous_pivot  # The outcome of the one before it in its part, or NONE.


@cython.final
cdef class StarWorker:
    """A thread's CutFinder, and how many of the builder's outcomes it has learnt."""

    cdef CutFinder finder
    cdef CertifiedFlow flow  # The finder's.
    cdef node_t n_learnt
    cdef node_t batch_size


@cython.final
cdef class StarBuilder(Task):
    """Every field that changes is guarded by the lock. Each thread calls `run`."""

    cdef RankedNetwork network
    cdef Star star
    cdef SpinLock lock
    cdef Events commits  # Only a commit gives a waiting thread work.
    cdef Batch[::1] batches
    cdef int32_t[::1] in_order  # A ring of the batches that are claimed.
    cdef int32_t[::1] unclaimed  # A stack, so that the batches never needed take no memory.
    cdef int64_t n_batches_claimed, n_batches_committed
    cdef bint is_committing
    cdef node_t n_claimed, n_committed
    cdef Outcome[::1] outcomes  # One a turn, and one a leap. Constant once counted.
    cdef node_t n_outcomes
    cdef node_t[::1] last_pivots, n_in_batch  # By part.

    def __init__(self, Star star not None, int n_threads):
        cdef node_t n_parts = star.parts.shape[0]
        self.star, self.network = star, star.network
        self.network.copy_leads()
        bind_view(self.batches, self.storage(BATCHES_PER_THREAD * n_threads, layout_of[Batch]()))
        self.in_order = zero_indices(self.batches.shape[0])
        self.unclaimed = np.arange(self.batches.shape[0], dtype=np.int32)
        bind_view(self.outcomes, self.storage(2 * self.network.n_terminals, layout_of[Outcome]()))
        self.last_pivots, self.n_in_batch = np.full(n_parts, NONE, np.int32), zero_indices(n_parts)

    def progress(self):
        """The number of cuts made, their sources' volume, and the volume that they swallowed."""
        cdef int64_t n_cut, cut_volume, swallowed_volume
        with nogil:  # The lock's holder never waits for the GIL, but may hold the lock a while.
            self.lock.acquire()
            n_cut, cut_volume = self.star.n_pivots, self.star.pivot_volume
            swallowed_volume = self.star.swallowed_volume
            self.lock.release()
        return n_cut, cut_volume, swallowed_volume

    def run(self, on_poll):
        """Work until the star is complete. Returns the arcs that this thread scanned."""
        cdef StarWorker worker = StarWorker()
        cdef node_t part
        worker.finder, worker.batch_size = CutFinder(self.network), 1
        worker.flow = worker.finder.flow
        worker.finder.set_on_poll(on_poll)
        with nogil:
            for part in range(self.star.parts.shape[0]):
                if self.star.parts[part].volume:
                    worker.flow.connectivity[self.star.parts[part].first_root] = unlimited()
            while self.take_turn(worker):
                pass
        return worker.finder.arcs_scanned()

    cdef int take_turn(self, StarWorker worker) except -1 nogil:
        """Commit a batch, or find one's cuts, or wait. Returns False when nothing is left."""
        cdef Batch* batch
        cdef bint is_done
        cdef uint64_t n_commits = self.commits.count()
        self.lock.acquire()
        batch = &self.batches[self.in_order[self.n_batches_committed % self.batches.shape[0]]]
        if batch.is_ready and not self.is_committing:
            self.commit_and_unlock(worker, batch)
        elif (self.n_claimed < self.network.n_terminals
              and self.n_batches_claimed - self.n_batches_committed < self.batches.shape[0]):
            batch = self.claim(worker.batch_size)
            self.catch_up_and_unlock(worker)
            self.find_cuts(worker, batch)
        else:
            is_done = self.n_committed == self.network.n_terminals
            self.lock.release()
            if is_done:
                return False
            self.commits.wait(n_commits, SECONDS_BETWEEN_POLLS / 2)
            worker.flow.poll()
        worker.flow.charge(0)
        return True

    cdef Batch* claim(self, node_t size) noexcept nogil:
        """Cuts that are found ahead may be lost, so they must be few beside their part's pivots."""
        cdef int32_t number = self.unclaimed[self.n_batches_claimed - self.n_batches_committed]
        cdef Batch* batch = &self.batches[number]
        cdef FoundCut* cut
        cdef node_t rank, node, part
        size = min(size, self.n_committed // 64 + 1, self.network.n_terminals - self.n_claimed)
        batch.start = batch.end = self.n_claimed
        while batch.end < batch.start + size:
            node, cut = self.network.by_rank[batch.end], &batch.cuts[batch.end - batch.start]
            part, cut.part = self.network.part_of[node], self.star.part(node)[0]
            if not self.star.needs_cut(node):
                cut.part.root = NONE
            elif self.n_in_batch[part] > cut.part.n_pivots >> 3:
                break
            else:
                self.n_in_batch[part] += 1
            batch.end += 1
        for rank in range(batch.start, batch.end):
            self.n_in_batch[self.network.part_of[self.network.by_rank[rank]]] = 0
        self.n_claimed = batch.end
        self.in_order[self.n_batches_claimed % self.batches.shape[0]] = number
        self.n_batches_claimed += 1
        return batch

    cdef void catch_up_and_unlock(self, StarWorker worker) noexcept nogil:
        """Copy the new outcomes to the worker, whose sinks thus never change during a flow."""
        cdef node_t n_outcomes = self.n_outcomes, at, node, pivot
        self.lock.release()
        for at in range(worker.n_learnt, n_outcomes):
            node, pivot = self.outcomes[at].node, self.outcomes[at].pivot
            if pivot == node:
                worker.flow.connectivity[node] = self.star.weight[node]
            elif pivot != NONE:
                self.learn_new_root(worker, at)
            elif worker.flow.connectivity[node] == NONE:
                worker.flow.connectivity[node] = 0
        worker.n_learnt = n_outcomes

    cdef void learn_new_root(self, StarWorker worker, node_t at) noexcept nogil:
        """What was known of the old root holds for the new, up to the cut between the two."""
        cdef sum_t between = self.star.weight[self.outcomes[at].pivot]
        cdef node_t node
        worker.finder.landmarks.forget_all()
        worker.flow.connectivity[self.outcomes[at].node] = unlimited()
        while self.outcomes[at].previous_pivot != NONE:
            at = self.outcomes[at].previous_pivot
            node = self.outcomes[at].node
            worker.flow.connectivity[node] = min(worker.flow.connectivity[node], between)

    cdef int find_cuts(self, StarWorker worker, Batch* batch) except -1 nogil:
        """Until it ends, its cuts give sinks, and what they swallow is left to the commit."""
        cdef int64_t work = worker.finder.arcs_scanned()
        cdef node_t rank, node, at, n_members = 0
        cdef node_t* pool = NULL
        cdef sum_t* connectivity = &worker.flow.connectivity[0]
        cdef FoundCut* cut
        for rank in range(batch.start, batch.end):
            node, cut = self.network.by_rank[rank], &batch.cuts[rank - batch.start]
            if rank + 4 < self.network.n_terminals:
                worker.flow.prefetch_node(self.network.by_rank[rank + 4])
                worker.flow.prefetch_list(self.network.by_rank[rank + 2])
            if n_members > MEMBERS_PER_BATCH or connectivity[node] == SWALLOWED:
                cut.part.root = NONE
            if cut.part.root == NONE:
                continue
            self.find_cut(worker, node, cut)
            if n_members + cut.n_members > batch.pool_size:
                self.enlarge_pool(batch, n_members, n_members + cut.n_members)
            cut.first_member, pool = n_members, <node_t*>batch.pool
            for at in range(cut.n_members):
                pool[n_members] = worker.flow.members[at]
                if connectivity[pool[n_members]] == NONE:
                    connectivity[pool[n_members]] = SWALLOWED
                n_members += 1
            if cut.side == FORWARD:
                connectivity[node] = cut.value
        for at in range(n_members):
            if connectivity[pool[at]] == SWALLOWED:
                connectivity[pool[at]] = NONE
        for rank in range(batch.start, batch.end):
            if batch.cuts[rank - batch.start].part.root != NONE:
                connectivity[self.network.by_rank[rank]] = NONE
        work = (worker.finder.arcs_scanned() - work) // (batch.end - batch.start) + 1
        worker.batch_size = <node_t>min(WORK_PER_BATCH // work + 1, <int64_t>LARGEST_BATCH)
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

    cdef inline int find_cut(self, StarWorker worker, node_t source, FoundCut* cut) except -1 nogil:
        cut.side = worker.finder.find(source, cut.part)
        cut.value, cut.n_members = worker.finder.value, worker.flow.n_members
        return 0

    cdef int commit_and_unlock(self, StarWorker worker, Batch* batch) except -1 nogil:
        cdef node_t rank
        self.is_committing = True
        for rank in range(batch.start, batch.end):
            if rank + LOOKAHEAD < self.network.n_terminals:
                self.star.prefetch_node(self.network.by_rank[rank + LOOKAHEAD])
            self.commit(worker, rank, &batch.cuts[rank - batch.start], <node_t*>batch.pool)
            self.n_committed += 1
        batch.is_ready = self.is_committing = False
        self.n_batches_committed += 1
        self.unclaimed[self.n_batches_claimed - self.n_batches_committed] = batch - &self.batches[0]
        self.lock.release()
        self.commits.announce()
        return 0

    cdef inline int commit(
        self, StarWorker worker, node_t rank, FoundCut* cut, node_t* members
    ) except -1 nogil:
        """Called with the lock, which it releases while it finds a cut, and if it raises."""
        cdef node_t source = self.network.by_rank[rank], part = self.network.part_of[source]
        if not self.star.needs_cut(source):
            self.note(source, NONE, source == self.star.parts[part].first_root)
            return 0
        if cut.part.root == self.star.parts[part].root:
            members += cut.first_member
        else:
            members = self.find_again(worker, source, cut)
        cdef int64_t leap = self.split(source, cut, members)
        if leap != 0 and not self.star.parts[part].is_stopped:
            self.lock.release()  # Only the thread that commits changes the star.
            source = worker.finder.far_node(self.star, source, leap)
            self.lock.acquire()
            if source != NONE:
                self.split(source, cut, self.find_again(worker, source, cut))
        return 0

    cdef node_t* find_again(
        self, StarWorker worker, node_t source, FoundCut* cut
    ) except NULL nogil:
        cut.part = self.star.part(source)[0]
        self.catch_up_and_unlock(worker)
        self.find_cut(worker, source, cut)
        self.lock.acquire()
        return &worker.flow.members[0]

    cdef inline int64_t split(self, node_t source, FoundCut* cut, node_t* members) noexcept nogil:
        self.note(source, source if cut.side == FORWARD else cut.part.root, True)
        return self.star.split(source, cut.value, cut.side, members, cut.n_members)

    cdef inline void note(self, node_t node, node_t pivot, bint is_pivot) noexcept nogil:
        cdef Outcome* outcome = &self.outcomes[self.n_outcomes]
        cdef node_t part = self.network.part_of[node]
        outcome.node, outcome.pivot = node, pivot
        if is_pivot:
            outcome.previous_pivot, self.last_pivots[part] = self.last_pivots[part], self.n_outcomes
        self.n_outcomes += 1
