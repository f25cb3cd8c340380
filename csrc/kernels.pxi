# Everything that is compiled once for each integer width.

include "numbers.pxi"
include "heap.pxi"

include "network.pxi"
include "residual.pxi"
include "settle.pxi"
include "reach.pxi"
include "dinitz.pxi"
include "augmenting_paths.pxi"
include "workspace.pxi"

include "partial_tree.pxi"
include "gusfield.pxi"
include "series_reduction.pxi"
include "ranked_network.pxi"
include "certified_flow.pxi"
include "short_routes.pxi"
include "search_trees.pxi"
include "star.pxi"
include "cut_finder.pxi"
include "star_builder.pxi"
include "pieces.pxi"
