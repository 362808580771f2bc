"""The reference's four lazy classes, run on a state of unknowns.

An update has two parts. It is noted in the graph, the matching, the cover and the counters. Then
`advance` decides what to do. The parts run apart, so that their paths add and do not multiply.
"""

from functools import partial
from typing import Any, NamedTuple

from matchcheck_spec.constants import LazyConstants
from matchcheck_spec.lazy import LazyMatching
from matchcheck_spec.proofs.kernel.branching import Path, explore
from matchcheck_spec.proofs.kernel.logic import Function, Opaque, all_of, n, notion
from matchcheck_spec.proofs.kernel.statements import Mapped, Real, Subset, Table, Truth, Whole
from matchcheck_spec.proofs.kernel.terms import INT, Term, term
from matchcheck_spec.proofs.standins import GraphTerm, MatchingTerm, PlanTerm, SetTerm
from matchcheck_spec.rounds import Round

Lazy = type[LazyMatching]


class State(NamedTuple):
    graph: Table
    mate: Mapped
    cover: Subset
    renewed_size: Whole
    cover_age: Whole
    max_weight: Real
    heaviest: Real
    rebuilt_weight: Real
    age: Whole
    rebuilds: Whole
    upper_bound: Real
    in_round: Truth
    start_weight: Real
    round_bound: Real
    plan: Whole


class Update(NamedTuple):
    u: Whole
    v: Whole
    weight: Real  # 0 for a deletion


PLAIN_FIELDS = ("max_weight", "heaviest", "rebuilt_weight", "age", "rebuilds", "upper_bound")
_SOLVER = Opaque("solver", INT, arity=1)


def solution(graph: Function, eps: Term) -> Term:
    """What the static solver returns."""
    return _SOLVER(graph, eps, n)


def solver(graph: Any, eps: Term) -> Any:
    return MatchingTerm(solution(graph.weights, eps))


def loaded(kind: Lazy, constants: LazyConstants, state: State) -> Any:
    matcher: Any = kind(solver, constants)
    matcher.graph, matcher.matched = GraphTerm(state.graph), MatchingTerm(state.mate)
    cover = matcher.cover
    cover.vertices = SetTerm(state.cover)
    cover.renewed_size, cover.age = state.renewed_size, state.cover_age
    for name in PLAIN_FIELDS:
        if hasattr(matcher, name):
            setattr(matcher, name, getattr(state, name))
    if hasattr(matcher, "round") and state.in_round:
        plan: Any = PlanTerm(state.plan)
        matcher.round = Round(state.start_weight, plan, state.round_bound)
    return matcher


def state_of(matcher: Any, graph: Function, mate: Function, cover: Function) -> State:
    current = getattr(matcher, "round", None)
    plan = current.plan if current else 0
    return State(
        graph,
        mate,
        cover,
        matcher.cover.renewed_size,
        matcher.cover.age,
        **{name: getattr(matcher, name, 0) for name in PLAIN_FIELDS},
        in_round=current is not None,
        start_weight=current.start_weight if current else 0,
        round_bound=current.upper_bound if current else 0,
        plan=plan.handle if isinstance(plan, PlanTerm) else plan,
    )


def _as_terms(state: State) -> State:
    return State._make(part if callable(part) else term(part) for part in state)


def _read(matcher: Any) -> State:
    sets = matcher.graph.weights, matcher.matching().mate, matcher.cover.vertices.holds
    return _as_terms(state_of(matcher, *sets))


def started(kind: Lazy, constants: LazyConstants, max_weight: Term) -> list[Path[State]]:
    def start() -> State:
        matcher = kind(solver, constants, max_weight)
        if matcher.graph or matcher.matching() or matcher.cover.vertices:
            raise TypeError("a new matcher is not empty")
        empty = (lambda x, y: term(0)), (lambda x: x), (lambda x: term(False))
        return _as_terms(state_of(matcher, *empty))

    return explore(start)


@notion
def is_possible(graph: Function, update: Update) -> Term:
    """An insertion of a new edge, or a deletion. `insert` turns any other call into these."""
    u, v, new = update
    return all_of(u >= 0, u < v, v < n, new >= 0, (new > 0) != (graph(u, v) > 0))


def noted(kind: Lazy, constants: LazyConstants, state: State, update: Update) -> list[Path[State]]:
    """The state in which `insert` or `delete` calls `advance`."""
    u, v, new = update

    def note(name: str, *args: Term) -> State:
        matcher, seen = loaded(kind, constants, state), []
        matcher.advance = lambda: seen.append(_read(matcher))
        getattr(matcher, name)(*args)
        if len(seen) != 1 or any(a is not b for a, b in zip(seen[0], _read(matcher), strict=True)):
            raise TypeError(f"`{name}` does not end with its one call of `advance`")
        return seen[0]

    present, paths = state.graph(u, v) > 0, []
    for run, known in (
        (partial(note, "insert", u, v, new), [new > 0, ~present]),
        (partial(note, "delete", u, v), [present]),
    ):
        for conditions, result in explore(run, [u < v, u != v, *known]):
            paths.append(Path([*known, *conditions], result))
    return paths


def advanced(kind: Lazy, constants: LazyConstants, state: State) -> list[Path[State]]:
    def advance() -> State:
        matcher = loaded(kind, constants, state)
        matcher.advance()
        return _read(matcher)

    return explore(advance)
