"""A dynamic matcher that claims ratio 1.5, and is wrong.

A maximal matching with no augmenting path of three edges is within 1.5 of the optimum. This class
looks for such a path whenever a vertex is free, but gives up too early in a triangle.

    matchcheck fuzz --target examples/faulty_matcher.py:Matcher --ratio 1.5
"""

from collections import defaultdict


class Matcher:
    def __init__(self) -> None:
        self.neighbours: dict[int, set[int]] = defaultdict(set)
        self.mate: dict[int, int] = {}

    def insert(self, u: int, v: int) -> None:
        self.neighbours[u].add(v)
        self.neighbours[v].add(u)
        self.settle(u)
        self.settle(v)

    def delete(self, u: int, v: int) -> None:
        self.neighbours[u].remove(v)
        self.neighbours[v].remove(u)
        if self.mate.get(u) == v:
            del self.mate[u], self.mate[v]
            self.settle(u)
            self.settle(v)

    def matching(self) -> dict[int, int]:
        return self.mate

    def settle(self, u: int) -> None:
        """Match u if it is free: to a free neighbour, or along a path u - v = w - x."""
        if u in self.mate:
            return
        if (v := self.free_neighbour(u)) is not None:
            self.match(u, v)
            return
        for v in self.neighbours[u]:
            w = self.mate[v]
            x = self.free_neighbour(w)
            if x is not None and x != u:  # the fault: if x is u, w may have another free neighbour
                self.match(u, v)
                self.match(w, x)
                return

    def free_neighbour(self, u: int) -> int | None:
        return next((v for v in self.neighbours[u] if v not in self.mate), None)

    def match(self, u: int, v: int) -> None:
        self.mate[u], self.mate[v] = v, u
