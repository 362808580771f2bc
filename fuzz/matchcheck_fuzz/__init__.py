"""Targets, generators, the judge, the shrinker and campaigns."""
