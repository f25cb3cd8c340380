# What Python sets and reads. pyflow/_trees/tuning.py gives each field's value and its reason.

cdef struct Tuning:
    bint cluster_bounds, widest_leads, short_paths, search_trees
    bint wide_arcs_first, subtree_rescue, pseudoflow, piece_sinks, kept_flows, margin_test
    bint leaps, stops
    int64_t ball_size, layout_sample, nodes_per_block, least_fill_of_blocks
    int64_t partner_share, long_list, mean_degrees_to_look
    int64_t last_fruitless_length, patience_per_arc, patience, worthwhile_share
    int64_t few_pivots, n_wide_paths, wide_share, search_work, search_work_per_volume
    int64_t region_growth, growth_past_sinks, hub_share, passes_a_round
    int64_t dear_shares, least_dear_work, least_dear_length, work_per_listed, dear_passes_to_keep
    int64_t creeping_nests, creeping_volume, leap_factor
    int64_t least_relisted_to_stop, swallowed_share_to_stop, relisted_per_pivot
    int64_t parts_each, work_per_batch, batches_per_thread, members_per_batch
    int64_t pivots_per_cut_ahead, ranking_sample

cdef struct Counts:
    int64_t flows, widest_leads, short_paths, search_trees, wide_arcs_first
    int64_t subtree_rescue, pseudoflow, piece_sinks, kept_flows, margin_test, leaps
    int64_t refinements, second_flows, cuts_in_commits
