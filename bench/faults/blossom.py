"""A maximum matching in a general graph, kept by Edmonds' search after each update."""

from collections.abc import Iterable

from faults.graph import Matcher, Pair


class Blossom(Matcher):
    claim = "--ratio 1"

    def inserted(self, u: int, v: int) -> None:
        free = [end for end in (u, v) if end not in self.mate]
        self.augment_any(free or self.free_vertices())

    def deleted(self, u: int, v: int, was_matched: bool) -> None:
        if was_matched:
            self.augment_any([u, v])

    def free_vertices(self) -> list[int]:
        return [u for u, at in self.neighbours.items() if at and u not in self.mate]

    def augment_any(self, roots: Iterable[int]) -> None:
        # No augmenting path enters the tree of a failed search.
        self.dead: set[int] = set()
        any(self.augment(root) for root in roots)

    def augment_all(self) -> None:
        self.dead = set()
        for root in self.free_vertices():
            if root not in self.mate:
                self.augment(root)

    def augment(self, root: int) -> bool:
        self.parent: dict[int, int] = {}
        self.base: dict[int, int] = {}
        self.outer = {root}
        self.queue = [root]
        for u in self.queue:
            for v in self.scan(u):
                if v in self.dead or self.mate.get(u) == v:
                    continue
                if v in self.outer:
                    if self.base_of(u) != self.base_of(v):
                        self.contract(u, v)
                elif v not in self.parent:
                    self.parent[v] = u
                    if v not in self.mate:
                        return self.flip(v)
                    self.reach(self.mate[v])
        self.dead.update(self.outer, self.parent)
        return False

    def scan(self, u: int) -> Iterable[int]:
        return self.neighbours[u]

    def reach(self, u: int) -> None:
        if u not in self.outer:
            self.outer.add(u)
            self.queue.append(u)

    def base_of(self, u: int) -> int:
        while u in self.base:
            u = self.base[u]
        return u

    def bases_above(self, u: int) -> list[int]:
        bases = [self.base_of(u)]
        while bases[-1] in self.mate:
            bases.append(self.base_of(self.parent[self.mate[bases[-1]]]))
        return bases

    def contract(self, u: int, v: int) -> None:
        above = set(self.bases_above(u))
        top = next(base for base in self.bases_above(v) if base in above)
        members = self.turn_back(u, v, top) + self.turn_back(v, u, top)
        for base in {self.base_of(member) for member in members} - {top}:
            self.base[base] = top

    def turn_back(self, u: int, child: int, top: int) -> list[int]:
        members: list[int] = []
        while self.base_of(u) != top:
            self.parent[u], child = child, self.mate[u]
            members += u, child
            self.reach(child)
            u = self.parent[child]
        return members

    def flip(self, end: int) -> bool:
        for u, v in self.path_from(end):
            self.match(u, v)
        return True

    def path_from(self, end: int) -> list[Pair]:
        path = [(end, self.parent[end])]
        while path[-1][1] in self.mate:
            end = self.mate[path[-1][1]]
            path.append((end, self.parent[end]))
        return path


class NoBlossoms(Blossom):
    """The search for bipartite graphs runs on general ones."""

    def contract(self, u: int, v: int) -> None:
        pass


class NoNestedBlossoms(Blossom):
    """A cycle through a blossom is not contracted."""

    def contract(self, u: int, v: int) -> None:
        above_u, above_v = set(self.bases_above(u)), set(self.bases_above(v))
        if (above_u ^ above_v).isdisjoint(self.base.values()):
            super().contract(u, v)


class HalfABlossomScanned(Blossom):
    """The inner vertices on one side of a blossom never reach the queue."""

    def contract(self, u: int, v: int) -> None:
        queued = len(self.queue)
        super().contract(u, v)
        self.queue[queued:] = self.queue[queued : (queued + len(self.queue) + 1) // 2]


class MatchedEndsIgnored(Blossom):
    """A new edge between two matched vertices starts no search."""

    def inserted(self, u: int, v: int) -> None:
        self.augment_any(end for end in (u, v) if end not in self.mate)


class PathBufferOf32(Blossom):
    """An augmenting path of more than 32 pairs is dropped."""

    def flip(self, end: int) -> bool:
        return len(self.path_from(end)) <= 32 and super().flip(end)


class StampWrapsAt256(Blossom):
    """Visits are stamped with a byte, so 256 searches later a vertex seems visited."""

    def __init__(self) -> None:
        super().__init__()
        self.clock = 0
        self.stamp: dict[int, int] = {}

    def augment(self, root: int) -> bool:
        self.clock = (self.clock + 1) % 256
        return super().augment(root)

    def scan(self, u: int) -> Iterable[int]:
        if self.stamp.get(u) == self.clock:
            return ()
        self.stamp[u] = self.clock
        return self.neighbours[u]


class BaseLoopsForever(Blossom):
    """A blossom's base is made its own parent, so the next search for it never ends."""

    def contract(self, u: int, v: int) -> None:
        super().contract(u, v)
        self.base[self.base_of(u)] = self.base_of(u)


CORRECT = (Blossom,)
FAULTS = (
    NoBlossoms,
    NoNestedBlossoms,
    HalfABlossomScanned,
    MatchedEndsIgnored,
    PathBufferOf32,
    StampWrapsAt256,
    BaseLoopsForever,
)
