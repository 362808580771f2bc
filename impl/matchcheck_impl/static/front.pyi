from collections.abc import Hashable, Mapping
from typing import Any, Generic, TypeVar

from matchcheck_impl.static.solution import Solution

_V = TypeVar("_V", bound=Hashable)

class StaticGraph(Generic[_V]):
    def __init__(
        self, adjacency: Mapping[_V, Mapping[_V, Any]], weighted: bool, key: Hashable = None
    ) -> None: ...
    @staticmethod
    def from_columns(
        us: Any, vs: Any, weights: Any, repeats_must_agree: bool
    ) -> StaticGraph[Any]: ...
    def start_from(
        self, mates: Mapping[_V, _V], adjacency: Mapping[_V, Mapping[_V, Any]]
    ) -> None: ...
    def solve(self, eps: float, shortcut: bool = True) -> None: ...
    def pairs(self) -> list[tuple[_V, _V]]: ...
    def solution(self) -> Solution[_V]: ...
