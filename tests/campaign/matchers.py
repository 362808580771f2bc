"""Targets for campaigns. Each claims a maximal matching."""

import fcntl
import os
import time
from collections import defaultdict
from pathlib import Path

if lock := os.environ.get("MATCHER_LOCK"):  # held for as long as any target lives
    fcntl.flock(os.open(lock, os.O_RDONLY | os.O_CREAT), fcntl.LOCK_SH)


class Greedy:
    def __init__(self):
        self.neighbours, self.mate = defaultdict(set), {}

    def insert(self, u, v):
        if signal_file := os.environ.get("MATCHER_STALLS"):
            Path(signal_file).touch()
            time.sleep(3600)
        self.neighbours[u].add(v)
        self.neighbours[v].add(u)
        self.settle(u)

    def delete(self, u, v):
        self.neighbours[u].remove(v)
        self.neighbours[v].remove(u)
        if self.mate.get(u) == v:
            del self.mate[u], self.mate[v]
            self.settle(u)
            self.settle(v)

    def settle(self, u):
        free = [v for v in self.neighbours[u] if v not in self.mate]
        if free and u not in self.mate:
            self.mate[u], self.mate[min(free)] = min(free), u

    def matching(self):
        return self.mate


class TwoFaults(Greedy):
    """Crashes at a vertex of degree five, and never settles a vertex that is 3 modulo 7."""

    def settle(self, u):
        assert len(self.neighbours[u]) < 5
        if u % 7 != 3:
            super().settle(u)
