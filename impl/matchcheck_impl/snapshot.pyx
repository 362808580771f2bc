"""Reads an algorithm's inner state without changing its course."""

from matchcheck_impl.containers.graph cimport Graph, weight_of
from matchcheck_impl.containers.matching cimport Matching
from matchcheck_impl.engine cimport Engine
from matchcheck_impl.lazy.core cimport Core
from matchcheck_impl.lazy.cover cimport Cover
from matchcheck_impl.lazy.duals cimport Duals, Price
from matchcheck_impl.lazy.journal cimport Journal
from matchcheck_impl.lazy.matcher cimport Matcher
from matchcheck_impl.levels.level cimport Level
from matchcheck_impl.levels.scheme cimport Copy, Scheme

from fractions import Fraction

from matchcheck_impl.state import CopyState, Counters, LazyState


def counters(Engine engine not None):
    in_round = type(engine.algorithm) is Matcher and (<Matcher>engine.algorithm).steps is not None
    return Counters(engine.algorithm.work(), engine.algorithm.rebuilds(), in_round)


def lazy_state(Engine engine not None):
    return state_of(<Matcher?>engine.algorithm, names_of(engine))


def copy_state(Engine engine not None, index):
    cdef Copy copy = (<Scheme?>engine.algorithm).copies[index]
    cdef Level level
    cdef dict names = names_of(engine)
    levels = {}
    for number, level in copy.levels.items():
        own_names = {v: names[level.names.number(v)] for v in vertices_of(level.matcher.graph)}
        levels[number] = state_of(level.matcher, own_names)
    return CopyState(levels, pairs_of(copy.combined.matching, names))


cdef list vertices_of(Graph graph):
    cdef int vertex
    return [vertex for vertex in range(1, graph.vertex_top + 1) if graph.vertices[vertex].degree]


cdef dict names_of(Engine engine):
    return {vertex: engine.names.name(vertex) for vertex in vertices_of(engine.algorithm.graph)}


cdef tuple ends_of(Graph graph, int edge, dict names):
    return names[graph.edges[edge].end[0]], names[graph.edges[edge].end[1]]


cdef list pairs_of(Matching matching, dict names):
    cdef int index
    return [ends_of(matching.graph, matching.edges[index], names) for index in range(matching.size)]


cdef object state_of(Matcher matcher, dict names):
    cdef Graph graph = matcher.graph
    cdef Cover cover = matcher.rebuilder.cover
    cdef Duals duals = matcher.rebuilder.duals
    cdef Price* price
    cdef int edge, vertex
    edges = {
        ends_of(graph, edge, names): weight_of(graph.weights, edge)
        for edge in range(1, graph.table.top + 1)
        if graph.edges[edge].end[0]
    }
    prices, innermost = {}, {}
    for vertex, name in names.items():
        price = duals.at(vertex)
        prices[name], innermost[name] = price.value, price.odd_set
    unit = Fraction(duals.odd_sets.unit)
    return LazyState(
        edges,
        pairs_of(matcher.matching, names),
        {name for vertex, name in names.items() if cover.holds[vertex]},
        cover.count,
        core_of(matcher, names),
        prices,
        [(members, units * unit) for members, units in duals.odd_sets.with_members(innermost)],
        Fraction(duals.total.exact()),
    )


cdef dict core_of(Matcher matcher, dict names):
    cdef Core core = Core(matcher.graph, matcher.matching, Journal())
    cdef int edge, bookmark = matcher.graph.bookmark
    core.reserve(matcher.graph.vertex_top)
    for _ in core.extract(matcher.rebuilder.cover):
        pass
    matcher.graph.bookmark = bookmark
    edges = {}
    for edge in range(core.problem.edge_count):
        u = names[core.vertices[core.problem.ends[2 * edge]]]
        v = names[core.vertices[core.problem.ends[2 * edge + 1]]]
        edges[u, v] = core.problem.given[edge] if core.problem.weighted else 1.0
    return edges
