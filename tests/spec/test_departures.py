"""The evidence for docs/departures.md, in its order."""

import math
from fractions import Fraction

from matchcheck_spec import bounds, enclosures, lemmas
from matchcheck_spec.constants import (
    DEFAULT_ALPHA,
    gaps_constants,
    gaps_ratio,
    lazy_constants,
    levels_constants,
)
from matchcheck_spec.core import core_subgraph
from matchcheck_spec.covers import LazyCover
from matchcheck_spec.lazy import LazyMatching
from matchcheck_spec.lemmas import is_cover
from matchcheck_spec.levels import Gaps, Offsets
from matchcheck_spec.rounds import RoundMatching
from matchcheck_spec.schemes import GapsMatching, lazy_levels
from spec.harness import exact_solver, optimum

TENTH, HALF = Fraction(1, 10), Fraction(1, 2)


def test_three_plus_eps_has_a_floor():
    def floor(alpha):
        share = bounds.limit_rounding_share(alpha, enclosures.log(alpha).low)
        return bounds.level_charge(alpha) / share

    assert min((Fraction(n, 1000) for n in range(5600, 5800)), key=floor) == DEFAULT_ALPHA
    assert round(floor(DEFAULT_ALPHA), 5) == Fraction("3.00898")
    assert levels_constants(Fraction("0.008")) is None


def test_copies_are_whole_numbers():
    assert round(math.log(DEFAULT_ALPHA) / math.log(1.1), 2) == 18.27
    assert [levels_constants(eps).copies for eps in (HALF, TENTH)] == [18, 89]
    # The share is attained by a weight just below a boundary.
    outcome = lemmas.rounding(Offsets(DEFAULT_ALPHA, 18), {(0, 1): DEFAULT_ALPHA - TENTH**20})
    assert 0 < outcome.slack < TENTH**19


def test_the_gap_scheme_needs_42_copies_and_not_160():
    assert bounds.gaps_ratio(Fraction(1, 160)) == 1 + TENTH
    assert gaps_constants(TENTH).copies == 42
    assert gaps_ratio(41, Fraction(1, 41)) > 1 + TENTH
    assert [Gaps(42).level(weight, 0) for weight in (42, 42 * 10**66, 42**42)] == [0, 0, None]


def test_only_levels_with_an_edge_exist():
    algorithm = GapsMatching(lazy_levels(exact_solver), gaps_constants(TENTH))
    algorithm.insert(0, 1, 42)
    algorithm.insert(2, 3, 42**421)
    assert algorithm.levels[0].keys() == {0, 10}
    assert algorithm.levels[0][0].heaviest == 42
    algorithm.delete(0, 1)
    assert algorithm.levels[0].keys() == {10}


def test_levels_can_be_negative_for_the_weight_one():
    assert Offsets(DEFAULT_ALPHA, 18).level(1, 1) == -1
    assert Gaps(3).level(1, 1) == -1


def test_a_boundary_weight_is_placed_exactly():
    assert math.floor(math.log(1000) / math.log(10)) == 2
    assert Gaps(10).bucket(1000) == Offsets(Fraction(10), 1).level(1000, 0) == 3


def stale_ratio(fraction):
    """An exact matching of 8 paths of two edges loses an edge at each update of its window."""
    graph = {(hub, hub + end): 1 for hub in range(0, 24, 3) for end in (1, 2)}
    matching = exact_solver(graph)
    for e in sorted(matching)[: int(bounds.window(fraction, Fraction(8), Fraction(1)))]:
        del graph[e]
    return optimum(graph) / len(matching & graph.keys())


def test_stability_is_loose_below_a_half_and_false_above():
    quarter = Fraction(1, 4)
    assert stale_ratio(quarter) == bounds.tight_stable_ratio(0, quarter)
    assert stale_ratio(quarter) < bounds.stable_ratio(0, quarter)
    assert stale_ratio(3 * quarter) == 4 > bounds.stable_ratio(0, 3 * quarter)


