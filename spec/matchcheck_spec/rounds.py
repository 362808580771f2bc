"""The worst-case algorithm (Appendix A.3): a rebuild is a round, spread over several updates.

The reference solves in no time and holds the result back, as a real solver would: the first half
of a round stands for solving, and the second half switches the matching.
"""

from dataclasses import dataclass
from fractions import Fraction

from matchcheck_spec.bounds import SHORTEST_ROUND
from matchcheck_spec.graphs import Edge, Weight, exact, weight_of
from matchcheck_spec.lazy import LazyMatching
from matchcheck_spec.switching import Plan, plan_switch, switched


@dataclass
class Round:
    start_weight: Fraction
    plan: Plan  # less the edges that were deleted since, even if they came back
    upper_bound: Fraction  # on the optimum, from this round's solve


class RoundMatching(LazyMatching):
    """The `paper` schedule: rounds run back to back. `age` counts the updates of a round."""

    round: Round | None = None
    upper_bound = Fraction(0)

    def window(self) -> int:
        """T, for the round that runs or else for one that would start now."""
        weight = self.round.start_weight if self.round else self.weight
        return self.constants.round_length(weight, self.heaviest)

    def round_is_due(self) -> bool:
        return True

    def inserted(self, e: Edge, weight: Weight) -> None:
        self.upper_bound += exact(weight)
        if self.round:
            self.round.upper_bound += exact(weight)
        super().inserted(e, weight)

    def deleted(self, e: Edge, weight: Weight) -> None:
        if self.round:
            self.round.plan.pop(e, None)
        super().deleted(e, weight)

    def advance(self) -> None:
        if not self.round and not self.round_is_due():
            return
        length = self.window()
        # A round overruns only when N has grown. Its result then lacks a heavy edge, and is void.
        if length < SHORTEST_ROUND or (self.round and self.age > length):
            self.rebuild()
        elif self.round:
            self.continue_round(self.round, length)
        else:
            self.start_round()

    def rebuild(self) -> None:
        """A whole round inside this update."""
        super().rebuild()
        self.round = None
        self.upper_bound = (1 + self.constants.static_eps) * self.weight

    def start_round(self) -> None:
        result = self.solve_core()
        plan = plan_switch(self.graph, self.matched, result)
        upper_bound = (1 + self.constants.static_eps) * weight_of(self.graph, result)
        self.round = Round(self.weight, plan, upper_bound)
        self.age = 0

    def continue_round(self, current: Round, length: int) -> None:
        self.matched = switched(self.matched, current.plan, exact(2 * self.age) / length - 1)
        if self.age == length:
            self.round = None
            self.upper_bound = current.upper_bound
            self.count_rebuild()


class CertifiedRoundMatching(RoundMatching):
    """The `certified` schedule: a round starts only when the upper bound comes near."""

    def round_is_due(self) -> bool:
        return self.constants.round_is_due(self.weight, self.upper_bound, self.heaviest)

    def advance(self) -> None:
        super().advance()
        # The margin that starts a round rules this out, unless N has grown.
        if self.upper_bound > (1 + self.constants.eps) * self.weight:
            self.rebuild()
