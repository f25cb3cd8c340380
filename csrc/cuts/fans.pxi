# Node connectivity, after Even, "An Algorithm for Determining Whether the Connectivity of a Graph
# is at Least k" (1975), with certified sinks.
#
# A fan is a set of paths from one node to distinct sinks that share no other node. Let fewer than
# k nodes be removed. A sink that is left still reaches the root, if it is next to the root or has
# a fan of k paths to such sinks. So does a node with a fan of k, which may then be a sink itself.

cdef struct Stop:
    node_t before  # On the path through it, or NONE.
    node_t entered_from  # By this search, which comes to a node's entrance from an exit,
    node_t left_by  # and to its exit from this node's entrance.
    bint is_sink


@cython.final
cdef class Fans(Task):
    """Looks for fewer than `bound` nodes without which a node cannot reach some other."""

    cdef node_t n_nodes
    cdef const arc_t[::1] first
    cdef const node_t[::1] heads
    cdef Stop[::1] stops
    cdef Marks entered, left
    cdef node_t[::1] queue
    cdef node_t n_queued
    cdef node_t[::1] used  # The nodes that have been on a path, with repeats while they fit.
    cdef int64_t n_used
    cdef readonly node_t bound
    cdef readonly object places  # If the bound fell: 1 where that node reaches, 2 for the cut.

    def __init__(self, first, heads, node_t bound):
        self.first, self.heads, self.n_nodes, self.bound = first, heads, len(first) - 1, bound
        self.stops = np.zeros(self.n_nodes, record("i4,i4,i4,i4"))
        self.stops.base["f0"] = NONE
        self.entered, self.left = Marks(self.n_nodes), Marks(self.n_nodes)
        self.queue, self.used = new_indices(self.n_nodes), new_indices(self.n_nodes)

    def try_nodes(self, const node_t[::1] sinks, const node_t[::1] sources):
        """Each source in turn gets a fan to the sinks and the sources before it."""
        cdef node_t at
        with nogil:
            for at in range(sinks.shape[0]):
                self.stops[sinks[at]].is_sink = True
            for at in range(sources.shape[0]):
                if at + 8 < sources.shape[0]:
                    prefetch(&self.first[sources[at + 8]])
                    prefetch(&self.heads[0] + self.first[sources[at + 4]])
                if not self.stops[sources[at]].is_sink:
                    self.find_fan(sources[at])
                    self.stops[sources[at]].is_sink = True
                self.charge(1)
            for at in range(sinks.shape[0]):
                self.stops[sinks[at]].is_sink = False
            for at in range(sources.shape[0]):
                self.stops[sources[at]].is_sink = False

    @property
    def arcs_scanned(self):
        return self.work

    cdef int find_fan(self, node_t source) except -1 nogil:
        cdef node_t n_paths = self.take_short_paths(source), at
        while n_paths < self.bound:
            if not self.add_path(source):
                self.bound = n_paths
                with gil:
                    self.note_cut()
            n_paths += 1
        if self.n_used > self.n_nodes:
            for at in range(self.n_nodes):
                self.stops[at].before = NONE
        else:
            for at in range(self.n_used):
                self.stops[self.used[at]].before = NONE
        self.n_used = 0
        return 0

    cdef inline void put_after(self, node_t before, node_t node) noexcept nogil:
        self.stops[node].before = before
        if self.n_used < self.n_nodes:
            self.used[self.n_used] = node
        self.n_used += 1

    cdef inline node_t take_short_paths(self, node_t source) except -1 nogil:
        """Those of one arc, and then of two. Returns their number."""
        cdef node_t n_paths = 0, node, head
        cdef arc_t arc, onward
        for arc in range(self.first[source], self.first[source + 1]):
            if self.stops[self.heads[arc]].is_sink:
                self.put_after(source, self.heads[arc])
                n_paths += 1
                if n_paths >= self.bound:
                    break
        self.charge(n_paths)
        for arc in range(self.first[source], self.first[source + 1]):
            node = self.heads[arc]
            if n_paths >= self.bound:
                break
            if self.stops[node].is_sink:
                continue
            for onward in range(self.first[node], self.first[node + 1]):
                head = self.heads[onward]
                self.work += 1
                if self.stops[head].is_sink and self.stops[head].before == NONE:
                    self.put_after(source, node)
                    self.put_after(node, head)
                    n_paths += 1
                    break
            self.charge(1)
        return n_paths

    cdef int add_path(self, node_t source) except -1 nogil:
        """Breadth first over exits. Entering a node on a path leads back to the one before it."""
        cdef node_t at = 0, node, head
        cdef arc_t arc
        self.entered.clear()
        self.left.clear()
        self.entered.add(source)
        self.left.add(source)
        self.queue[0], self.n_queued = source, 1
        while at < self.n_queued:
            node = self.queue[at]
            at += 1
            if at + 4 < self.n_queued:
                prefetch(&self.first[self.queue[at + 4]])
                prefetch(&self.heads[0] + self.first[self.queue[at + 2]])
            self.enter(node, node)
            for arc in range(self.first[node], self.first[node + 1]):
                head = self.heads[arc]
                if self.enter(node, head):
                    self.reroute(source, head)
                    self.charge(arc - self.first[node] + 1)
                    return True
            self.charge(self.first[node + 1] - self.first[node] + 1)
        return False

    cdef inline bint enter(self, node_t tail, node_t node) noexcept nogil:
        """Returns whether that is a free sink."""
        if self.entered.has(node):
            return False
        cdef Stop* stop = &self.stops[node]
        cdef node_t onward = node if stop.before == NONE else stop.before
        self.entered.add(node)
        stop.entered_from = tail
        if stop.is_sink and stop.before == NONE:
            return True
        if not self.left.has(onward):
            self.left.add(onward)
            self.stops[onward].left_by, self.queue[self.n_queued] = node, onward
            self.n_queued += 1
        return False

    cdef inline void reroute(self, node_t source, node_t node) noexcept nogil:
        cdef node_t tail
        while True:
            tail = self.stops[node].entered_from
            self.put_after(NONE if tail == node else tail, node)
            if tail == source:
                return
            node = self.stops[tail].left_by

    cdef int note_cut(self) except -1:
        has_entered = self.entered.stamps.base == self.entered.now
        self.places = np.where(self.left.stamps.base == self.left.now, 1, 2 * has_entered)
        return 0


