"""A changing graph with a proven upper bound on its optimum, kept in constant time an update.

The bound is the least of three:

- a dual certificate, checked when adopted. An insertion raises a price by what the new edge is not
  covered for, and a vertex that loses its last edge gives its price back;
- the last exact optimum, plus every weight inserted since;
- half the vertices times the heaviest weight.

All of it is integer arithmetic. Weights count in units of 1/`denominator`, which grows to make
every float seen a whole number; prices count in units 2^PRICE_BITS times finer still.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction

from matchcheck_oracle.duals import dual_bound
from matchcheck_oracle.exact import optimal_matching
from matchcheck_oracle.graph import Pair, Weight, matching_weight
from matchcheck_oracle.tutte_berge import components_without

PRICE_BITS = 16


class BoundedGraph:
    """
    >>> graph = BoundedGraph()
    >>> for leaf in range(1, 9):
    ...     graph.insert(0, leaf, 1)
    >>> graph.adopt_barrier([0])
    >>> graph.insert(0, 9, 1)
    >>> graph.upper_units()
    1
    """

    def __init__(self) -> None:
        self.neighbours: dict[int, dict[int, Weight]] = {}
        self.edge_count = 0
        self.denominator = 1
        self.unweighted = True
        self._prices: dict[int, int] = {}
        self._odd_set_of: dict[int, tuple[int, int]] = {}  # its largest set's (index, price)
        self._dual_total = 0
        self._since_exact = 0
        self._heaviest = 0

    def units(self, weight: Weight) -> int:
        """A weight that has been inserted, as a whole number."""
        numerator, denominator = weight.as_integer_ratio()
        return numerator * (self.denominator // denominator)

    def upper_units(self) -> int:
        # Rounding down is sound: every matching weighs a whole number of units.
        return min(
            self._dual_total >> PRICE_BITS,
            self._since_exact,
            len(self.neighbours) // 2 * self._heaviest,
        )

    def insert(self, u: int, v: int, weight: Weight) -> None:
        neighbours, prices = self.neighbours, self._prices
        if u == v or (u in neighbours and v in neighbours[u]):
            raise ValueError(f"({u}, {v}) is a self-loop or is there already")
        if u not in neighbours:
            neighbours[u], prices[u] = {}, 0
        if v not in neighbours:
            neighbours[v], prices[v] = {}, 0
        at_u, at_v = neighbours[u], neighbours[v]
        at_u[v] = at_v[u] = weight
        self.edge_count += 1

        if weight == 1:
            units = self.denominator
        else:
            self.unweighted = False
            self._refine(weight.as_integer_ratio()[1])
            units = max(self.units(weight), 0)
        if units > self._heaviest:
            self._heaviest = units
        self._since_exact += units

        unpaid = (units << PRICE_BITS) - prices[u] - prices[v]
        if unpaid > 0:
            odd_set = self._odd_set_of.get(u)
            if odd_set and odd_set == self._odd_set_of.get(v):
                unpaid = max(unpaid - odd_set[1], 0)
            # The busier end is the likelier to cover later edges too.
            prices[u if len(at_u) >= len(at_v) else v] += unpaid
            self._dual_total += unpaid

    def delete(self, u: int, v: int) -> Weight:
        neighbours = self.neighbours
        at_u, at_v = neighbours[u], neighbours[v]
        weight = at_u.pop(v)
        del at_v[u]
        self.edge_count -= 1
        if not at_u:
            del neighbours[u]
            self._dual_total -= self._prices.pop(u)
        if not at_v:
            del neighbours[v]
            self._dual_total -= self._prices.pop(v)
        return weight

    def solve_exactly(self) -> list[Pair]:
        pairs = optimal_matching(self.neighbours)
        self._since_exact = int(matching_weight(self.neighbours, pairs) * self.denominator)
        return pairs

    def adopt_duals(
        self,
        prices: Mapping[int, int],
        odd_sets: Sequence[tuple[Collection[int], int]],
        unit: Fraction,
    ) -> None:
        """Check and keep a certificate whose prices are multiples of `unit`."""
        scale = self.denominator << PRICE_BITS
        top, bottom = (unit * scale).as_integer_ratio()
        # Rounded up, prices still cover what they covered.
        own = {v: -(-prices.get(v, 0) * top // bottom) for v in self.neighbours}
        sets = [(members, -(-price * top // bottom)) for members, price in odd_sets]
        self._keep(own, sets, int(dual_bound(self.neighbours, own, sets, scale)))

    def adopt_barrier(self, barrier: Iterable[int]) -> None:
        """Keep the bound that a Tutte–Berge set gives, restated as prices."""
        whole = self._heaviest << PRICE_BITS
        vertices = self.neighbours.keys() & barrier
        prices = dict.fromkeys(self.neighbours, 0) | dict.fromkeys(vertices, whole)
        sets = []
        for component in components_without(self.neighbours, vertices):
            if len(component) % 2 == 0:
                prices.update(dict.fromkeys(component, whole // 2))
            elif len(component) > 1:
                sets.append((component, whole))
        total = sum(prices.values()) + sum(whole * (len(members) // 2) for members, _ in sets)
        self._keep(prices, sets, total)

    def _keep(
        self, prices: dict[int, int], odd_sets: Sequence[tuple[Collection[int], int]], total: int
    ) -> None:
        self._prices, self._dual_total, self._odd_set_of = prices, total, {}
        for index, (members, price) in enumerate(sorted(odd_sets, key=lambda s: len(s[0]))):
            self._odd_set_of.update(dict.fromkeys(members, (index, price)))

    def _refine(self, denominator: int) -> None:
        """Restate everything in finer units, where a new float needs them."""
        if denominator <= self.denominator:
            return
        factor = denominator // self.denominator
        self.denominator = denominator
        for v in self._prices:
            self._prices[v] *= factor
        for v, (index, price) in self._odd_set_of.items():
            self._odd_set_of[v] = index, price * factor
        self._dual_total *= factor
        self._since_exact *= factor
        self._heaviest *= factor
