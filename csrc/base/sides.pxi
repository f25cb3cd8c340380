# The two sides of a flow.

cdef enum:
    # Directions, which also name the two sides: a search from the sources runs FORWARD.
    FORWARD = 0
    BACKWARD = 1
    # Roles. A terminal's role is 1 + the direction in which searches leave it.
    INNER = 0
    SOURCE = 1
    SINK = 2
    # In a search tree, in place of the arc between a node and its parent.
    ROOT = -1
    ORPHAN = -2