def test_a_window_is_measured_in_weight():
    constants, size, heaviest = lazy_constants(TENTH), 400, 100
    assert constants.window(size, heaviest) == 1
    assert constants.window(size * heaviest, heaviest) == 10


def test_the_last_proof_needs_an_eighth_or_the_tight_bound():
    window = 3 * TENTH / 8
    assert bounds.stable_ratio(TENTH / 4, window) == 1 + 5 * TENTH / 4
    assert bounds.stable_ratio(TENTH / 8, window) == 1 + TENTH
    assert bounds.tight_stable_ratio(TENTH / 4, window) < 1 + TENTH


def test_the_cover_grows_by_two_for_an_insertion_and_needs_them():
    graph, cover = {(2 * n, 2 * n + 1): 1 for n in range(8)}, LazyCover()
    cover.update(graph, set(range(16)))
    graph[16, 17] = 1
    assert not is_cover(graph, cover.vertices)
    cover.update(graph, {16, 17})
    assert is_cover(graph, cover.vertices)
    assert len(cover.vertices) == 18 <= bounds.COVER_RATIO * optimum(graph)


def test_the_core_needs_the_heaviest_edges_and_not_the_first():
    star = {(0, leaf): leaf for leaf in range(1, 5)}
    first = {e: star[e] for e in core_subgraph(dict.fromkeys(star, 1), {0}, 2)}
    assert optimum(first) < optimum(core_subgraph(star, {0}, 2)) == optimum(star)


def test_a_short_round_runs_whole():
    algorithm = RoundMatching(exact_solver, lazy_constants(HALF, worst_case=True))
    for size in range(1, 33):
        algorithm.insert(2 * size, 2 * size + 1)
        assert (algorithm.round, algorithm.weight) == (None, size)
    algorithm.insert(0, 1)
    assert algorithm.round
    assert algorithm.window() == 2


class Forks:
    """Paths of a light and a heavy edge, and a solver that changes from all of one to the other."""

    PATHS, LIGHT, HEAVY = 200, 100, 101

    def __init__(self, kind):
        self.preferred = self.LIGHT
        self.algorithm = kind(self.solve, lazy_constants(HALF, worst_case=True))
        for end, weight in ((1, self.LIGHT), (2, self.HEAVY)):
            for hub in range(0, 3 * self.PATHS, 3):
                self.algorithm.insert(hub, hub + end, weight)
        self.preferred = self.HEAVY

    def solve(self, graph, eps):
        return {e for e, weight in graph.items() if weight == self.preferred}

    def idle(self):
        """An update that changes no optimum. Returns by how many edges the matching changed."""
        before, spare = self.algorithm.matching(), (0, 3 * self.PATHS)
        (self.algorithm.delete if spare in self.algorithm.graph else self.algorithm.insert)(*spare)
        return len(before ^ self.algorithm.matching())


def test_a_rebuild_replaces_everything_at_once_and_a_round_gradually():
    at_once, gradual = Forks(LazyMatching), Forks(RoundMatching)
    assert max(at_once.idle() for _ in range(40)) == 2 * Forks.PATHS
    changes = [gradual.idle() for _ in range(40)]
    assert sum(changes) == 2 * Forks.PATHS
    assert max(changes) <= 2 * math.ceil(2 * Forks.PATHS / gradual.algorithm.window())


def test_an_edge_that_comes_back_during_a_round_is_a_new_edge():
    forks = Forks(RoundMatching)
    algorithm = forks.algorithm
    while not (algorithm.round and algorithm.round.plan):
        forks.idle()
    hub, end = list(algorithm.round.plan)[-1]
    algorithm.insert(hub, end, 1)
    while algorithm.round:
        forks.idle()
    assert algorithm.weight == (Forks.PATHS - 1) * Forks.HEAVY + Forks.LIGHT
