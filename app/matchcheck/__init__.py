"""A correctness gate for graph matching code, and fast dynamic (1+ε)-approximate matching."""

from matchcheck_impl import DynamicMatching, approximate_matching

__all__ = ["DynamicMatching", "approximate_matching"]
