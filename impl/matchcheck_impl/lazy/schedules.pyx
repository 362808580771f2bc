"""The lazy matcher for each mode."""

from matchcheck_impl.lazy.certified_schedule import CertifiedMatcher, CertifiedRounds
from matchcheck_impl.lazy.paper_schedule import PaperMatcher


def new_matcher(constants, bint weighted, bint certified, bint worst_case, double max_weight=0):
    kind = PaperMatcher if not certified else CertifiedRounds if worst_case else CertifiedMatcher
    return kind(constants, weighted, worst_case, max_weight)
