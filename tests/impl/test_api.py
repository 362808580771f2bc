"""`DynamicMatching` as users call it. The self-check covers the guarantees."""

import math
import subprocess
import sys
from array import array
from fractions import Fraction
from random import Random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from matchcheck import DynamicMatching
from matchcheck_impl import snapshot
from matchcheck_impl.constants import ALGORITHMS, SCHEDULES, derive
from matchcheck_oracle import adjacency, brute_force_optimum

WEIGHTED = ALGORITHMS[1:]
# Equal names of different types, equal hashes of different names, and the edges of the int paths.
NAMES = [0, 1, 1.0, True, 2, 7, -1, -2, 2**61 - 1, 2**61, 2**70, "a", ("a", 1), frozenset()]
WEIGHTS = [1, 2, 3, 1000, 0, -4, 0.1, 1e-280, 1e280, 2**53]


def unordered(pairs):
    return {frozenset(pair) for pair in pairs}


def state(m):
    return unordered(m.matching()), m.edge_count, m.weight, m.upper_bound


@settings(max_examples=250, derandomize=True, database=None, deadline=None)
@given(
    st.sampled_from(ALGORITHMS),
    st.sampled_from(SCHEDULES),
    st.booleans(),
    st.lists(
        st.tuples(
            st.sampled_from(NAMES), st.sampled_from(NAMES), st.sampled_from([None, *WEIGHTS])
        ),
        min_size=10,
        max_size=40,
    ),
)
def test_any_names_and_weights_behave_as_in_a_dict(algorithm, schedule, worst_case, updates):
    m = DynamicMatching(0.5, algorithm, schedule=schedule, worst_case=worst_case)
    edges, mates = {}, {}
    for u, v, weight in updates:
        edge = frozenset((u, v))
        if weight is None and edge in edges:
            m.delete(u, v)
            del edges[edge]
        elif weight is None or u == v:
            with pytest.raises(KeyError if weight is None else ValueError):
                m.delete(u, v) if weight is None else m.insert(u, v, weight)
        else:
            m.insert(u, v, weight)
            edges[edge] = 1 if algorithm == "mcm" else weight
        mates = {a: b for a, b in (mates | m.changes()).items() if b is not None}
        matched = unordered(m.matching())
        assert unordered(mates.items()) == matched
        assert all(m.mate(name) == mates.get(name) for name in NAMES)
        assert (m.size, m.edge_count) == (len(matched), len(edges))
        assert all(edges[edge] > 0 for edge in matched)
        held = sum(Fraction(edges[edge]) for edge in matched)
        assert m.weight in (held, float(held))
        best = brute_force_optimum(
            adjacency((*map(NAMES.index, edge), w) for edge, w in edges.items())
        )
        assert best <= m.ratio * held
        assert best <= m.upper_bound


@pytest.mark.parametrize("algorithm", WEIGHTED)
@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        (("a", "a"), ValueError, "self-loop"),
        (("z", "z"), ValueError, "self-loop"),
        (("a", None), ValueError, "None"),
        (("z", []), TypeError, "unhashable"),
        (("a", "b", math.inf), ValueError, "finite"),
        (("a", "b", math.nan), ValueError, "finite"),
        (("a", "b", "5"), TypeError, "number"),
        (("a", "b", Fraction(1, 3)), ValueError, "float"),
        (("a", "b", 2**53 + 1), OverflowError, "53 bits"),
        (("a", "b", 1e300), OverflowError, "outside"),
        (("a", "b", 10**400), OverflowError, "outside"),
        (("a", "b", 5e-324), OverflowError, "outside"),
    ],
)
def test_a_refused_insertion_changes_nothing(algorithm, arguments, error, cause):
    m = DynamicMatching(0.5, algorithm)
    m.insert("a", "b", 2)
    before = state(m)
    with pytest.raises(error, match=cause):
        m.insert(*arguments)
    assert state(m) == before


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"eps": 0}, "eps"),
        ({"eps": 0.6}, "eps"),
        ({"eps": math.nan}, "eps"),
        ({"algorithm": "greedy"}, "algorithm"),
        ({"schedule": "often"}, "schedule"),
        ({"alpha": 2}, "alpha"),
        ({"algorithm": "mwm-levels", "alpha": 1}, "alpha"),
        ({"algorithm": "mwm-levels", "eps": 0.005}, "cannot guarantee"),
        ({"algorithm": "mwm", "max_weight": 0}, "max_weight"),
        ({"max_weight": 5}, "mcm"),
    ],
)
def test_bad_settings_name_their_cause(options, cause):
    with pytest.raises(ValueError, match=cause):
        DynamicMatching(**options)


