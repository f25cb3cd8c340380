# The residual network at zero flow, in CSR form. Built once a graph, and shared by threads.

cdef enum:
    LOOP = -0x7FFFFFFF

cdef struct Arc:
    node_t head
    arc_t reverse
    # Residual capacity of this arc, and of its reverse. Keeping both here spares a backward
    # search a cache miss an arc, and lets one routine search in either direction.
    cap_t room[2]

cdef struct FiledEdge:  # An edge filed under its lower end.
    node_t upper
    edge_t signed_id  # Its id, complemented if it runs from upper to lower.

# Lays out the lists in the order of their nodes. A list has the arcs to lower nodes, left blank at
# first, and then the upward arcs, whose `reverse` is at first relative to the head's list.
cdef struct Merger:
    Arc* arcs
    arc_t* first  # Until a node's turn, its number of arcs to lower nodes.
    arc_t* past_arc_to  # By node: one more than the latest arc to it.
    Py_ssize_t own_start, n_arcs


cdef inline arc_t begin_node(Merger* merger, Py_ssize_t node) noexcept nogil:
    """Returns where its upward arcs start."""
    merger.own_start, merger.first[node] = merger.n_arcs + merger.first[node], <arc_t>merger.n_arcs
    merger.n_arcs = merger.own_start
    return <arc_t>merger.own_start


cdef inline Arc* arc_up_to(Merger* merger, node_t upper) noexcept nogil:
    cdef Arc* arc
    if merger.past_arc_to[upper] > merger.own_start:
        return &merger.arcs[merger.past_arc_to[upper] - 1]
    arc = &merger.arcs[merger.n_arcs]
    merger.n_arcs += 1
    arc.head, arc.reverse = upper, merger.first[upper]
    merger.past_arc_to[upper], merger.first[upper] = <arc_t>merger.n_arcs, arc.reverse + 1
    return arc


cdef inline int add_room(Arc* arc, int direction, sum_t capacity, bint directed) except -1 nogil:
    cdef sum_t along = arc.room[direction] + capacity
    if directed:
        check_pair_fits(along + arc.room[direction ^ 1])
    else:
        check_pair_fits(along + along)
        arc.room[direction ^ 1] = <cap_t>along
    arc.room[direction] = <cap_t>along
    return 0


