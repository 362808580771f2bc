"""Model-written faults, each a small change to a correct matcher.

A matcher is a class as `--target` takes it, and `claim` holds the options that it is tested with.
"""

from faults import assignment, blossom, bounded, depth, greedy, lazy, luck, order, ties, weighted
from faults.graph import Matcher

CORRECT: dict[str, type[Matcher]] = {}
FAULTS: dict[str, type[Matcher]] = {}
for module in (greedy, blossom, bounded, lazy, weighted, order, ties, luck, depth, assignment):
    CORRECT |= {matcher.__name__: matcher for matcher in module.CORRECT}
    FAULTS |= {matcher.__name__: matcher for matcher in module.FAULTS}
