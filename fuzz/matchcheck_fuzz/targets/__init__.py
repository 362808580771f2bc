"""The code under test: a program, a Python class or function, or a built-in algorithm."""

from matchcheck_fuzz.targets.base import Limits, Misbehaviour, Target, TargetUnusable

__all__ = ["Limits", "Misbehaviour", "Target", "TargetUnusable"]
