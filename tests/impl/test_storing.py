"""A matcher that is pickled or copied answers as the original did, and goes on from there."""

import copy
import pickle
from array import array
from fractions import Fraction
from itertools import product
from random import Random

import networkx as nx
import pytest

from matchcheck import DynamicMatching
from matchcheck_impl.constants import ALGORITHMS, SCHEDULES

WAYS = {
    "pickle": lambda m: pickle.loads(pickle.dumps(m)),
    "oldest protocol": lambda m: pickle.loads(pickle.dumps(m, 0)),
    "copy": copy.copy,
    "deepcopy": copy.deepcopy,
}
NAMES = [*range(-2, 25), "a", "b", ("c", 1), 2**70, 0.5]


def churn(m, seed, updates):
    random = Random(seed)
    for _ in range(updates):
        u, v = random.sample(NAMES, 2)
        m.delete(u, v) if m.has_edge(u, v) else m.insert(u, v, random.choice((-1, 1, 3, 50, 900)))


def answers(m):
    graph = {frozenset((u, v)): w for u, v, w in m.to_networkx().edges(data="weight")}
    return graph, m.matching(), repr(m), m.ratio, [m.mate(name) for name in NAMES]


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    ("algorithm", "schedule", "worst_case"), list(product(ALGORITHMS, SCHEDULES, (False, True)))
)
def test_a_twin_answers_alike_and_keeps_the_guarantee(way, algorithm, schedule, worst_case):
    m = DynamicMatching(0.5, algorithm, schedule=schedule, worst_case=worst_case)
    churn(m, 1, 60)
    mates = m.changes()
    m.remove_vertex(next(iter(mates)))
    before = answers(m)
    twin = WAYS[way](WAYS[way](m))
    assert answers(twin) == before
    assert WAYS[way](m).changes() == m.changes()
    for seed in range(20):
        churn(twin, seed, 2)
        mates |= twin.changes()
        assert {name: twin.mate(name) for name in NAMES} == dict.fromkeys(NAMES) | mates
        graph = twin.to_networkx()
        best = sum(graph.edges[pair].get("weight", 1) for pair in nx.max_weight_matching(graph))
        assert best <= min(twin.upper_bound, twin.ratio * twin.weight)
    assert answers(m) == before


class Labelled(DynamicMatching):
    def __init__(self, label):
        super().__init__(Fraction(1, 3), "mwm", max_weight=5)
        self.label = label


@pytest.mark.parametrize("way", WAYS)
def test_a_subclass_keeps_its_attributes_and_settings(way):
    twin = WAYS[way](Labelled("mine"))
    assert (type(twin), twin.label, twin.ratio) == (Labelled, "mine", Fraction(4, 3))
    with pytest.raises(ValueError, match="max_weight"):
        twin.insert(1, 2, 6)


FORMAT_1 = {
    "format": 1,
    "settings": {
        "eps": "0.1",
        "algorithm": "mwm",
        "schedule": "certified",
        "worst_case": False,
        "alpha": None,
        "max_weight": None,
    },
    "attributes": {},
    "names": [None, "a", "b", "c"],
    "ends": array("i", [1, 2, 2, 3]),
    "weights": array("d", [3, 5.5]),
    "mates": array("i", [0, 0, 3, 2]),
    "reported": array("i", [0, 2, 1, 0]),
    "upper_bound": (11, 2),
    "integral": False,
}


def loaded(state):
    m = DynamicMatching.__new__(DynamicMatching)
    m.__setstate__(state)
    return m


def test_format_1_is_read():
    m = loaded(FORMAT_1)
    assert (m.matching(), m.weight, m.upper_bound) == ({("b", "c")}, 5.5, 5.5)
    assert m.changes() == {"a": None, "b": "c", "c": "b"}


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        ({"format": 2}, "format 2"),
        ({"names": [None, "a", "a", "c"]}, "equal"),
        ({"ends": [1, 2, 2, 9]}, "no end"),
        ({"ends": [1, 2, 2, 1]}, "repeated"),
        ({"mates": [0, 2, 3, 2]}, "matching"),
    ],
)
def test_a_state_that_cannot_be_read_says_why(damage, cause):
    with pytest.raises(ValueError, match=cause):
        loaded(FORMAT_1 | damage)
