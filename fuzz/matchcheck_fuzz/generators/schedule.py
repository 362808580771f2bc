"""Which cases of a run are extremes, and how large the others are."""

from bisect import bisect_right
from itertools import accumulate
from random import Random

from matchcheck_fuzz.generators.cases import MAX_VERTICES
from matchcheck_fuzz.generators.extremes import EXTREMES, Extreme

# (least vertices, most vertices, share of the cases). A large case takes far longer than a small.
SIZE_CLASSES = ((2, 10, 36), (10, 40, 104), (40, 120, 42), (120, 500, 16), (500, MAX_VERTICES, 2))
# The first cases are small, so that a plain fault costs no time and shows on a small graph.
WARM_UP_CASES = 12
GOLDEN_STEP = 0x9E3779B97F4A7C15
# Extremes vary little, so after the early cases they come up less often.
EARLY_CASES = 400
EARLY_PERIOD, LATE_PERIOD = 7, 40


def extreme_of(number: int) -> Extreme | None:
    turn, rest = divmod(number, EARLY_PERIOD if number < EARLY_CASES else LATE_PERIOD)
    return EXTREMES[turn % len(EXTREMES)] if number >= 2 * WARM_UP_CASES and not rest else None


def draw_size(random: Random, seed: int, number: int, max_vertices: int) -> int:
    classes = [c for c in SIZE_CLASSES[: 1 + number // WARM_UP_CASES] if c[0] <= max_vertices]
    borders = list(accumulate(share for _, _, share in classes))
    # Steps of the golden ratio give each class its share even of a short run; chance would not.
    place = (Random(seed).getrandbits(64) + number * GOLDEN_STEP) % 2**64
    low, high, _ = classes[bisect_right(borders, place * borders[-1] >> 64)]
    high = max_vertices if high == MAX_VERTICES else min(high, max_vertices)
    return min(random.randint(low, high), random.randint(low, high))
