"""The lemmas as obligations that a machine discharges.

obligations   what an obligation is, and how z3 decides it
chains        the inequality chains, for all admissible values          proof
sums          the sums over levels and copies, by induction             proof
schedules     the counter, the rounds and `certified`, by induction     proof
symbolic      the core and Φ, for symbolic graphs up to a size          bounded
exhaustive    the core, the covers and the switch, on every small graph exhaustive
instances     one choice of constants, put into those proofs            proof
"""

from collections.abc import Iterator

from matchcheck_spec.proofs import chains, exhaustive, schedules, sums, symbolic
from matchcheck_spec.proofs.exhaustive import Enumeration
from matchcheck_spec.proofs.obligations import Obligation

# What the paper takes from other work. The invariants of the same number check each use.
ASSUMED = {
    "Lemma 2.1": "a static solver returns a matching within 1+ε of the largest",
    "Lemma 2.2": "a static solver returns a matching within 1+ε of the heaviest",
}


def all_obligations() -> Iterator[Obligation | Enumeration]:
    for module in (chains, sums, schedules, symbolic, exhaustive):
        yield from module.obligations()
