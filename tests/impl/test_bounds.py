"""Counted work on streams that are made to be slow."""

import math
from itertools import pairwise
from random import Random

import pytest

from matchcheck import DynamicMatching
from matchcheck_fuzz.selfcheck.hard_streams import shared_bush
from matchcheck_impl import snapshot
from matchcheck_impl.constants import SCHEDULES


def costs(m, updates):
    """The work of each update. A weight of None deletes."""
    done = snapshot.counters(m).work
    for u, v, weight in updates:
        m.delete(u, v) if weight is None else m.insert(u, v, weight)
        work = snapshot.counters(m).work
        yield work - done
        done = work


def random_edges(count, weigh=lambda random: random.randint(1, 1000)):
    random = Random(1)
    return [(*random.sample(range(count // 2), 2), weigh(random)) for _ in range(count)]


@pytest.mark.parametrize("order", ["rising", "falling", "random"])
def test_ordering_the_edges_of_a_hub_takes_logarithmic_work(order):
    """Edges that are never matched cost nothing but their place in the order."""
    m, random, degree = DynamicMatching(algorithm="mwm"), Random(1), 4096
    leaves, most, done = [], 0, 0
    for step in range(1, 8 * degree):
        if len(leaves) == degree:
            m.delete(0, leaves.pop(random.randrange(degree) if order == "random" else 0))
        else:
            leaves.append(step)
            weight = {"rising": step - 10**6, "falling": -step, "random": -random.random()}[order]
            m.insert(0, step, weight)
        work = snapshot.counters(m).work
        most, done = max(most, work - done), work
    height = math.log2(degree / 16)
    assert height <= most <= 2 * 1.45 * height + 1


@pytest.mark.parametrize("schedule", SCHEDULES)
def test_worst_case_spreads_the_work_of_a_rebuild(schedule):
    edges = [(u, v, 1) for u, v in shared_bush(Random(1), 40_000)[1]]
    amortized, spread = (
        max(costs(DynamicMatching(0.2, schedule=schedule, worst_case=worst_case), edges))
        for worst_case in (False, True)
    )
    assert 10 * spread < amortized


def test_paths_that_share_a_bush_do_not_regrow_it_each():
    def worst(count):
        m = DynamicMatching(0.4, worst_case=True)
        most = max(costs(m, ((u, v, 1) for u, v in shared_bush(Random(1), count)[1])))
        counters = snapshot.counters(m)
        assert counters.rebuilds
        assert not counters.overruns
        return most / math.sqrt(count)

    assert worst(200_000) <= 2 * worst(20_000)


def cycle(vertices, weight):
    return [(u, v, weight) for u, v in pairwise([*vertices, vertices[0]])]


def triangle_of_triangles(vertices):
    inner = [cycle(vertices[start : start + 3], 10**9) for start in (0, 3, 6)]
    return [edge for edges in inner for edge in edges] + cycle(vertices[:9:3], 9 * 10**8)


HEAVY_SHAPES = {
    "triangle": lambda vs: cycle(vs[:3], 10**9),
    "barely heavy": lambda vs: cycle(vs[:3], 10**7),
    "seven": lambda vs: cycle(vs[:7], 10**9),
    "long": lambda vs: cycle(vs[:101], 10**9),
    "nested": triangle_of_triangles,
    "clique": lambda vs: [(u, v, 10**9) for u in vs[:9] for v in vs[:9] if u < v],
    "many": lambda vs: [e for k in range(0, 90, 3) for e in cycle(vs[k : k + 3], 10**9)],
    "scales": lambda vs: [e for k in (3, 6, 9) for e in cycle(vs[k : k + 3], 10 ** (6 + k))],
    "scales at one vertex": lambda vs: [
        e for k in (9, 3, 6) for e in cycle([vs[0], vs[k], vs[k + 1]], 10 ** (6 + k))
    ],
    "at a hub": lambda vs: cycle([0, *vs[:4]], 10**9),
}
BACKGROUNDS = {
    "even": lambda random: random.randint(1, 1000),
    "skewed": lambda random: min(int(1 / (1 - random.random())), 10**5),
}


@pytest.mark.parametrize("worst_case", [False, True])
@pytest.mark.parametrize("background", BACKGROUNDS)
@pytest.mark.parametrize("shape", HEAVY_SHAPES)
def test_heavy_odd_cycles_cost_what_they_do_in_a_small_graph(shape, background, worst_case):
    m, random, count = DynamicMatching(0.1, "mwm", worst_case=worst_case), Random(2), 40_000
    hub = [(0, leaf, 1) for leaf in range(1, 2000)]
    for u, v, weight in random_edges(count, BACKGROUNDS[background]) + hub:
        m.insert(u, v, weight)
    total = updates = 0
    for turn in range(30):
        edges = HEAVY_SHAPES[shape](random.sample(range(1, count // 2), 101))
        gone = [edges, edges[::-1], random.sample(edges, len(edges))][turn % 3]
        for cost in costs(m, edges + [(u, v, None) for u, v, _ in gone]):
            total, updates = total + cost, updates + 1
            assert m.upper_bound <= m.ratio * m.weight
    # A whole rebuild takes over 20 for each edge.
    assert total / updates < count / 20


def test_a_loose_maximum_weight_slows_no_update():
    tight, loose = (
        list(costs(DynamicMatching(0.1, "mwm", worst_case=True, max_weight=most), edges))
        for edges in [random_edges(10_000)]
        for most in (1000, 10**9)
    )
    assert loose == tight


@pytest.mark.parametrize("algorithm", ["mwm-levels", "mwm-gaps"])
def test_a_scheme_needs_no_copies_on_an_easy_stream(algorithm):
    m = DynamicMatching(0.5, algorithm)
    assert sum(costs(m, random_edges(2000))) < 20 * 2000
    assert not snapshot.has_copies(m)


@pytest.mark.parametrize(
    ("algorithm", "eps", "switches"), [("mwm-levels", 10, True), ("mwm-gaps", 0.1, False)]
)
def test_copies_take_over_only_from_a_matcher_that_costs_more_than_they_may(
    algorithm, eps, switches
):
    """The first scheme has one copy, and the second 42. The triangle keeps using up the slack."""
    m = DynamicMatching(eps, algorithm)
    m.insert(-4, -5, 1)
    assert not snapshot.has_copies(m)
    dense = [(u, v, 1000) for u in range(60) for v in range(u)]
    triangle = cycle([-1, -2, -3], 15_000)
    churn = (triangle + [(u, v, None) for u, v, _ in triangle]) * 1000
    list(costs(m, dense + churn))
    assert snapshot.has_copies(m) == switches
    assert m.ratio * m.weight >= 30_000
