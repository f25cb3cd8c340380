"""Minimum-cost flows: `min_cost_flow`, `transport`, and their results."""

from .cost_flow import CostFlow, graph_of_flow
from .min_cost_flow import min_cost_flow
from .plan import COST_METHODS
from .transport import Plan, transport

__all__ = ["COST_METHODS", "CostFlow", "Plan", "graph_of_flow", "min_cost_flow", "transport"]
