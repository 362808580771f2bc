"""What a target promises, and on which streams."""

from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True)
class Claim:
    ratio: Fraction | None = None  # the optimum is at most this multiple of the answer
    maximal: bool = False
    max_weight: int | None = None  # weights are 1..max_weight; None sends no weights
    bipartite: bool = False
    insert_only: bool = False
    oblivious: bool = False  # no adversary reads the answers
    static: bool = False  # asked only at the end of each graph
    valid: bool = False  # every claim includes it: each answer is a matching
    max_recourse: int | None = None  # edges that enter or leave the matching in one update
    seeded: bool = False  # the target takes the seed of its coins from us
    in_expectation: bool = False  # the ratio holds for the mean over its coins

    @property
    def ratio_of_each_answer(self) -> Fraction | None:
        return None if self.in_expectation else self.ratio