def test_a_declared_maximum_is_enforced():
    with pytest.raises(ValueError, match="max_weight"):
        DynamicMatching(algorithm="mwm", max_weight=10).insert(1, 2, 11)


def test_light_edges_are_not_lost_beside_a_heavy_one():
    m = DynamicMatching(algorithm="mwm")
    m.insert(0, 1, 1e30)
    m.insert(2, 3, 0.25)
    m.delete(0, 1)
    assert m.weight == 0.25
    assert m.upper_bound <= 0.275


def test_a_scheme_prefers_the_copy_that_is_heavier_below_the_precision_of_a_double():
    m, random = DynamicMatching(1, "mwm-levels"), Random(1)
    count = derive("mwm-levels", Fraction(1), None, False).copies
    snapshot.start_copies(m)
    m.insert(-1, -2, 2.0**200)
    weights = {frozenset((-1, -2)): 2**200}
    for _ in range(100):
        u, v = random.sample(range(30), 2)
        weights[frozenset((u, v))] = weight = random.randint(1, 100)
        m.insert(u, v, weight)
        copies = [snapshot.copy_state(m, copy).combined for copy in range(count)]
        totals = [sum(weights[edge] for edge in unordered(pairs)) for pairs in copies]
        assert sum(weights[edge] for edge in unordered(m.matching())) == max(totals)
    assert max(totals) > min(totals)


def test_weights_at_powers_of_alpha_lie_on_the_exact_level():
    m = DynamicMatching(9, "mwm-levels", alpha=10)
    weights = [math.nextafter(1000, 0), 1000, 10**15 - 1, 10**15]
    for index, weight in enumerate(weights):
        m.insert(2 * index, 2 * index + 1, weight)
    levels = snapshot.copy_state(m, 0).levels
    assert {level: list(inner.graph) for level, inner in levels.items()} == {
        2: [(0, 1)],
        3: [(2, 3)],
        14: [(4, 5)],
        15: [(6, 7)],
    }
    m.delete(4, 5)
    assert 14 not in snapshot.copy_state(m, 0).levels


def random_updates(count, vertices):
    random, present, updates = Random(1), set(), []
    while len(updates) < count:
        u, v = sorted(random.sample(range(-3, vertices), 2))
        updates.append((int((u, v) not in present), u, v, random.randint(1, 9)))
        present ^= {(u, v)}
    return updates


@pytest.mark.parametrize("algorithm", ["mcm", "mwm"])
@pytest.mark.parametrize("worst_case", [False, True])
@pytest.mark.parametrize(("as_arrays", "stretch"), [(False, 1), (True, 1), (True, 2**56)])
def test_a_batch_ends_where_single_calls_do(algorithm, worst_case, as_arrays, stretch):
    updates = [(op, u * stretch, v * stretch, w) for op, u, v, w in random_updates(3000, 70)]
    single, batch = (DynamicMatching(0.1, algorithm, worst_case=worst_case) for _ in range(2))
    for inserted, u, v, weight in updates:
        single.insert(u, v, weight) if inserted else single.delete(u, v)
    columns = list(zip(*updates, strict=True))
    batch.apply(*(map(array, "qqqd", columns) if as_arrays else columns))
    assert state(batch) == state(single)


def test_a_bad_update_in_a_batch_is_located_and_keeps_those_before_it():
    m = DynamicMatching()
    with pytest.raises(KeyError) as caught:
        m.apply([1, 1, 0, 1], [1, 3, 5, 7], [2, 4, 6, 8])
    assert "update 2" in caught.value.__notes__[0]
    assert m.matching() == {(1, 2), (3, 4)}
    with pytest.raises(ValueError, match="length"):
        m.apply([1], [5], [])
    with pytest.raises(ValueError, match="operation"):
        m.apply([2], [5], [6])


def test_from_networkx_takes_weights_where_there_are_some():
    graph = nx.les_miserables_graph()
    weighted = DynamicMatching.from_networkx(graph)
    assert 154 / 1.1 <= weighted.weight <= 154 <= weighted.upper_bound
    assert nx.is_matching(graph, weighted.matching())
    assert DynamicMatching.from_networkx(graph, weight=None, eps=0.01).weight == 32


