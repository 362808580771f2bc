"""A file that has been read to its end and found sound."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import chain, repeat

from matchcheck.reading.collector import Batch, Collector
from matchcheck.reading.numbering import LEFT, RIGHT, Numbering
from matchcheck.reading.text import Text
from matchcheck_fuzz.streams.stream import Update


class Source:
    """Clean updates on the ids 0..vertices-1. They lie on disk and can be iterated again."""

    def __init__(self, text: Text, collector: Collector, numbering: Numbering) -> None:
        collector.flush()
        self.label = text.label
        self.vertices = numbering.vertices
        self.weighted = collector.weighted
        self.edges = collector.edges  # after the last update
        self.skipped = {
            "repeated_insertions": collector.repeated,
            "self_loops": collector.self_loops,
            "absent_deletions": collector.absent,
        }
        if any(self.skipped.values()):
            text.note(None, _skipped_notice(collector))
        if not collector.updates:
            text.note(None, "there are no edges")
        self.notices = tuple(text.notices)  # what was skipped or assumed, for the user to see
        self._numbering = numbering
        self._batches = collector.batches
        self._length = collector.updates
        self._batch_starts = collector.batch_starts
        self._graphs = collector.graphs()
        self._seeds = collector.seeds
        self._loaded: tuple[int, Batch] = -1, ([], [], [], None)

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Update]:
        return self.updates_at(range(self._length))

    def graphs(self) -> Sequence[range]:
        return self._graphs

    def seed_of(self, positions: range) -> int | None:
        return self._seeds.get(positions.start)

    def updates_at(self, positions: range) -> Iterator[Update]:
        starts = self._batch_starts
        indices = range(
            bisect_right(starts, positions.start) - 1, bisect_left(starts, positions.stop)
        )
        return chain.from_iterable(self._part(index, positions) for index in indices if positions)

    def batches(self) -> Iterator[Batch]:
        """The updates as columns, some thousands at a time."""
        return map(self._batch, range(len(self._batches)))

    def _part(self, index: int, positions: range) -> Iterator[Update]:
        operations, us, vs, weights = self._batch(index)
        start = self._batch_starts[index]
        cut = slice(max(0, positions.start - start), positions.stop - start)
        return zip(
            operations[cut], us[cut], vs[cut], weights[cut] if weights else repeat(1), strict=False
        )

    def _batch(self, index: int) -> Batch:
        if self._loaded[0] != index:  # many short graphs share one batch
            operations, us, vs, weights = self._batches[index]
            if (ids := self._numbering.ids) is not None:
                us, vs = [ids[u] for u in us], [ids[v] for v in vs]
            self._loaded = index, (operations, us, vs, weights)
        return self._loaded[1]

    def name(self, vertex: int) -> str:
        """The file's name for the vertex; in a two-sided graph, after "left:" or "right:"."""
        names = self._numbering.names
        return names[vertex] if names is not None and 0 <= vertex < len(names) else str(vertex)

    def edge_names(self, u: int, v: int) -> tuple[str, str]:
        """The ends as the file writes them; in a two-sided graph, the left one first."""
        if not self._numbering.two_sided:
            return self.name(u), self.name(v)
        left, right = sorted((self.name(u), self.name(v)))
        return left.removeprefix(LEFT), right.removeprefix(RIGHT)


def _skipped_notice(collector: Collector) -> str:
    counts = (
        (collector.repeated, "repeated insertion", "repeated insertions"),
        (collector.self_loops, "self-loop", "self-loops"),
        (collector.absent, "deletion of an absent edge", "deletions of absent edges"),
    )
    return "skipped " + ", ".join(
        f"{n:,} {one if n == 1 else many}" for n, one, many in counts if n
    )
