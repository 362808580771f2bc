"""The reference algorithms keep their guarantees, and each broken variant is caught."""

from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from matchcheck_spec import lemmas
from matchcheck_spec.constants import (
    DEFAULT_ALPHA,
    gaps_constants,
    lazy_constants,
    levels_constants,
)
from matchcheck_spec.covers import ThreeHalvesCover
from matchcheck_spec.graphs import weight_of
from matchcheck_spec.lazy import CertifiedMatching, LazyMatching
from matchcheck_spec.rounds import CertifiedRoundMatching, RoundMatching
from matchcheck_spec.schemes import (
    GapsMatching,
    LevelsMatching,
    RandomOffsetMatching,
    lazy_class,
    lazy_levels,
)
from matchcheck_spec.switching import plan_switch, switched
from spec.harness import drive, exact_solver, optimum, random_graph, stingy_solver, unweighted

HALF = Fraction(1, 2)


class Tally(Counter):
    def hold(self, name, *data, **named):
        outcome = lemmas.LEMMAS[name].check(*data, **named)
        assert outcome.hypothesis, name
        assert outcome.conclusion, name
        self[name] += outcome.nontrivial

    def assert_exercised(self):
        assert self
        assert all(self.values()), self


def within(algorithm, ratio):
    graph = algorithm.graph
    return lemmas.approximation(graph, algorithm.matching(), optimum(graph), ratio).conclusion


@pytest.mark.parametrize("schedule", ["paper", "certified"])
@pytest.mark.parametrize("worst_case", [False, True])
@pytest.mark.parametrize("heaviest", [1, 2.5])
def test_lazy_algorithms_keep_their_ratio(schedule, worst_case, heaviest):
    random, tally = Random(1), Tally()
    algorithm = lazy_class(schedule, worst_case)(stingy_solver, lazy_constants(HALF, worst_case))
    for _ in drive(algorithm, random, 220, 400, lambda: random.choice([heaviest, heaviest, 1])):
        graph = algorithm.graph
        tally.hold("weighted_lazy_ratio", graph, algorithm.matching(), optimum(graph), 1 + HALF)
    tally.assert_exercised()
    assert algorithm.rebuilds < 300


@pytest.mark.parametrize("schedule", ["paper", "certified"])
@pytest.mark.parametrize("worst_case", [False, True])
@pytest.mark.parametrize("delay", range(4))
def test_an_edge_heavier_than_all_before_is_matched_at_once(schedule, worst_case, delay):
    algorithm = lazy_class(schedule, worst_case)(exact_solver, lazy_constants(HALF, worst_case))
    for i in range(1, 80 + delay):
        algorithm.insert(2 * i, 2 * i + 1)
    algorithm.insert(0, 1, 10**6)
    assert (0, 1) in algorithm.matching()
    algorithm.delete(0, 1)
    assert within(algorithm, 1 + HALF)


def test_stability_and_the_lazy_cover():
    tally, constants = Tally(), lazy_constants(HALF)
    algorithm, rebuilt_optimum = LazyMatching(stingy_solver, constants), 0
    for _ in drive(algorithm, Random(2), 100, 300):
        graph, cover, best = algorithm.graph, algorithm.cover, optimum(algorithm.graph)
        if algorithm.age == 0:
            rebuilt_optimum = best
        tally.hold(
            "stability",
            static_eps=constants.static_eps,
            fraction=constants.fraction,
            rebuilt_size=algorithm.rebuilt_weight,
            rebuilt_optimum=rebuilt_optimum,
            age=algorithm.age,
            size=algorithm.weight,
            optimum=best,
        )
        tally.hold("cover_stability", graph, cover.vertices, cover.renewed_size, cover.age, best)
    tally.assert_exercised()


def test_the_three_halves_matching_serves_as_a_cover():
    tally, cover = Tally(), ThreeHalvesCover()
    algorithm = LazyMatching(exact_solver, lazy_constants(HALF), cover=cover)
    for _ in drive(algorithm, Random(3), 40, 200):
        assert lemmas.is_cover(algorithm.graph, cover.vertices)
        assert within(algorithm, 1 + HALF)
        tally.hold("three_halves", algorithm.graph, cover.matched, optimum(algorithm.graph))
    tally.assert_exercised()


def test_certified_rebuilds_are_far_apart():
    tally, constants = Tally(), lazy_constants(HALF)
    algorithm = CertifiedMatching(exact_solver, constants)
    weight, upper_bound, age = 0, 0, 0
    for _ in drive(algorithm, Random(4), 100, 300):
        age += 1
        assert algorithm.upper_bound >= optimum(algorithm.graph)
        if algorithm.age == 0:
            tally.hold(
                "rebuild_spacing",
                eps=HALF,
                static_eps=constants.static_eps,
                heaviest=1,
                rebuilt_weight=weight,
                rebuilt_upper_bound=upper_bound,
                age=age,
            )
            weight, upper_bound, age = algorithm.weight, algorithm.upper_bound, 0
    tally.assert_exercised()


