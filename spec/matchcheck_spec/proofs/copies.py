"""What both schemes do with their copies: route each edge, combine the levels, choose a copy."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import product
from typing import Annotated, Any, NamedTuple

from matchcheck_spec import graphs, schemes
from matchcheck_spec import levels as reference
from matchcheck_spec.constants import SchemeConstants
from matchcheck_spec.graphs import DynamicGraph, Edge, Weight
from matchcheck_spec.proofs import samples
from matchcheck_spec.proofs.charging import Stack
from matchcheck_spec.proofs.kernel.logic import (
    Function,
    Opaque,
    all_of,
    arbitrary,
    below,
    every,
    flattened,
    implies,
    merged,
    n,
    notion,
    some,
    total,
    when,
)
from matchcheck_spec.proofs.kernel.statements import (
    Case,
    Claim,
    Fact,
    Kind,
    Mapped,
    Proof,
    Table,
    Whole,
    instance,
    instances,
    lemma,
)
from matchcheck_spec.proofs.kernel.terms import BOOL, INT, REAL, Term
from matchcheck_spec.proofs.matchings import (
    is_graph,
    is_matching,
    is_within,
    weight,
    weight_within_optimum,
)
from matchcheck_spec.proofs.short_streams import after_every_stream
from matchcheck_spec.proofs.standins import GraphTerm, MatchingTerm
from matchcheck_spec.proofs.sums import compare, constant, sum_of_constant

SCOPE = "every stream of up to 3 updates on a path of 3 edges, with weights on several levels"


class Copies(NamedTuple):
    """The state of a scheme. Its levels are numbered from 0 here, which is `lowest` in the code."""

    graph: Table
    answer: Mapped
    lowest: Whole
    levels: Whole
    # By copy and level. A level that does not exist is as a new one.
    level_graph: Annotated[Function, Kind(REAL, 4)]
    level_mate: Annotated[Function, Kind(INT, 3)]

    def stack(self, graph: Function, copy: Term) -> Stack:
        return Stack(graph, partial(self.level_mate, copy), self.levels)

    def combined(self, copy: Term) -> Function:
        return self.stack(self.graph, copy).combined

    def level(self, copy: Term, level: Term) -> tuple[Function, Function]:
        return partial(self.level_graph, copy, level), partial(self.level_mate, copy, level)

    def total_weight(self, copies: Term) -> Term:
        return total(lambda copy: weight(self.graph, self.combined(copy)), copies)

    def levels_are_within(self, copies: Term, ratio: Term) -> Term:
        return every(lambda j, i: is_within(*self.level(j, i), ratio), copies, self.levels)


def _prevails(graph: Function, first: Function, second: Function) -> Term:
    """Whether `heaviest_copy` prefers the first of two."""
    both: Any = [MatchingTerm(first), MatchingTerm(second)]
    whole: Any = GraphTerm(graph)
    return merged(lambda: reference.heaviest_copy(whole, both) is both[0])


def _beats_all(state: Copies, copies: Term) -> Term:
    return every(lambda copy: _prevails(state.graph, state.answer, state.combined(copy)), copies)


@notion
def answers_with_a_copy(state: Copies, copies: Term) -> Term:
    is_one = some(lambda copy: every(lambda x: state.answer(x) == state.combined(copy)(x)), copies)
    return all_of(is_graph(state.graph), is_one, _beats_all(state, copies))


@lemma("Theorem 4.6", code=[reference.heaviest_copy], vertices=2)
def heaviest_copy_answers(state: Copies, copies: Whole) -> Proof:
    """The copy that answers holds a matching that weighs at least the mean of all."""
    graph, answered = state.graph, weight(state.graph, state.answer)
    each = every(lambda copy: is_matching(graph, state.combined(copy)), copies)
    yield Claim(
        [answers_with_a_copy(state, copies), each],
        all_of(
            all_of(is_matching(graph, state.answer), answered >= 0),
            state.total_weight(copies) <= copies * answered,
        ),
        too_strong=state.total_weight(copies) == copies * answered,
        sample=[copies == 2],
    )
    weights = [lambda copy: weight(graph, state.combined(copy))]
    copy = yield from compare(weights, [constant(answered)], copies)
    yield from (instance(_beats_all(state, copies), copy), sum_of_constant(answered, copies))
    yield weight_within_optimum(graph, state.answer)


def routes(state: Copies, copies: Term, level_of: Callable[[Term], Function], given: Any) -> Term:
    """Each copy's levels hold its edges. `given` tells what a level gets of an edge, or 0."""

    def holds(copy: Term, level: Term, x: Term, y: Term) -> Term:
        value = given(copy)(x, y)
        mine = when(all_of(value > 0, level_of(copy)(x, y) == level), value)
        return state.level_graph(copy, level, x, y) == mine

    def has_a_level(copy: Term, x: Term, y: Term) -> Term:
        return implies(given(copy)(x, y) > 0, below(level_of(copy)(x, y), state.levels))

    return all_of(every(holds, copies, state.levels), every(has_a_level, copies))


