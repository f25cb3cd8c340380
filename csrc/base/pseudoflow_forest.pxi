# Hochbaum, "The Pseudoflow Algorithm: A New Algorithm for the Maximum-Flow Problem" (2008), in the
# highest-label form of Chandran and Hochbaum (2009): hang a tree that has an excess on a lower
# node, and send the excess to the new root. A node's tier is a lower bound on its distance to the
# sinks, and is no less than its parent's.
#
# A file names its class `pseudoflow_t` and its amounts `excess_t`, and then includes this one. The
# class has `nodes[]`, `tiers[]`, `queue[]`, `arcs[]`, the methods called here, and `top`, above
# which no root with an excess is listed.


cdef inline void list_root(pseudoflow_t forest, node_t root) noexcept nogil:
    cdef Tier* tier = &forest.tiers[forest.tier_of(root)]
    forest.nodes[root].next = NONE
    if tier.first_root == NONE:
        tier.first_root = root
    else:
        forest.nodes[tier.last_root].next = root
    tier.last_root, forest.top = root, max(forest.top, forest.tier_of(root))


cdef int empty_tiers(pseudoflow_t forest, int64_t work_limit) except -1 nogil:
    """Leaves `top` at NONE, unless the work runs out."""
    cdef node_t root
    while forest.top >= 0 and forest.work < work_limit:
        root = forest.tiers[forest.top].first_root
        if root == NONE:
            forest.top -= 1
            continue
        forest.tiers[forest.top].first_root = forest.nodes[root].next
        if forest.gives_up_on(root):
            set_aside(forest, root)
        else:
            merge_or_relabel(forest, root)
    return 0


cdef inline int merge_or_relabel(pseudoflow_t forest, node_t root) except -1 nogil:
    """Search the nodes in the root's tier, and relabel each after its children."""
    cdef node_t node = root, tier = forest.tier_of(root), child
    cdef arc_t arc
    while True:
        arc = forest.arc_down(node, tier - 1)
        if arc != NONE:
            rehang(forest, node, arc)
            return send_to_root(forest, root)
        child = next_in_tier(forest, forest.nodes[node].first_child, tier)
        while child == NONE:
            forest.tiers[tier].size -= 1
            forest.relabel(node)
            if node == root:
                list_root(forest, root)
                return forest.charge(0)
            child = next_in_tier(forest, forest.nodes[node].next, tier)
            node = forest.nodes[node].parent
        node = child
        forest.charge(0)


cdef inline node_t next_in_tier(pseudoflow_t forest, node_t sibling, node_t tier) noexcept nogil:
    while sibling != NONE and forest.tier_of(sibling) != tier:
        sibling = forest.nodes[sibling].next
        forest.work += 1
    return sibling


cdef inline void rehang(pseudoflow_t forest, node_t node, arc_t arc) noexcept nogil:
    """Turn the path from the node to its root around, and hang the tree on the arc's head."""
    cdef node_t parent
    cdef arc_t old_arc
    while True:
        parent, old_arc = forest.nodes[node].parent, forest.nodes[node].to_parent
        if parent != NONE:
            cut_from_parent(forest, node)
        link_to_parent(forest, node, arc)
        if parent == NONE:
            return
        node, arc = parent, forest.arcs[old_arc].reverse


cdef inline void link_to_parent(pseudoflow_t forest, node_t node, arc_t arc) noexcept nogil:
    cdef Member* member = &forest.nodes[node]
    member.to_parent, member.parent, member.previous = arc, forest.arcs[arc].head, NONE
    member.next = forest.nodes[member.parent].first_child
    if member.next != NONE:
        forest.nodes[member.next].previous = node
    forest.nodes[member.parent].first_child = node


cdef inline void cut_from_parent(pseudoflow_t forest, node_t node) noexcept nogil:
    cdef Member* member = &forest.nodes[node]
    if member.previous == NONE:
        forest.nodes[member.parent].first_child = member.next
    else:
        forest.nodes[member.previous].next = member.next
    if member.next != NONE:
        forest.nodes[member.next].previous = member.previous
    member.parent = NONE


cdef inline int send_to_root(pseudoflow_t forest, node_t node) except -1 nogil:
    """What an arc cannot take stays behind, at the root of a new tree."""
    cdef excess_t amount = forest.excess(node)[0], room
    cdef node_t parent, n_steps = 1
    cdef arc_t arc
    forest.excess(node)[0] = 0
    while forest.nodes[node].parent != NONE and amount != 0:
        parent, arc = forest.nodes[node].parent, forest.nodes[node].to_parent
        room = forest.room_of(arc)
        if room < amount:
            forest.excess(node)[0] = amount - room
            amount = room
            cut_from_parent(forest, node)
            list_root(forest, node)
        forest.push(arc, amount)
        node, n_steps = parent, n_steps + 1
    if forest.receive(node, amount):
        list_root(forest, node)
    return forest.charge(n_steps)


cdef int set_aside(pseudoflow_t forest, node_t root) except -1 nogil:
    """Take a tree above an empty tier out of the network."""
    cdef node_t at = 0, end = 1, node
    forest.queue[0] = root
    while at < end:
        node, at = forest.queue[at], at + 1
        forest.tiers[forest.tier_of(node)].size -= 1
        forest.leave_out(node)
        node = forest.nodes[node].first_child
        while node != NONE:
            forest.queue[end], node = node, forest.nodes[node].next
            end += 1
        forest.charge(1)
    return 0
