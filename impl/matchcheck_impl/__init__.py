"""The paper's algorithms, optimized."""

from matchcheck_impl.api import DynamicMatching, approximate_matching

__all__ = ["DynamicMatching", "approximate_matching"]
