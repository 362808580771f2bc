"""`python -m costs NAME` speaks the protocol with one target of the catalogue."""

import random
import sys

from costs import TARGETS

target = TARGETS[sys.argv[1]]
for line in sys.stdin:
    command, *words = line.split()
    if command == "#":
        if words[1:]:
            random.seed(int(words[1].removeprefix("seed=")))
        matcher = target(int(words[0]))
    elif command == "1":
        matcher.insert(*map(int, words))
    elif command == "0":
        matcher.delete(*map(int, words))
    else:
        pairs = " ".join([f"{u} {v}" for u, v in matcher.matching()])
        sys.stdout.write(f"! work {matcher.work}\n= {pairs}\n")
        sys.stdout.flush()
