"""Each of the oracle's checkers accepts only a certificate, and returns its bound."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import product
from typing import Any

import matchcheck_oracle as oracle
from matchcheck_oracle import edge_lists, tutte_berge
from matchcheck_spec.graphs import Graph
from matchcheck_spec.proofs import certificates, samples
from matchcheck_spec.proofs.certificates import SOURCE, Barrier, Prices, is_certificate, separates
from matchcheck_spec.proofs.kernel.logic import Function, Opaque, all_of, implies, n
from matchcheck_spec.proofs.kernel.statements import (
    Case,
    Claim,
    Numbers,
    Proof,
    Subset,
    Table,
    contract,
    lemma,
)
from matchcheck_spec.proofs.kernel.terms import INT, REAL, Term
from matchcheck_spec.proofs.matchings import is_graph, largest, optimum
from matchcheck_spec.proofs.sums import constant

REFUSED = -1  # what stands for `InvalidCertificate`


def _edge_list(graph: Any, size: int) -> Any:
    return [(u, v, w) for (u, v), w in samples.graph_of(graph, size).items()]


def _adjacency(graph: Any, size: int) -> Any:
    return oracle.adjacency(_edge_list(graph, size))


def _or_refused(check: Callable[..., Any], *args: Any) -> Any:
    try:
        return check(*args)
    except oracle.InvalidCertificate:
        return REFUSED


def _dual_bound(graph: Any, price: Any, sets: int, holds: Any, of_set: Any, size: int) -> Any:
    """With a scale of 2 for every other graph."""
    scale = 1 + len(samples.graph_of(graph, size)) % 2
    prices = {x: scale * price(x) for x in range(size) if price(x)}
    odd_sets = [({x for x in range(size) if holds(s, x)}, scale * of_set(s)) for s in range(sets)]
    bound = _or_refused(oracle.dual_bound, _adjacency(graph, size), prices, odd_sets, scale)
    return bound if bound == REFUSED else Fraction(bound, scale)


_DUAL_BOUND = Opaque("dual_bound", REAL, _dual_bound)


def _listed(values: Sequence[Any]) -> samples.Shown:
    return samples.Shown(values, values.__getitem__)


def _priced_graphs() -> Iterator[Case]:
    vertex_prices = [(0, 0, 0, 0), (0, 1, 1, 0), (0, 0, 1, 2), (2, 2, 2, -1)]
    families: list[tuple[list[set[int]], list[int]]] = [
        ([], []),
        ([{0, 1, 2}], [2]),
        ([{0, 1, 2}, {0, 1, 2, 3}], [1, 1]),
        ([{0, 1, 2, 3}, {3}], [2, -1]),
    ]
    edges = [(0, 1), (0, 2), (1, 2), (2, 3), (1, 3)]
    for graph, prices in product(samples.every_graph(edges, (1, 2)), vertex_prices):
        for sets, set_prices in families:
            yield {
                "n": 4,
                "graph": samples.weights(graph),
                "prices.vertex": _listed(prices),
                "prices.sets": len(sets),
                "prices.holds": samples.Shown(sets, _membership(sets)),
                "prices.of_set": _listed(set_prices),
            }


def _membership(sets: Sequence[set[int]]) -> Callable[[int, int], bool]:
    return lambda s, x: x in sets[s]


@contract(
    SOURCE,
    "every graph of up to 5 edges on 4 vertices with two weights, under 16 sets of prices",
    _priced_graphs,
    code=[oracle.dual_bound],
)
def dual_bound_checks(graph: Table, prices: Prices) -> Proof:
    """`dual_bound` accepts just the prices that pay for every edge, and returns their bound."""
    found, valid = _DUAL_BOUND(graph, *prices, n), is_certificate(graph, prices)
    yield Claim(
        [is_graph(graph)],
        all_of((found != REFUSED) == valid, implies(valid, found == prices.bound())),
        too_strong=found != REFUSED,
    )


@lemma(SOURCE, arithmetic=True)
def dual_bound_is_sound(graph: Table, prices: Prices) -> Proof:
    """So no matching outweighs what `dual_bound` returns."""
    found = _DUAL_BOUND(graph, *prices, n)
    yield Claim(
        [is_graph(graph), found != REFUSED],
        optimum(graph) <= found,
        too_strong=optimum(graph) == found,
    )
    yield from (dual_bound_checks(graph, prices), certificates.prices_bound_optimum(graph, prices))


def _price_bound(graph: Any, price: Any, size: int) -> Any:
    edges = _edge_list(graph, size)
    return _or_refused(edge_lists.price_bound, edges, [price(x) for x in range(size)])


def _unpaid(graph: Any, price: Any, size: int) -> Any:
    return max([0, *(graph(u, v) - price(u) - price(v) for u, v in samples.graph_of(graph, size))])


_PRICE_BOUND, _UNPAID = Opaque("price_bound", REAL, _price_bound), Opaque("unpaid", REAL, _unpaid)


def _with_one_set(graph: Function, price: Function) -> Prices:
    """The set of all vertices pays what the vertices leave."""
    return Prices(price, 1, lambda s, x: True, constant(_UNPAID(graph, price, n)))


def _vertex_prices() -> Iterator[Case]:
    for graph in samples.every_graph(samples.pairs(3), (1, 3)):
        for size, prices in product((3, 4), product((-1, 0, 1), (0, 2), (0, 1), (1,))):
            yield {"n": size, "graph": samples.weights(graph), "price": _listed(prices)}


@contract(
    SOURCE,
    "every graph of up to 3 edges with two weights, under 24 sets of prices",
    _vertex_prices,
    code=[edge_lists.price_bound],
)
def price_bound_checks(graph: Table, price: Numbers) -> Proof:
    """`price_bound` returns the bound of its prices, with one more for the set of all vertices."""
    found, prices = _PRICE_BOUND(graph, price, n), _with_one_set(graph, price)
    accepted = found != REFUSED
    yield Claim(
        [is_graph(graph), accepted],
        all_of(is_certificate(graph, prices), found == prices.bound()),
        needs=accepted,
    )


@lemma(SOURCE, arithmetic=True)
def price_bound_is_sound(graph: Table, price: Numbers) -> Proof:
    """So no matching outweighs what `price_bound` returns."""
    found = _PRICE_BOUND(graph, price, n)
    yield Claim(
        [is_graph(graph), found != REFUSED],
        optimum(graph) <= found,
        too_strong=optimum(graph) == found,
    )
    yield price_bound_checks(graph, price)
    yield certificates.prices_bound_optimum(graph, _with_one_set(graph, price))


def _parts(graph: Any, holds: Any, size: int) -> list[list[int]]:
    return tutte_berge.components_without(_adjacency(graph, size), samples.set_of(holds, size))


def _part_of(*args: Any) -> Callable[[int], int]:
    numbers = {x: number for number, part in enumerate(_parts(*args)) for x in part}
    return lambda x: numbers.get(x, -1)


def _tutte_berge_bound(graph: Any, holds: Any, size: int) -> int:
    return oracle.tutte_berge_bound(_adjacency(graph, size), samples.set_of(holds, size))


_PARTS = Opaque("components", INT, lambda *args: len(_parts(*args)))
_PART_OF = Opaque("component", INT, _part_of, arity=1)
_TUTTE_BERGE_BOUND = Opaque("tutte_berge_bound", INT, _tutte_berge_bound)


def _barrier(graph: Function, holds: Function) -> tuple[Barrier, Term]:
    about = graph, holds, n
    return Barrier(holds, _PARTS(*about), _PART_OF(*about)), _TUTTE_BERGE_BOUND(*about)


def _barriers() -> Iterator[Case]:
    def case(size: int, graph: Graph, barrier: set[int]) -> Case:
        return {"n": size, "graph": samples.weights(graph), "holds": samples.members(barrier)}

    for graph, barrier in product(samples.every_graph(samples.pairs(4)), samples.every_subset(4)):
        yield case(4, graph, barrier)
    for graph in samples.every_graph(samples.pairs(5)):
        yield case(5, graph, {2})


@contract(
    SOURCE,
    "every barrier in every graph of up to 4 vertices, and one in each of up to 5",
    _barriers,
    code=[oracle.tutte_berge_bound, tutte_berge.components_without],
)
def tutte_berge_bound_checks(graph: Table, holds: Subset) -> Proof:
    """`tutte_berge_bound` finds parts that no edge joins, and returns their bound."""
    barrier, found = _barrier(graph, holds)
    yield Claim(
        [is_graph(graph)],
        all_of(separates(graph, barrier), found == barrier.bound()),
        too_strong=found == largest(graph),
    )


@lemma(SOURCE, arithmetic=True)
def tutte_berge_bound_is_sound(graph: Table, holds: Subset) -> Proof:
    """So no matching has more edges than `tutte_berge_bound` returns."""
    barrier, found = _barrier(graph, holds)
    yield Claim([is_graph(graph)], largest(graph) <= found, too_strong=largest(graph) == found)
    yield from (tutte_berge_bound_checks(graph, holds), certificates.tutte_berge(graph, barrier))
