"""The paper's running times as a check of the impl's work counter.

An update may cost one solve of the core divided by the window, for each copy. That is
O(√m · N · ε⁻² · log 1/ε), and far less on most graphs. The mean must keep to it in the amortized
modes, and every single update under `--worst-case`.
"""

import math

from matchcheck_fuzz.selfcheck.ledger import Ledger
from matchcheck_fuzz.selfcheck.settings import Setting
from matchcheck_spec import bounds
from matchcheck_spec.lemmas import at_most

# The constants that the O hides. Long campaigns need up to two thirds of them.
SOLVE_FACTOR = 12
REPAIR_WORK = 400


class WorkAudit:
    def __init__(self, ledger: Ledger, setting: Setting) -> None:
        self._ledger, self._setting = ledger, setting
        self._copies = setting.scheme_constants.copies
        self._fraction = float(setting.lazy_constants.fraction)
        self._per_edge = SOLVE_FACTOR / float(setting.lazy_constants.static_eps)
        if setting.algorithm in ("mwm", "mwm-gaps"):
            self._per_edge *= math.log2(1 / setting.lazy_constants.static_eps)
        self._counted = self._allowed = 0

    def follow_lazy(self, work: int, edges: int, size: int, weight_over_heaviest: float) -> None:
        """`work` is the counter after an update, and `size` that of the matching."""
        cover = bounds.ROUND_COVER_RATIO * (size + 1)
        self._follow(work, min(edges, 2 * cover * cover), self._fraction * weight_over_heaviest)

    def follow_scheme(self, work: int, edges: int) -> None:
        """A level's matching is not seen, so take its worst size; in the gap scheme N is huge."""
        self._follow(work, edges, self._fraction * math.sqrt(edges) if self._setting.alpha else 1)

    def _follow(self, work: int, core_edges: int, window: float) -> None:
        solve = self._per_edge * (core_edges + 1)
        allowed = self._copies * (REPAIR_WORK + math.ceil(solve / max(window, 1)))
        self._allowed += allowed
        spent, limit = work, self._allowed
        if self._setting.worst_case:
            spent, limit = work - self._counted, allowed
        self._counted = work
        self._ledger.record("work", at_most(spent, limit, given=True, nontrivial=window > 1))
