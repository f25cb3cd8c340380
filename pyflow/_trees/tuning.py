"""Every number and switch that steers the cut tree. None changes a cut value.

docs/cut-tree.md explains the mechanisms, and ``python -m bench switches`` measures their worth.
Work is in arcs scanned, and a volume is nodes plus their arcs.
"""

from __future__ import annotations

from typing import NamedTuple


class Tuning(NamedTuple):
    """A switch has the name of the count in `CutTree.stats` that shows its mechanism ran."""

    series_reduction: bool = True
    layout: bool = True
    cluster_bounds: bool = True
    piece_sinks: bool = True
    widest_leads: bool = True
    short_paths: bool = True
    search_trees: bool = True
    wide_arcs_first: bool = True
    subtree_rescue: bool = True
    pseudoflow: bool = True
    kept_flows: bool = True
    margin_test: bool = True
    leaps: bool = True
    stops: bool = True

    #: Fewer nodes stay in the cache, and need no layout. A ball of this size fits the nearest one.
    least_nodes_to_lay_out: int = 16_384
    ball_size: int = 256
    #: The balls of so many nodes show whether a layout gains: it does if, of each block of nodes
    #: that shares a few cache lines, they use fewer than so many.
    layout_sample: int = 2048
    nodes_per_block: int = 16
    least_fill_of_blocks: int = 3

    #: A cluster joins its heaviest neighbour if that takes this share of all that leaves it. Less
    #: is the mark of an expander, in which further rounds would find nothing. In a dense graph
    #: every cluster has many neighbours, so the share is at most so many in the mean degree.
    partner_share: int = 10

    #: A longer list is a hub's, which a small search must not read through.
    long_list: int = 128
    #: A short path may read so many mean degrees of a list, or no node of a dense graph has one.
    mean_degrees_to_look: int = 2

    #: Routing by levels is slow to prove a cut. It ends at a path length from this one up that
    #: finds no flow, or after so much work in vain for each of the source's arcs, plus so much.
    last_fruitless_length: int = 4
    patience_per_arc: int = 16
    patience: int = 64
    #: A path with less than this share of what the mean open arc lacks counts as no flow.
    worthwhile_share: int = 8

    #: Until a part has so many pivots, its root is the likely sink, and a tree grows from it too.
    few_pivots: int = 8
    #: An arc is wide if so many like it carry what is wanted, or the widest arc at hand. Fewer
    #: would scan the trees' rims more often, and more would take more paths.
    n_wide_paths: int = 64
    wide_share: int = 8
    #: The trees hand over after this work, plus so much for each arc that they have met: about
    #: what the pseudoflow takes for as much. Solids like less, and pictures more.
    search_work: int = 30_000
    search_work_per_volume: int = 4

    #: A region is so many times the last, and the ball whose sinks might just take all. A region
    #: that is too small costs ten times as much for its size as one that suffices.
    region_growth: int = 2
    #: If the sinks never might, as when most of the excess is trapped: times the ball to the first.
    growth_past_sinks: int = 4
    #: A hub's thin arcs mislead distance labels, so a region must be so many times its list.
    hub_share: int = 128
    #: Passes over a region before its labels are made exact again. It grows with each round.
    passes_a_round: int = 8

    #: The i-th flow of a part is dear above this work, plus so many times 1/i of the part. The
    #: flows of ordinary graphs stay far below that.
    least_dear_work: int = 500
    dear_shares: int = 128
    #: A kept flow rules out the short paths, so it is only for flows that go a long way.
    least_dear_length: int = 64
    #: With less work for each arc of its side, it is the side that costs, and not the way round.
    work_per_listed: int = 256
    #: A flow is kept once dear ones in a row have cost more than copying the rooms does.
    dear_passes_to_keep: int = 3

    #: Cuts creep along a chain when the root changes, or after so many pieces that each are mostly
    #: the last, and of this volume. Fewer occur by chance.
    creeping_nests: int = 3
    creeping_volume: int = 64
    #: A leap goes over so many times the last piece, so that a chain takes few of them.
    leap_factor: int = 3
    #: A part stops once its cuts have listed half its volume again, and at least so much, which is
    #: about what further levels cost. Its pieces must hold this share of it, so that it shrinks.
    least_relisted_to_stop: int = 20_000
    swallowed_share_to_stop: int = 4
    #: A stop also forgets the sinks, so it must save so much for each.
    relisted_per_pivot: int = 1000

    #: With fewer arcs, or edges in a step of building, a thread costs more to start than it saves.
    arcs_per_thread: int = 15_000
    edges_per_share: int = 60_000
    #: Each share of such a step has a few numbers a node, so there are few.
    most_shares: int = 4
    #: The strengths of so many nodes split the ranking into shares that are nearly even.
    ranking_sample: int = 256
    #: Of the top level's size. So many threads take about twice the memory of one.
    workspaces: int = 3
    #: Threads share a part that would be more than this fraction of one's work.
    parts_each: int = 2
    #: A batch is long beside the wait for the lock, and short beside a level.
    work_per_batch: int = 10_000
    #: These bound the memory of the cuts that wait to be committed.
    batches_per_thread: int = 16
    members_per_batch: int = 16_384
    #: Other threads' flows lack a batch's nodes as sinks, so it is small beside those there are.
    pivots_per_cut_ahead: int = 32


SWITCHES = tuple(name for name, value in Tuning._field_defaults.items() if value is True)
TUNING = Tuning()
