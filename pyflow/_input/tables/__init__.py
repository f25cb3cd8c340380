"""The one interpreter of tables: which columns are ends, capacities and direction.

Files, frames, record arrays and edge attributes are all judged here. Where the evidence leaves a
doubt, the caller gets an error or an `InputWarning` that names the option that settles it.
"""

from .capacity import check_complete, choose_attribute, choose_capacity
from .choices import NO_COLUMN, USUAL_COST, Choices
from .direction import direction_column, with_stated_direction
from .edges import UNSTATED, Direction, Edges, Opposites, settle, with_both_ways
from .ends import choose_ends
from .names import named_capacities, named_ends
from .table import N_FIRST, N_SPREAD, Table, is_number

__all__ = [
    "NO_COLUMN",
    "N_FIRST",
    "N_SPREAD",
    "UNSTATED",
    "USUAL_COST",
    "Choices",
    "Direction",
    "Edges",
    "Opposites",
    "Table",
    "check_complete",
    "choose_attribute",
    "choose_capacity",
    "choose_ends",
    "direction_column",
    "is_number",
    "named_capacities",
    "named_ends",
    "settle",
    "with_both_ways",
    "with_stated_direction",
]
