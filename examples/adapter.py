"""The protocol in Python, around a greedy maximal matching. Put your own code in its place.

matchcheck fuzz --cmd "python examples/adapter.py" --maximal --ratio 2
"""

import sys
from collections import defaultdict

neighbours: dict[int, set[int]] = defaultdict(set)
mate: dict[int, int] = {}


def settle(u: int) -> None:
    for v in neighbours[u]:
        if u not in mate and v not in mate:
            mate[u], mate[v] = v, u


for line in sys.stdin:
    command, *words = line.split()
    if command == "#":
        neighbours.clear()
        mate.clear()
    elif command == "?":
        print("=", " ".join([f"{u} {v}" for u, v in mate.items() if u < v]), flush=True)
    else:
        u, v = int(words[0]), int(words[1])  # words[2] is the weight, in a weighted run
        if command == "1":
            neighbours[u].add(v)
            neighbours[v].add(u)
        else:
            neighbours[u].remove(v)
            neighbours[v].remove(u)
            if mate.get(u) == v:
                del mate[u], mate[v]
        settle(u)
        settle(v)
