"""The paper's running times as a check of the impl's work counter.

An update may cost O(√m · ε⁻² · log 1/ε) for each copy, times N over the mean matched weight, and
never more than one static solve. The mean must keep to that in the amortized modes, and every
single update under `--worst-case`.
"""

import math
from fractions import Fraction

from matchcheck_fuzz.selfcheck.ledger import Ledger
from matchcheck_fuzz.selfcheck.settings import Setting
from matchcheck_spec.lemmas import at_most

# The constants that the O hides: a few times the most that long campaigns have needed.
LAZY_FACTOR = 4
SOLVE_FACTOR = 8
REPAIR_WORK = 400


class WorkAudit:
    def __init__(self, ledger: Ledger, setting: Setting) -> None:
        self._ledger, self._worst_case = ledger, setting.worst_case
        self._copies = setting.scheme_constants.copies
        self._eps = float(setting.lazy_constants.static_eps)
        self._counted = self._allowed = 0

    def follow(self, work: int, edges: int, spread: float) -> None:
        """`work` is the counter after an update; `spread` is N over the mean matched weight."""
        per_edge = math.log2(1 / self._eps) / self._eps
        lazy = LAZY_FACTOR * math.sqrt(edges + 1) * spread * per_edge / self._eps
        solve = SOLVE_FACTOR * (edges + 1) * per_edge
        allowed = self._copies * (REPAIR_WORK + math.ceil(min(lazy, solve)))
        self._allowed += allowed
        spent, limit = work - self._counted, allowed
        if not self._worst_case:
            spent, limit = work, self._allowed
        self._counted = work
        outcome = at_most(Fraction(spent), Fraction(limit), given=True, nontrivial=lazy < solve)
        self._ledger.record("work", outcome)
