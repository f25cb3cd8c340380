"""Many pairs on one graph."""

from ._values import max_flow_values

__all__ = ["max_flow_values"]
