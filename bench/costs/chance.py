"""Randomized matchers. Under `--bipartite`, the even vertices arrive in rising order."""

import random

from costs.dynamic import Graph, Pair

ONLINE = "fuzz --static --bipartite --in-expectation"


class RandomEdgeFirst(Graph):
    """Randomized greedy. No ratio below 2 holds for it."""

    true = "fuzz --static --maximal --in-expectation --ratio 2"
    false = "fuzz --static --maximal --in-expectation --ratio 1.8"

    def matching(self) -> list[Pair]:
        edges = [(u, v) for u, at in self.neighbours.items() for v in at if u < v]
        random.shuffle(edges)
        mate = self.mate = {}
        for u, v in edges:
            if u not in mate and v not in mate:
                mate[u], mate[v] = v, u
        return super().matching()


class Ranking(Graph):
    """One random order of the columns serves all rows: e/(e−1), which is 1.582."""

    true, false = f"{ONLINE} --ratio 1.582", f"{ONLINE} --ratio 1.5"

    def matching(self) -> list[Pair]:
        self.mate, self.ranks = {}, {v: random.random() for v in self.neighbours}
        for row in sorted(v for v in self.neighbours if v % 2 == 0):
            if free := [v for v in self.neighbours[row] if v not in self.mate]:
                column = self.choose(free)
                self.mate[row], self.mate[column] = column, row
        return super().matching()

    def choose(self, free: list[int]) -> int:
        return min(free, key=self.ranks.__getitem__)


class RandomNeighbour(Ranking):
    """Fresh coins for each row look as good, and are not."""

    true, false = f"{ONLINE} --seeded --ratio 2", f"{ONLINE} --seeded --ratio 1.582"
    as_program = True

    def choose(self, free: list[int]) -> int:
        return random.choice(free)


TARGETS = (RandomEdgeFirst, Ranking, RandomNeighbour)
