"""Names are taken as written and compared exactly. These notices say where that may surprise."""

import re
import unicodedata
from collections.abc import Collection, Iterator

from matchcheck.reading.numbering import LEFT, RIGHT
from matchcheck.reading.numbers import is_natural, is_number
from matchcheck.reading.text import quoted

_MISSING_VALUE = re.compile(r"(?i)nan|#?n/a|null|\\N|#[A-Z/0]+[!?]")


def notices_about(names: Collection[str], two_sided: bool) -> Iterator[str]:
    if pair := _lookalikes(names):
        yield f"{quoted(pair[0])} and {quoted(pair[1])} are read as different vertices"
    sides: list[Collection[str]] = [names]
    if two_sided:
        sides = [[n.removeprefix(s) for n in names if n.startswith(s)] for s in (LEFT, RIGHT)]
    for side in sides:
        if (stray := _stray(side)) is not None:
            yield f"{quoted(stray)} is read as the name of a vertex"


def _lookalikes(names: Collection[str]) -> tuple[str, str] | None:
    seen: dict[str, str] = {}
    for name in names:
        folded = name.lower() if name.isascii() else unicodedata.normalize("NFKC", name).casefold()
        if not folded.isalpha():
            folded = re.sub(r"^0+(?=[0-9])|(?<=[0-9])[.,]0+$|\.$", "", " ".join(folded.split()))
        if (other := seen.setdefault(folded, name)) != name:
            return other, name
    return None


def _stray(names: Collection[str]) -> str | None:
    """A word among numbers, a mark for a missing value, or an id that was formatted as a number."""
    words = [name for name in names if not is_natural(name)]
    if words and 2 * len(words) < len(names):
        return words[0]
    return next((word for word in words if _MISSING_VALUE.fullmatch(word) or is_number(word)), None)
