"""`python -m faults NAME` speaks the protocol with one matcher of the catalogue."""

import sys

from faults import CORRECT, FAULTS

matcher_class = (CORRECT | FAULTS)[sys.argv[1]]
matcher = matcher_class()
for line in sys.stdin:
    command, *words = line.split()
    if command == "#":
        matcher = matcher_class()
    elif command == "1":
        matcher.insert(*map(int, words))
    elif command == "0":
        matcher.delete(*map(int, words))
    else:
        pairs = " ".join([f"{u} {v}" for u, v in matcher.matching()])
        sys.stdout.write(f"= {pairs}\n")
        sys.stdout.flush()
