# Mending a tree of search_trees.pxi, which includes this file.
#
# These trees are large and hang on few arcs, so base/adoption.pxi would take most of one apart
# after each path, only to grow it again. But nearly every edge here is wide both ways. So an
# orphan's subtree is searched for any node beside the rest of the tree, and is hung by that node.


cdef int rescue(SearchTrees trees, int side, node_t orphan) except -1 nogil:
    """Level by level, and only over links that can be turned round, and not through hubs."""
    cdef Branch* nodes = &trees.nodes[0]
    cdef const FlowNode* labels = &trees.labels[0]
    cdef const Link* arcs = <Link*>data_of(trees.arcs)
    cdef node_t* subtree = &trees.subtree[0]
    cdef arc_t* ways_out = &trees.ways_out[0]
    cdef uint32_t own = trees.base + side, now = trees.clock + 1
    cdef node_t at = 0, count = 1, level_end, n_ways, node, head
    cdef arc_t arc
    cdef int is_linked, is_child
    cdef int64_t work
    cdef int64_t least_room = trees.least_room
    subtree[0], nodes[orphan].seen_at, trees.clock = orphan, now, now
    if hang_no_deeper(trees, side, orphan):
        return 0
    while at < count and trees.tuning.subtree_rescue:
        level_end, n_ways, work = count, 0, 0
        while at < level_end and work < MOST_AT_ONCE:
            node, at = subtree[at], at + 1
            if trees.flow.is_hub(node) and node != orphan:
                continue
            work += trees.flow.degree(node)
            for arc in range(labels[node].first, labels[node + 1].first):
                head = subtree[count] = arcs[arc].head
                ways_out[n_ways] = arc
                is_linked = labels[head].label == own
                is_linked &= trees.room_out(side ^ 1, arc) >= least_room
                is_child = is_linked & (nodes[head].parent == node) & (nodes[head].to_parent >= 0)
                count += is_child
                n_ways += is_linked & ~is_child & (nodes[head].seen_at != now)
        trees.charge(work)
        for node in range(level_end, count):
            nodes[subtree[node]].seen_at = now
        if hang_by_any(trees, side, n_ways, nodes[orphan].depth):
            trees.flow.counts.subtree_rescue += 1
            return 0
    return release_subtree(trees, side, count)


cdef inline int hang_no_deeper(SearchTrees trees, int side, node_t orphan) except -1 nogil:
    """The commonest case, which need not read all of a long list."""
    cdef node_t head, depth, old_depth = trees.nodes[orphan].depth
    cdef arc_t arc, first = trees.labels[orphan].first
    for arc in range(first, trees.labels[orphan + 1].first):
        head = trees.arcs[arc].head
        if (trees.is_in_tree(side, head) and trees.nodes[head].depth <= old_depth
                and trees.room_out(side ^ 1, arc) >= trees.least_room):
            depth = depth_of(trees, head)
            if depth <= old_depth:
                turn_over(trees, side, arc, depth)
                trees.charge(arc - first + 1)
                return True
    return False


cdef inline bint hang_by_any(
    SearchTrees trees, int side, node_t n_ways, node_t good_depth
) noexcept nogil:
    cdef node_t at, head, depth, least_depth = INT32_MAX
    cdef arc_t best = NONE
    for at in range(n_ways):
        head = trees.arcs[trees.ways_out[at]].head
        if trees.nodes[head].seen_at != trees.clock:
            depth = depth_of(trees, head)
            if depth < least_depth:
                best, least_depth = trees.ways_out[at], depth
                if depth <= good_depth:
                    break
    if best != NONE:
        turn_over(trees, side, best, least_depth)
    return best != NONE


cdef inline node_t depth_of(SearchTrees trees, node_t start) noexcept nogil:
    """Steps up to a root, or INT32_MAX if an orphan is in the way."""
    cdef Branch* nodes = &trees.nodes[0]
    cdef node_t node = start, depth = 0, total
    cdef uint32_t now = trees.clock, rooted = trees.last_path_at
    while nodes[node].seen_at != rooted and nodes[node].seen_at != now and (
        nodes[node].to_parent >= 0
    ):
        node, depth = nodes[node].parent, depth + 1
    trees.work += depth
    if nodes[node].to_parent == ORPHAN or nodes[node].seen_at == now:
        while start != node:
            nodes[start].seen_at, start = now, nodes[start].parent
        return INT32_MAX
    total = depth = depth + nodes[node].depth
    while start != node:
        nodes[start].seen_at, nodes[start].depth = rooted, depth
        start, depth = nodes[start].parent, depth - 1
    return total


cdef inline void turn_over(SearchTrees trees, int side, arc_t arc, node_t depth) noexcept nogil:
    """Hang the arc's tail on its head, and turn round the links from there up to the orphan."""
    cdef node_t parent = trees.arcs[arc].head, node = trees.arcs[trees.arcs[arc].reverse].head
    cdef Branch old
    arc = trees.outward(side ^ 1, arc)
    while True:
        old, depth = trees.nodes[node], depth + 1
        trees.nodes[node] = Branch(arc, parent, depth, trees.last_path_at, old.queued)
        if old.to_parent == ORPHAN:
            return
        arc, parent, node = trees.arcs[old.to_parent].reverse, node, old.parent


cdef int release_subtree(SearchTrees trees, int side, node_t count) except -1 nogil:
    """What the rescue has scanned leaves the tree. Its other children become orphans."""
    cdef node_t at, node, head, n_released = 0
    cdef arc_t arc
    cdef FlowNode* labels = &trees.labels[0]
    cdef const Link* arcs = <Link*>data_of(trees.arcs)
    cdef uint32_t own = trees.base + side
    for at in range(count):
        node = trees.subtree[at]
        if at == 0 or not trees.flow.is_hub(node):
            labels[node].label, trees.subtree[n_released] = trees.base + FREED, node
            n_released += 1
    for at in range(n_released):
        node = trees.subtree[at]
        trees.charge(trees.flow.degree(node))
        for arc in range(labels[node].first, labels[node + 1].first):
            head = arcs[arc].head
            if labels[head].label != own:
                continue
            if trees.room_out(side ^ 1, arc) != 0:
                labels[head].next_arc = min(labels[head].next_arc, arcs[arc].reverse)
                trees.enqueue(side, head)
            if trees.nodes[head].parent == node and trees.nodes[head].to_parent >= 0:
                trees.list_orphan(head)
    return 0
