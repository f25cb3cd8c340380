"""A maximum flow that follows changes to its network."""

from ._dynamic_flow import DynamicFlow

__all__ = ["DynamicFlow"]
