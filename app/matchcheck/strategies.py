"""Hypothesis strategies for your own property tests of matching code."""

from matchcheck_fuzz.generators.strategies import graphs, matrices, streams

__all__ = ["graphs", "matrices", "streams"]
