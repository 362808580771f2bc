"""Static solvers."""

from costs.dynamic import Graph, Pair


class OnePathAtATime(Graph):
    """A search from each row, which forgets what the last one saw."""

    true = "cost --bipartite --ratio 1 --each-solve n*m"
    false = "cost --bipartite --ratio 1 --each-solve m"

    def matching(self) -> list[Pair]:
        self.mate = {}
        for row in sorted(v for v in self.neighbours if v % 2 == 0):
            self.augment(row)
        return super().matching()

    def augment(self, root: int) -> None:
        mate, rows = self.mate, [root]
        came_from: dict[int, int] = {}
        for row in rows:
            for column in self.neighbours[row]:
                if column not in came_from:
                    came_from[column] = row
                    if column not in mate:
                        self.flip(came_from, column)
                        return
                    rows.append(mate[column])


class GreedyByDegree(Graph):
    """It looks through all free vertices for the next one to match."""

    true = "cost --maximal --each-solve n^2+m"
    false = "cost --maximal --each-solve m*log(m)"

    def matching(self) -> list[Pair]:
        self.mate = {}
        degrees = {v: len(edges) for v, edges in self.neighbours.items()}
        while degrees:
            u = min(degrees, key=degrees.__getitem__)
            del degrees[u]
            self.settle(u)
        return super().matching()


TARGETS = (OnePathAtATime, GreedyByDegree)