def routed_at(
    routed: Term, state: Copies, copy: Term, level: Term, goals: Iterable[Term]
) -> Iterator[Fact]:
    """What `routes` says of the pairs at which these claims about pairs might fail."""
    for x, y in map(arbitrary, goals):
        yield from instances(routed, [copy, level, x, y], [copy, level, y, x], [copy, x, y])
        yield instance(is_graph(state.graph), x, y)


class Greedy(DynamicGraph):
    """A level for the checks. It only notes its updates, and refuses any ε but the one expected."""

    EPS = Fraction(1, 7)

    def __init__(self, eps: Fraction) -> None:
        super().__init__()
        if eps != self.EPS:
            raise ValueError(f"a level was made with ε = {eps}")

    def inserted(self, e: Edge, weight: Weight) -> None:
        pass

    def deleted(self, e: Edge, weight: Weight) -> None:
        pass

    def matching(self) -> set[Edge]:
        return graphs.greedy_matching(self.graph)


def scheme_states(
    new: Callable[[SchemeConstants], schemes.CombinedMatching],
    copies: int,
    values: Sequence[Weight],
) -> Iterator[Case]:
    first, seen = new(SchemeConstants(copies, Greedy.EPS)), set()
    for scheme, graph in after_every_stream(first, {}, [(0, 1), (1, 2), (2, 3)], values, 3):
        inner = {
            (copy, number): (level.graph, level.matching())
            for copy, levels in scheme.levels.items()
            for number, level in levels.items()
        }
        if (key := repr((graph, sorted(inner.items()), scheme.matching()))) not in seen:
            seen.add(key)
            yield _case(graph, scheme.matching(), inner, copies)


def _case(graph: Any, answer: set[Edge], inner: dict[tuple[int, int], Any], copies: int) -> Case:
    numbers = [number for _, number in inner] or [0]
    lowest, levels = min(numbers), max(numbers) - min(numbers) + 1
    places = list(product(range(copies), range(levels)))
    held = {(j, i): inner.get((j, lowest + i), ({}, set())) for j, i in places}
    weights = {place: samples.weights(level[0]) for place, level in held.items()}
    mates = {place: samples.mates(level[1]) for place, level in held.items()}
    return {
        "n": 4,
        "state.graph": samples.weights(graph),
        "state.answer": samples.mates(answer),
        "state.lowest": lowest,
        "state.levels": levels,
        "state.level_graph": samples.Shown(inner, lambda j, i, x, y: weights[j, i](x, y)),
        "state.level_mate": samples.Shown("as above", lambda j, i, x: mates[j, i](x)),
        "scheme.copies": copies,
    }


def reached_by(kind: type) -> Callable[..., Term]:
    """Some stream leads the class, with these parameters, to this state. A check has no others."""
    reaches = Opaque(f"{kind.__name__}.reaches", BOOL, lambda *_: True)
    return lambda *about: reaches(*flattened(about), n)
