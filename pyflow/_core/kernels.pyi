"""The interface of ``csrc/kernels.pxi``, which each width's module (``int32``, ...) has.

This module exists for type checkers only.
"""

from collections.abc import Callable
from typing import Protocol, TypeAlias

from .._types import Array, Indices

#: Arcs, and for each a row of limbs.
ArcFlow: TypeAlias = tuple[Indices, Array]
Counts: TypeAlias = dict[str, int]

class Edges:
    def __init__(
        self,
        n_nodes: int,
        tails: Indices,
        heads: Indices,
        digits: Array | None,
        shifts: Array | None,
        directed: bool,
    ) -> None: ...

class Network:
    n_arcs: int
    def __init__(self, edges: Edges) -> None: ...
    def asymmetric_edge(self) -> int | None: ...

class Workspace:
    on_poll: Callable[[], None] | None
    def __init__(self, network: Network) -> None: ...
    def release_callbacks(self) -> None: ...
    def max_flow(
        self, method: str, sources: list[int], sinks: list[int]
    ) -> tuple[int, ArcFlow, Counts]: ...
    def max_flow_values(self, method: str, pairs: Indices, values: Array) -> Counts: ...
    def settle(self, flow: ArcFlow, sources: list[int], sinks: list[int]) -> ArcFlow: ...
    def cut_side(
        self, flow: ArcFlow, sources: list[int], sinks: list[int], side: int
    ) -> Indices: ...
    def arc_ends(self, arcs: Indices) -> Indices: ...
    def edge_flows(self, flow: ArcFlow) -> Array: ...
    def infinite_path(
        self, sources: list[int], sinks: list[int], infinity: int
    ) -> list[int] | None: ...

class Gusfield:
    n_finished: int
    def __init__(self, workspace: Workspace, method: str) -> None: ...
    def run(self) -> tuple[Indices, Array]: ...

class SeriesReduction:
    def __init__(self, edges: Edges) -> None: ...

class RankedNetwork:
    n_nodes: int
    n_terminals: int
    n_arcs: int

class TopNetwork(RankedNetwork):
    def __init__(self, reduced: SeriesReduction) -> None: ...

class Star:
    def __init__(self, network: RankedNetwork) -> None: ...

class StarBuilder:
    def __init__(self, star: Star, n_threads: int) -> None: ...
    def progress(self) -> tuple[int, int, int]: ...
    def run(self, on_poll: Callable[[], None]) -> int: ...

class Pieces(RankedNetwork):
    def __init__(self, star: Star) -> None: ...

class Forest:
    def __init__(self, star: Star) -> None: ...
    def graft(self, pieces: Forest) -> None: ...
    def export(self, reduced: SeriesReduction) -> tuple[Indices, Array]: ...

class Module(Protocol):
    Edges: type[Edges]
    Network: type[Network]
    Workspace: type[Workspace]
    Gusfield: type[Gusfield]
    SeriesReduction: type[SeriesReduction]
    TopNetwork: type[TopNetwork]
    Star: type[Star]
    StarBuilder: type[StarBuilder]
    Pieces: type[Pieces]
    Forest: type[Forest]
    def set_first_timestamp(self, timestamp: int) -> None: ...
    def set_repairs_per_arc(self, count: int) -> None: ...
