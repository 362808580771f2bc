"""What the reference is given for its dictionaries and sets when it runs on terms.

Each of its loops then gives an opaque term, of which only the loop's contract says anything. On
real data the same term runs the real loop.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import Any

from matchcheck_spec import core, enclosures, graphs, switching
from matchcheck_spec.graphs import Edge
from matchcheck_spec.proofs import samples
from matchcheck_spec.proofs.kernel.logic import (
    Function,
    Opaque,
    all_of,
    any_of,
    count,
    every,
    implies,
    n,
    when,
)
from matchcheck_spec.proofs.kernel.statements import (
    Case,
    Claim,
    Mapped,
    Proof,
    Real,
    Subset,
    Table,
    Whole,
    contract,
)
from matchcheck_spec.proofs.kernel.terms import INT, REAL, Node, Term
from matchcheck_spec.proofs.matchings import (
    is_graph,
    is_matching,
    is_pair,
    matched,
    weight,
    weights_at_most,
)
from matchcheck_spec.proofs.samples import graph_of, matching_of, set_of


@dataclass
class GraphTerm:
    weights: Function

    def __contains__(self, e: Edge) -> bool:
        return bool(self.weights(*e) > 0)

    def __setitem__(self, e: Edge, value: Term) -> None:
        before = self.weights
        self.weights = lambda x, y: when(is_pair(x, y, *e), value, before(x, y))

    def pop(self, e: Edge) -> Term:
        if e not in self:
            raise KeyError(e)
        value = self.weights(*e)
        self[e] = 0
        return value


@dataclass
class MatchingTerm:
    mate: Function

    def copy(self) -> "MatchingTerm":
        return MatchingTerm(self.mate)

    def discard(self, e: Edge) -> None:
        before = self.mate
        self.mate = lambda x: when(is_pair(x, before(x), *e), x, before(x))


@dataclass
class SetTerm:
    holds: Function

    def __ior__(self, added: Iterable[Term]) -> "SetTerm":
        before, listed = self.holds, sorted(added, key=hash)
        self.holds = lambda x: any_of(before(x), *(x == vertex for vertex in listed))
        return self


_STRUCK = Opaque("struck", INT, lambda plan, *e: {f: at for f, at in plan.items() if f != e})


@dataclass
class PlanTerm:
    handle: Term  # on real data, the plan itself

    def pop(self, e: Edge, default: None) -> None:
        self.handle = _STRUCK(self.handle, *e)


_HEAVIEST = Opaque(
    "heaviest_weight",
    REAL,
    lambda graph, at_least, size: graphs.heaviest_weight(graph_of(graph, size), at_least),
)
_GREEDY = Opaque(
    "greedy_matching",
    INT,
    lambda graph, size: samples.mates(graphs.greedy_matching(graph_of(graph, size))),
    arity=1,
)
_CORE = Opaque(
    "core_subgraph",
    REAL,
    lambda graph, cover, width, size: samples.weights(
        core.core_subgraph(graph_of(graph, size), set_of(cover, size), width)
    ),
    arity=2,
)
_PLAN = Opaque(
    "plan_switch",
    INT,
    lambda graph, old, new, size: switching.plan_switch(
        graph_of(graph, size), matching_of(old, size), matching_of(new, size)
    ),
)
_SWITCHED = Opaque(
    "switched",
    INT,
    lambda mate, plan, share, size: samples.mates(
        switching.switched(matching_of(mate, size), plan, share)
    ),
    arity=1,
)
_FLOOR_LOG = Opaque(
    "floor_log", INT, lambda x, base, parts: enclosures.floor_log(Fraction(x), base, parts)
)


def heaviest_weight(graph: Function, at_least: Term) -> Term:
    return _HEAVIEST(graph, at_least, n)


def greedy_matching(graph: Function) -> Term:
    return _GREEDY(graph, n)


def core_subgraph(graph: Function, cover: Function, width: Term) -> Term:
    return _CORE(graph, cover, width, n)


def plan_switch(graph: Function, old: Function, new: Function) -> Term:
    return _PLAN(graph, old, new, n)


def switched(mate: Function, plan: Term, share: Term) -> Term:
    return _SWITCHED(mate, plan, share, n)


def floor_log(x: Term, base: Term, parts: Term = 1) -> Term:
    return _FLOOR_LOG(x, base, parts)


def struck(plan: Term, u: Term, v: Term) -> Term:
    return _STRUCK(plan, u, v)


def _on_terms(loop: Any, first_argument: type, result: Callable[..., Any]) -> None:
    loop.register(first_argument, result)


_on_terms(graphs.ends, MatchingTerm, lambda m: SetTerm(matched(m.mate)))
_on_terms(graphs.size, SetTerm, lambda vertices: count(vertices.holds))
_on_terms(graphs.weight_of, GraphTerm, lambda g, m: weight(g.weights, m.mate))
_on_terms(graphs.heaviest_weight, GraphTerm, lambda g, least: heaviest_weight(g.weights, least))
_on_terms(graphs.greedy_matching, GraphTerm, lambda g: MatchingTerm(greedy_matching(g.weights)))
_on_terms(
    core.core_subgraph,
    GraphTerm,
    lambda g, cover, width: GraphTerm(core_subgraph(g.weights, cover.holds, width)),
)
_on_terms(
    switching.plan_switch,
    GraphTerm,
    lambda g, old, new: PlanTerm(plan_switch(g.weights, old.mate, new.mate)),
)
_on_terms(
    switching.switched,
    MatchingTerm,
    lambda m, plan, share: MatchingTerm(switched(m.mate, plan.handle, share)),
)
_on_terms(enclosures.floor_log, Node, floor_log)


def _weighed_matchings() -> Iterator[Case]:
    for graph in samples.every_graph(samples.pairs(4), (1, Fraction(5, 2))):
        for matching in samples.every_matching(graph):
            ends = graphs.ends(matching)
            yield {
                "n": 4,
                "graph": samples.weights(graph),
                "mate": samples.mates(matching),
                "ends": samples.members(ends),
                "size": graphs.size(ends),
                "weighs": graphs.weight_of({e: float(w) for e, w in graph.items()}, matching),
            }


@contract(
    "matchings",
    "every graph of up to 4 vertices with two weights",
    _weighed_matchings,
    code=[graphs.ends, graphs.size, graphs.weight_of, graphs.exact],
)
def sums_over_sets(graph: Table, mate: Mapped, ends: Subset, size: Whole, weighs: Real) -> Proof:
    """`ends`, `size` and `weight_of` are the set and the sums that stand in for them."""
    same_ends = every(lambda x: ends(x) == matched(mate)(x))
    yield Claim(
        [is_graph(graph), is_matching(graph, mate)],
        all_of(same_ends, size == count(ends), weighs == weight(graph, mate)),
        too_strong=2 * weighs == size,
    )


def _with_least_weights() -> Iterator[Case]:
    for graph in samples.every_graph(samples.pairs(3), (1, 3)):
        for at_least, bound in product((0, 2, 4), range(5)):
            yield {"n": 3, "graph": samples.weights(graph), "at_least": at_least, "bound": bound}


@contract(
    "matchings",
    "every graph of up to 3 vertices with two weights",
    _with_least_weights,
    code=[graphs.heaviest_weight],
)
def heaviest_is_greatest(graph: Table, at_least: Real, bound: Real) -> Proof:
    """`heaviest_weight` is the least bound on the weights and on its second argument."""
    found = heaviest_weight(graph, at_least)
    least = implies(all_of(weights_at_most(graph, bound), at_least <= bound), found <= bound)
    yield Claim(
        [is_graph(graph), at_least >= 0],
        all_of(weights_at_most(graph, found), found >= at_least, least),
        too_strong=found == at_least,
    )
