"""Draws the size and the oblivious stream of a case."""

from random import Random

from matchcheck_fuzz.claim import Claim
from matchcheck_fuzz.generators import scripts
from matchcheck_fuzz.generators.board import Board
from matchcheck_fuzz.generators.gadgets import copies
from matchcheck_fuzz.generators.layout import lay_out
from matchcheck_fuzz.generators.shapes import SHAPES
from matchcheck_fuzz.generators.weights import draw_weighing
from matchcheck_fuzz.stream import Pair, Stream

MAX_VERTICES = 4000
MAX_UPDATES = 12_000
# (least vertices, most vertices, share of the cases). The classes take comparable shares of time.
SIZE_CLASSES = ((2, 10, 25), (10, 40, 40), (40, 120, 24), (120, 500, 9), (500, MAX_VERTICES, 2))
# The first cases are small, so that a plain fault costs no time.
WARM_UP_CASES = 8


def draw_size(random: Random, number: int, max_vertices: int) -> int:
    classes = [c for c in SIZE_CLASSES[: 1 + number // WARM_UP_CASES] if c[0] <= max_vertices]
    low, high, _ = random.choices(classes, [share for _, _, share in classes])[0]
    high = max_vertices if high == MAX_VERTICES else min(high, max_vertices)
    return min(random.randint(low, high), random.randint(low, high))


def draw_graph(
    random: Random, claim: Claim, size: int, max_vertices: int, spare: float = 0.0
) -> tuple[Board, list[Pair]]:
    """An empty board, with a `spare` share of extra vertices, and the edges of a shape."""
    shape = random.choice([*SHAPES.values(), SHAPES["sparse"], SHAPES["dense"]])
    vertices, edges = lay_out(random, shape(random, size), claim.bipartite)
    vertices += int(vertices * spare) + random.choice((0, 0, 0, 1, 2))
    vertices = min(vertices, max_vertices)
    edges = [edge for edge in edges if max(edge) < vertices] or [(0, 1)]
    board = Board(random, claim, vertices, draw_weighing(random, claim.max_weight))
    return board, edges


def draw_stream(random: Random, claim: Claim, size: int, max_vertices: int) -> Stream:
    if size >= 16 and random.random() < 0.15:
        gadget = draw_stream(random, claim, random.randint(3, 8), size // 2)
        cut = random.randint(min(3, len(gadget.updates)), len(gadget.updates))
        return copies(random, Stream(gadget.vertices, gadget.updates[:cut], gadget.weighted), size)
    board, edges = draw_graph(random, claim, size, max_vertices)
    script = random.choice(scripts.DELETING_SCRIPTS) if board.can_delete else scripts.grow
    for _ in script(board, edges):
        if len(board.history) >= MAX_UPDATES:
            break
    return board.stream()