def simple_lists(node_t n_nodes, const node_t[::1] tails, const node_t[::1] heads, bint both_ways):
    """Returns first and heads, of each node's distinct neighbours other than itself.

    One spare entry follows the heads, so that they are never empty.
    """
    cdef arc_t[::1] first = dense_zero_indices(n_nodes + 2)
    cdef node_t[::1] lists = dense_indices(tails.shape[0] * (1 + both_ways) + 1)
    cdef node_t[::1] last_tail = np.full(n_nodes, NONE, np.int32)
    cdef Task task = Task()
    cdef edge_t edge
    cdef node_t node
    cdef arc_t arc, start = 0, count = 0
    with nogil:
        for edge in range(tails.shape[0]):
            first[tails[edge] + 2] += 1
            first[heads[edge] + 2] += both_ways
            task.charge(1)
        for node in range(n_nodes):
            first[node + 2] += first[node + 1]
        for edge in range(tails.shape[0]):
            lists[first[tails[edge] + 1]] = heads[edge]
            first[tails[edge] + 1] += 1
            if both_ways:
                lists[first[heads[edge] + 1]] = tails[edge]
                first[heads[edge] + 1] += 1
            task.charge(1)
        for node in range(n_nodes):
            last_tail[node] = node
            for arc in range(start, first[node + 1]):
                if last_tail[lists[arc]] != node:
                    last_tail[lists[arc]], lists[count] = node, lists[arc]
                    count += 1
            task.charge(1 + first[node + 1] - start)
            start, first[node + 1] = first[node + 1], count
    return first.base[:n_nodes + 1], lists.base[:count + 1]
