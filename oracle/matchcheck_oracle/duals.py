"""Dual certificates for the weight of a matching.

Give each vertex a price y ≥ 0 and some vertex sets a price z ≥ 0, so that every edge weighs at most
the prices of its ends plus those of the sets that hold both. A matching pays each vertex at most
once and a set of k vertices at most ⌊k/2⌋ times, so it weighs at most Σy + Σz·⌊k/2⌋.
"""

from collections.abc import Collection, Mapping, Sequence

from matchcheck_oracle.graph import Exact, Graph, InvalidCertificate, exact

OddSet = tuple[Collection[int], Exact]


def dual_bound(
    graph: Graph, prices: Mapping[int, Exact], odd_sets: Sequence[OddSet] = (), scale: int = 1
) -> Exact:
    """An upper bound on `scale` times the weight of every matching.

    `scale` lets prices be integers, which are far quicker than fractions. A vertex that `prices`
    leaves out costs nothing.

    >>> triangle = {0: {1: 4, 2: 4}, 1: {0: 4, 2: 4}, 2: {0: 4, 1: 4}}
    >>> dual_bound(triangle, {}, [({0, 1, 2}, 4)])
    4
    """
    set_prices = [price for _, price in odd_sets]
    for price in (*prices.values(), *set_prices):
        if isinstance(price, float) or price < 0:
            raise InvalidCertificate(f"the price {price} is not an exact number of zero or more")

    total = sum(prices.values())
    sets_of: dict[int, set[int]] = {}
    for index, (members, price) in enumerate(odd_sets):
        total += price * (len(members) // 2)
        for v in members:
            sets_of.setdefault(v, set()).add(index)

    price_of = dict.fromkeys(graph, 0) | dict(prices)
    for u, edges in graph.items():
        own = price_of[u]
        for v, weight in edges.items():
            if u < v:
                unpaid = (weight if type(weight) is int else exact(weight)) * scale
                unpaid -= own + price_of[v]
                if unpaid > 0:
                    shared = sets_of.get(u, set()) & sets_of.get(v, set())
                    if unpaid > sum(set_prices[index] for index in shared):
                        raise InvalidCertificate(f"the prices do not cover the edge ({u}, {v})")
    return total