def test_changes_are_net_of_what_was_undone():
    m = DynamicMatching()
    m.insert("a", "b")
    assert m.changes() == {"a": "b", "b": "a"}
    m.delete("a", "b")
    m.insert("b", "a")
    assert m.changes() == {}
    m.delete("a", "b")
    assert m.changes() == {"a": None, "b": None}


def test_a_name_is_let_go_with_its_last_edge():
    name, m = object(), DynamicMatching()
    references = sys.getrefcount(name)
    m.insert(name, 1)
    assert sys.getrefcount(name) == references + 1
    m.delete(name, 1)
    assert sys.getrefcount(name) == references


def test_a_second_leaf_at_a_matched_vertex_does_not_raise_the_bound():
    m = DynamicMatching(0.5, "mwm")
    m.insert("x", "y", 1000)
    for u, v in ["ab", "cd"]:
        m.insert(u, v, 5)
    m.insert("a", "e", 5)
    m.insert("d", "f", 5)
    assert (m.upper_bound, snapshot.counters(m).rebuilds) == (1010, 0)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_graph_can_be_asked_and_taken_out(algorithm):
    graph = nx.les_miserables_graph()
    m = DynamicMatching.from_networkx(graph, algorithm=algorithm, eps=0.5)
    mates = m.changes()
    for name in ("Valjean", "Gavroche", "Myriel"):
        m.remove_vertex(name)
        graph.remove_node(name)
    m.remove_vertex("nobody")
    graph.remove_nodes_from(list(nx.isolates(graph)))
    if algorithm == "mcm":
        graph = nx.Graph(graph.edges)
    assert nx.utils.graphs_equal(m.to_networkx(), graph)
    assert all(m.has_edge(u, v) == graph.has_edge(u, v) for u in graph for v in [*graph, "Myriel"])
    assert nx.is_matching(graph, m.matching())
    assert unordered(pair for pair in (mates | m.changes()).items() if pair[1]) == unordered(
        m.matching()
    )
    assert m.upper_bound <= m.ratio * m.weight


@pytest.mark.parametrize("algorithm", ["mcm", "mwm"])
def test_the_edges_of_vertices_that_swell_and_shrink_are_all_found(algorithm):
    m, random, edges = DynamicMatching(0.5, algorithm), Random(1), {}
    for fullness in (0.9, 0.1, 0.5, 0.02, 0.4, 0):
        for _ in range(6000):
            u, v = random.randrange(12), random.randrange(150)
            edge = frozenset((u, v))
            assert m.has_edge(u, v) == (edge in edges)
            if u != v and random.random() < fullness:
                edges[edge] = random.randint(-1, 5)
                m.insert(u, v, edges[edge])
            elif edges.pop(edge, None) is not None:
                m.delete(u, v)
        held = {frozenset((u, v)): w for u, v, w in m.to_networkx().edges(data="weight")}
        assert held == (edges if algorithm == "mwm" else dict.fromkeys(edges))


def test_a_sum_of_weights_of_every_magnitude_stays_exact():
    m = DynamicMatching(algorithm="mwm")
    weights = [2.0**exponent for exponent in range(-900, 900, 7)]
    Random(1).shuffle(weights)
    for index, weight in enumerate(weights):
        m.insert(2 * index, 2 * index + 1, weight)
    for index in sorted(range(len(weights)), key=weights.__getitem__, reverse=True):
        assert m.weight == float(sum(Fraction(w) for w in weights if w <= weights[index]))
        m.delete(2 * index, 2 * index + 1)
    assert m.upper_bound == 0


def test_a_pair_is_given_as_its_edge_was():
    m = DynamicMatching()
    m.insert(1, 2)
    m.insert(3, 1)
    m.delete(1, 2)
    assert m.matching() == {(3, 1)}


@pytest.mark.parametrize(
    "program", ["import matchcheck", "from matchcheck.cli import main; main(['--help'])"]
)
def test_starting_up_loads_no_heavy_library(program):
    report = "import atexit, sys; atexit.register(lambda: print(*sys.modules)); "
    output = subprocess.check_output([sys.executable, "-c", report + program], text=True)
    loaded = set(output.split())
    assert "matchcheck" in loaded
    assert not loaded & {"z3", "networkx", "hypothesis", "rustworkx"}
