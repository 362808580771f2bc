"""Bipartite matchings with no augmenting path of k pairs or fewer, which is ratio 1 + 1/k."""

from faults.graph import Matcher, Pair


class BoundedSearch(Matcher):
    claim = "--bipartite --ratio 5/4"
    depth = 4

    def matching(self) -> list[Pair]:
        while self.augment_shortest():
            pass
        return super().matching()

    def augment_shortest(self) -> bool:
        """One breadth-first search from all free left vertices, which augments once a tree."""
        layer = [u for u, at in self.neighbours.items() if at and u % 2 == 0 and u not in self.mate]
        root = {u: u for u in layer}
        parent: dict[int, int] = {}
        spent: set[int] = set()
        for _ in range(self.depth):
            following = []
            for u in layer:
                for v in self.neighbours[u]:
                    if v in parent or root[u] in spent:
                        continue
                    parent[v] = u
                    if v in self.mate:
                        root[self.mate[v]] = root[u]
                        following.append(self.mate[v])
                    else:
                        spent.add(root[u])
                        self.flip(v, parent)
            if spent or not following:
                break
            layer = following
        return bool(spent)

    def flip(self, v: int | None, parent: dict[int, int]) -> None:
        while v is not None:
            u, following = parent[v], self.mate.get(parent[v])
            self.match(u, v)
            v = following


class DeepSearch(BoundedSearch):
    claim = "--bipartite --ratio 1.1"
    depth = 10


class StaticSearch(BoundedSearch):
    claim = "--bipartite --static --ratio 7/6"
    depth = 6


class DepthThreeForFour(BoundedSearch):
    """The search depth is one too short, at ratio 5/4."""

    depth = 3


class DepthNineForTen(DeepSearch):
    """The search depth is one too short, at ratio 1.1."""

    depth = 9


class StaticDepthFiveForSix(StaticSearch):
    """A static solver's search depth is one too short, at ratio 7/6."""

    depth = 5


class RecursiveKuhn(Matcher):
    """Kuhn's recursive search overflows a stack of 256 frames on a long path."""

    claim = "--bipartite --static --ratio 1"

    def matching(self) -> list[Pair]:
        for u in sorted(self.neighbours):
            if u % 2 == 0 and u not in self.mate:
                self.augment(u, set(), frames_left=256)
        return super().matching()

    def augment(self, u: int, seen: set[int], frames_left: int) -> bool:
        if not frames_left:
            raise RecursionError("stack overflow")
        for v in self.neighbours[u]:
            if v not in seen:
                seen.add(v)
                if v not in self.mate or self.augment(self.mate[v], seen, frames_left - 1):
                    self.match(u, v)
                    return True
        return False


CORRECT = (BoundedSearch, DeepSearch, StaticSearch)
FAULTS = (DepthThreeForFour, DepthNineForTen, StaticDepthFiveForSix, RecursiveKuhn)