cdef class Network(Task):
    """All edges between two nodes, in either direction, share one pair of arcs. Loops have none."""

    cdef Edges edges
    cdef node_t n_nodes
    cdef readonly node_t n_pruned  # Only a FoldedNetwork has any.
    cdef readonly arc_t n_arcs
    cdef arc_t[::1] first  # The arcs out of v are first[v] .. first[v + 1] - 1.
    cdef Arc[::1] arcs  # The first Residual works in these; only head and reverse are constant.
    cdef bint arcs_are_taken
    cdef bint is_folded  # A FoldedNetwork, which lacks the next two.
    cdef cap_t[::1] capacity
    cdef arc_t[::1] upward_arc  # By edge; complemented if the edge runs against it, or LOOP.
    cdef Task blocks  # Its Blocks, made by the first Overlay.

    def __init__(self, Edges edges not None, Network like=None):
        """`like` is a network of the same ends, whose layout is then shared."""
        self.edges, self.n_nodes = edges, edges.n_nodes
        if like is not None:
            self.first, self.upward_arc, self.blocks = like.first, like.upward_arc, like.blocks
            self.n_arcs = like.n_arcs
            bind_view(self.arcs, self.dense_storage(self.n_arcs, layout_of[Arc]()))
            bind_view(self.capacity, self.dense_storage(self.n_arcs, layout_of[cap_t]()))
            with nogil:
                self.fill_like(like)
            return
        cdef edge_t[::1] file_ends = dense_zero_indices(edges.n_nodes + 1)
        cdef arc_t[::1] scratch = dense_zero_indices(edges.n_nodes + 1)
        cdef FiledEdge[::1] filed = dense_empty(edges.n_edges, record("i4,i4"))
        self.upward_arc = dense_indices(edges.n_edges)
        with nogil:
            self.file_edges(file_ends, filed)
        cdef Merger merger = self.new_merger(edges.n_edges, scratch)
        with nogil:
            self.merge_files(merger, file_ends, filed)
        bind_view(self.capacity, self.dense_storage(self.n_arcs, layout_of[cap_t]()))
        with nogil:
            self.fill_downward(file_ends)

    cdef Merger new_merger(self, edge_t n_edges, arc_t[::1] zeros) except *:
        self.first = dense_zero_indices(self.n_nodes + 1)
        # What merging leaves unused is never touched.
        bind_view(self.arcs, self.dense_storage(2 * <Py_ssize_t>n_edges, layout_of[Arc]()))
        return Merger(<Arc*>data_of(self.arcs), &self.first[0], &zeros[0], 0, 0)

    cdef inline void end_merger(self, Py_ssize_t n_arcs) noexcept nogil:
        self.n_arcs = self.first[self.n_nodes] = <arc_t>n_arcs
        self.arcs.shape[0] = n_arcs

    cdef inline int64_t size(self) noexcept nogil:
        """The work of one pass."""
        return <int64_t>self.n_arcs + self.n_nodes - self.n_pruned

    cdef inline arc_t arc_of(self, edge_t edge) noexcept nogil:
        """From the edge's tail to its head. NONE for a loop."""
        cdef arc_t arc = self.upward_arc[edge]
        return arc if arc >= 0 else NONE if arc == LOOP else self.arcs[~arc].reverse

    def asymmetric_edge(self):
        """An edge whose ends have more capacity one way than the other, or None."""
        cdef edge_t edge, found = NONE
        cdef arc_t arc
        with nogil:
            for edge in range(self.edges.n_edges):
                arc = self.arc_of(edge)
                if arc != NONE and self.capacity[arc] > self.capacity[self.arcs[arc].reverse]:
                    found = edge
                    break
                self.charge(1)
        return None if found == NONE else found

    cdef int file_edges(self, edge_t[::1] ends, FiledEdge[::1] filed) except -1 nogil:
        """Counting sort by lower end. Afterwards v's edges stop at ends[v]."""
        cdef const node_t* tails = <const node_t*>data_of(self.edges.tails)
        cdef const node_t* heads = <const node_t*>data_of(self.edges.heads)
        cdef Py_ssize_t edge, start = 0, n_edges = self.edges.n_edges
        cdef node_t node, upper
        cdef edge_t at, falls
        while start < n_edges:
            for edge in range(start, min(start + RUN, n_edges)):
                ends[min(tails[edge], heads[edge]) + 1] += tails[edge] != heads[edge]
            start += RUN
            self.charge(RUN)
        for node in range(self.n_nodes):
            ends[node + 1] += ends[node]
        start = 0
        while start < n_edges:
            for edge in range(start, min(start + RUN, n_edges)):
                if tails[edge] == heads[edge]:
                    self.upward_arc[edge] = LOOP
                    continue
                node, upper = min(tails[edge], heads[edge]), max(tails[edge], heads[edge])
                at, falls = ends[node], -(upper == tails[edge])
                filed[at], ends[node] = FiledEdge(upper, <edge_t>edge ^ falls), at + 1
            start += RUN
            self.charge(RUN)
        return 0

    cdef int merge_files(
        self, Merger merger, edge_t[::1] ends, FiledEdge[::1] filed
    ) except -1 nogil:
        """Afterwards v's upward arcs start at ends[v]."""
        cdef Py_ssize_t at, lower, start = 0, end
        cdef edge_t edge, falls
        cdef Arc* arc
        cdef sum_t capacity
        for lower in range(self.n_nodes):
            end, ends[lower] = ends[lower], begin_node(&merger, lower)
            for at in range(start, end):
                arc, falls = arc_up_to(&merger, filed[at].upper), filed[at].signed_id >> 31
                edge = filed[at].signed_id ^ falls
                capacity = self.edges.capacity(edge)
                add_room(arc, -falls, capacity, self.edges.directed)
                self.upward_arc[edge] = <arc_t>(arc - merger.arcs) ^ falls
            self.charge(1 + end - start)
            start = end
        self.end_merger(merger.n_arcs)
        return 0

    cdef int fill_downward(self, const arc_t[::1] first_upward) except -1 nogil:
        cdef Arc* arcs = <Arc*>data_of(self.arcs)
        cdef arc_t* first = &self.first[0]
        cdef Py_ssize_t lower, up, down
        cdef Py_ssize_t prefetch_end = self.n_arcs - 32 if self.n_arcs > 1 << 20 else 0
        for lower in range(self.n_nodes):
            for up in range(first_upward[lower], first[lower + 1]):
                if up < prefetch_end:
                    prefetch(&arcs[first[arcs[up + 32].head]])
                down = first[arcs[up].head] + arcs[up].reverse
                arcs[up].reverse = <arc_t>down
                arcs[down].head, arcs[down].reverse = <node_t>lower, <arc_t>up
                arcs[down].room[FORWARD] = arcs[up].room[BACKWARD]
                arcs[down].room[BACKWARD] = arcs[up].room[FORWARD]
            if not self.is_folded:
                for up in range(first[lower], first[lower + 1]):
                    self.capacity[up] = arcs[up].room[FORWARD]
            self.charge(1 + first[lower + 1] - first[lower])
        return 0

    cdef int fill_like(self, Network like) except -1 nogil:
        cdef edge_t edge
        cdef arc_t arc
        cdef sum_t capacity
        for edge in range(self.edges.n_edges):
            arc, capacity = self.upward_arc[edge], self.edges.capacity(edge)
            if arc != LOOP:
                add_room(&self.arcs[max(arc, ~arc)], arc < 0, capacity, self.edges.directed)
            self.charge(1)
        for arc in range(self.n_arcs):
            self.arcs[arc].head = like.arcs[arc].head
            self.arcs[arc].reverse = like.arcs[arc].reverse
            if self.arcs[arc].reverse < arc:
                self.arcs[arc].room[FORWARD] = self.arcs[self.arcs[arc].reverse].room[BACKWARD]
                self.arcs[arc].room[BACKWARD] = self.arcs[self.arcs[arc].reverse].room[FORWARD]
            self.capacity[arc] = self.arcs[arc].room[FORWARD]
            self.charge(1)
        return 0