@pytest.mark.parametrize("rounds", [RoundMatching, CertifiedRoundMatching])
def test_rounds_are_short_and_dip_little(rounds):
    tally, constants = Tally(), lazy_constants(HALF, worst_case=True)
    algorithm = rounds(stingy_solver, constants)
    for deletion in drive(algorithm, Random(5), 200, 500):
        graph, best = algorithm.graph, optimum(algorithm.graph)
        assert algorithm.upper_bound >= best
        if algorithm.round and algorithm.age == 0:
            start_optimum, deletions = best, 0
            cover = algorithm.cover.vertices
            tally.hold("round_work", len(graph), len(cover), len(algorithm.core), best)
        elif algorithm.round:
            deletions += deletion
            tally.hold("round_length", constants.fraction, 1, start_optimum, algorithm.age)
            tally.hold("switch_dip", 1, algorithm.round.start_weight, deletions, algorithm.weight)
    assert len(tally) == 3
    tally.assert_exercised()


def test_a_switch_dips_at_most_the_heaviest_weight_and_ends_above_both():
    random, deepest = Random(6), 0
    for _ in range(300):
        cycle = [(i, i + 1) for i in range(19)] + [(0, 19)]
        graph = {e: random.randint(1, 9) for e in cycle if random.random() < 0.95}
        old, new = graph.keys() & cycle[::2], graph.keys() & cycle[1::2]
        live = old
        plan = plan_switch(graph, old, new)
        for step in range(len(plan)):
            live = switched(live, plan, Fraction(step + 1, len(plan)))
            assert lemmas.switch_dip(9, weight_of(graph, old), 0, weight_of(graph, live)).conclusion
            deepest = max(deepest, weight_of(graph, old) - weight_of(graph, live))
        assert weight_of(graph, live) >= max(weight_of(graph, old), weight_of(graph, new))
    assert deepest > 0


def test_the_levels_scheme_and_its_lemmas():
    random, tally = Random(7), Tally()
    constants = levels_constants(Fraction(1))
    algorithm = LevelsMatching(lazy_levels(stingy_solver), constants, DEFAULT_ALPHA)
    before = {}
    for _ in drive(algorithm, random, 12, 120, lambda: 10 ** random.uniform(-2, 4)):
        graph, scheme, matchings = algorithm.graph, algorithm.scheme, algorithm.level_matchings(3)
        best = {e: graph[e] for e in exact_solver(graph)}
        weights = [weight_of(graph, edges) for edges in algorithm.copy_matchings()]
        assert algorithm.weight == max(weights)
        tally.hold("levels_ratio", weights, optimum(graph), Fraction(4))
        tally.hold("level_charge", matchings, DEFAULT_ALPHA)
        tally.hold("level_optimum", graph, matchings, scheme, 3, constants.inner_eps, best)
        tally.hold("rounding", scheme, best)
        tally.hold("combining", before, matchings)
        before = matchings
    tally.assert_exercised()


def test_a_random_offset_keeps_the_ratio_on_average():
    random = Random(8)
    graph = random_graph(random, 12, 25, lambda: random.randint(1, 200))
    weights = []
    for _ in range(30):
        algorithm = RandomOffsetMatching(lazy_levels(exact_solver), HALF, DEFAULT_ALPHA, random)
        for e, weight in graph.items():
            algorithm.insert(*e, weight)
        weights.append(algorithm.weight)
    assert len(set(weights)) > 1
    assert lemmas.mean_of_copies(weights, optimum(graph), Fraction(31, 10)).conclusion


def test_the_gap_scheme_and_its_lemmas():
    random, tally = Random(9), Tally()
    algorithm = GapsMatching(lazy_levels(stingy_solver), gaps_constants(HALF))
    for _ in drive(
        algorithm, random, 10, 80, lambda: random.randint(1, 9) * 10 ** random.randrange(25)
    ):
        graph, scheme, matchings = algorithm.graph, algorithm.scheme, algorithm.level_matchings(4)
        optima = [
            optimum({e: w for e, w in graph.items() if scheme.level(w, copy) is not None})
            for copy in range(scheme.copies)
        ]
        level_optima = {n: optimum(level.graph) for n, level in algorithm.levels[4].items()}
        weights = [weight_of(graph, edges) for edges in algorithm.copy_matchings()]
        tally.hold("gaps_ratio", weights, optimum(graph), 1 + HALF)
        tally.hold("gap_charge", graph, matchings, scheme, 4)
        tally.hold("gap_optimum", graph, matchings, scheme, 4, level_optima, optima[4])
        tally.hold("good_copy", optima, optimum(graph))
    tally.assert_exercised()


class LongWindow(LazyMatching):
    def window(self):
        return 6 * super().window()


class NarrowCore(LazyMatching):
    def core_width(self):
        return 1


class DeafCover(LazyMatching):
    def cover_on_insertion(self, e):
        return set()


@pytest.mark.parametrize("broken", [LongWindow, NarrowCore, DeafCover])
def test_each_broken_variant_loses_the_guarantee(broken):
    def survives(kind):
        algorithm = kind(exact_solver, lazy_constants(Fraction(1, 100)))
        return all(
            within(algorithm, Fraction(101, 100)) for _ in drive(algorithm, Random(10), 14, 200)
        )

    assert survives(LazyMatching)
    assert not survives(broken)


@pytest.mark.parametrize(
    "update", [(1, 1, 1), (1, 2, 0), (1, 2, float("nan")), (1, 2, float("inf"))]
)
def test_a_bad_insertion_is_refused(update):
    algorithm = LazyMatching(exact_solver, lazy_constants(HALF))
    with pytest.raises(ValueError, match=r"self-loop|weight"):
        algorithm.insert(*update)
    assert unweighted(algorithm.graph) == {}
