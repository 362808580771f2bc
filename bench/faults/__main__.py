"""`python -m faults NAME` speaks the protocol with one matcher of the catalogue."""

import sys

from faults import CORRECT, FAULTS
from faults.graph import Infeasible, Matcher


def answer(matcher: Matcher) -> str:
    try:
        pairs = matcher.matching()
    except Infeasible:
        return "! infeasible\n"
    total = f"! weight {matcher.total(pairs)!r}\n" if "--reports-weight" in matcher.claim else ""
    return f"{total}= {' '.join([f'{u} {v}' for u, v in pairs])}\n"


matcher_class = (CORRECT | FAULTS)[sys.argv[1]]
matcher = matcher_class()
for line in sys.stdin:
    command, *words = line.split()
    if command == "#":
        matcher = matcher_class()
        matcher.shape = [int(word.partition("=")[2]) for word in words[1:3]]
    elif command == "1":
        matcher.insert(
            *[int(word) if word.lstrip("-").isdigit() else float(word) for word in words]
        )
    elif command == "0":
        matcher.delete(*map(int, words))
    else:
        sys.stdout.write(answer(matcher))
        sys.stdout.flush()
