"""Says on standard error how a file was read."""

from matchcheck.progress import say
from matchcheck.reading.source import Source


def announced(source: Source) -> Source:
    say(f"matchcheck: {source.summary}")
    for notice in source.notices:
        say(f"matchcheck: note: {notice}")
    return source
