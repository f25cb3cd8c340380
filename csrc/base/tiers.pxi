# The records of base/pseudoflow_forest.pxi.

cdef struct Member:
    arc_t cursor
    arc_t to_parent
    node_t parent  # NONE for a root.
    node_t first_child
    node_t next  # Among its parent's children; for a root with an excess, among those of its tier.
    node_t previous

cdef struct Tier:  # The nodes of one distance label.
    node_t size
    node_t first_root, last_root
