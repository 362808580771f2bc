"""The largest matching of a graph, and the best among the largest.

The compiled solvers only propose. Their certificates go through the oracle's checkers.
"""

from dataclasses import dataclass
from fractions import Fraction
from math import lcm

from matchcheck_fuzz.judging.results import Undecided
from matchcheck_fuzz.judging.solving import LARGEST_EXACT_SIZE
from matchcheck_fuzz.streams.sides import two_colouring
from matchcheck_fuzz.streams.stream import Pair, Shape, Weight
from matchcheck_impl.static.assignment import solve_assignment
from matchcheck_impl.static.front import StaticGraph
from matchcheck_oracle import (
    TINY_VERTICES,
    InvalidCertificate,
    adjacency,
    answer_weight,
    check_maximum,
    largest_first,
    optimal_matching,
    price_bound,
    tiny_matching,
)

Edge = tuple[int, int, Weight]


@dataclass(frozen=True)
class Problem:
    """A graph whose vertices are 0..n-1, or else its even rows and odd columns."""

    vertices: int
    edges: list[Edge]
    shape: Shape | None

    @property
    def room(self) -> int:
        """No matching has more edges."""
        return min(self.shape) if self.shape else self.vertices // 2

    def is_perfect(self, size: int) -> bool:
        return size == self.room and (self.shape is not None or self.vertices % 2 == 0)


def largest_matching(problem: Problem) -> tuple[list[Pair], list[int]]:
    """With the barrier that proves it: a Tutte–Berge set."""
    graph = adjacency((u, v, 1) for u, v, _ in problem.edges)
    solver: StaticGraph[int] = StaticGraph(graph, False)
    solver.solve(0.0)
    solution = solver.solution()
    try:
        check_maximum(graph, solution.pairs, solution.barrier)
    except InvalidCertificate as error:
        raise Undecided(f"the largest matching could not be certified: {error}") from None
    return solution.pairs, solution.barrier


def best_matching(problem: Problem, up: Fraction | int, down: Fraction | int) -> list[Pair]:
    """Of the largest, one that gains most: `up`·w for a positive weight, else `down`·w."""
    scale, vertices = lcm(up.denominator, down.denominator), problem.vertices
    edges = largest_first(vertices, problem.edges, int(up * scale), int(down * scale))
    if vertices <= TINY_VERTICES:
        return tiny_matching(vertices, edges)
    if (is_row := _smaller_side(problem)) is not None:
        pairs, prices = solve_assignment(edges, is_row)
        try:
            if answer_weight(vertices, edges, pairs, False) == price_bound(edges, prices):
                return pairs
        except InvalidCertificate:
            pass  # a fault of the proposer costs time, and no verdict
    if vertices * len(edges) > LARGEST_EXACT_SIZE:
        raise Undecided("the graph is too large to solve exactly")
    return optimal_matching(adjacency(edges))


def _smaller_side(problem: Problem) -> list[bool] | None:
    """Whether each vertex is on it. None if the graph is not bipartite."""
    if problem.shape:
        side = problem.shape.index(problem.room)
        return [v % 2 == side for v in range(problem.vertices)]
    sides = two_colouring([(u, v) for u, v, _ in problem.edges])
    if any(sides[u] == sides[v] for u, v, _ in problem.edges):
        return None
    side = 2 * sum(sides.values()) < len(sides)
    return [sides.get(v) == side for v in range(problem.vertices)]
