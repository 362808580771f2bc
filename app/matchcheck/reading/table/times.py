"""Times as exact numbers: plain ones as they are, dates as seconds."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta
from fractions import Fraction

from matchcheck.reading import numbers
from matchcheck.reading.numbers import BadValue
from matchcheck.reading.text import quoted

Time = int | Fraction

RISING_ROWS = 8  # so many rows are rarely in order by chance
CONVINCING_ROWS = 10_000  # with so many more others than stamps, the rest is not looked at
_COMPACT_DATE = re.compile(r"(19|20)[0-9]{2}[01][0-9][0-3][0-9]([0-9]{4}|[0-9]{6})?")
# Unix times from 1973 on, in seconds down to nanoseconds; years; dates such as 20240131.
_STAMP = re.compile(
    r"[1-9][0-9]{8,18}([.,][0-9]+)?|1[.,][0-9]+[eE]\+?(0?9|12|15|18)"
    rf"|(19|20)[0-9][0-9]|{_COMPACT_DATE.pattern}"
)
_UNIX_TIME = re.compile(r"1[0-9]{9}([0-9]{3}){0,3}([.,][0-9]+)?")
_DATE = re.compile(r"[0-9]{1,4}([-/.])([0-9]{1,2}|[A-Za-z]{3})\1[0-9]{1,4}([T ].*)?")
_CLOCK = re.compile(r"[0-9]{1,2}:[0-9]{2}(:[0-9.]+)?( ?[AaPp][Mm])?")
_YEAR_FIRST = re.compile(r"([0-9]{4})[-/.]([0-9]{1,2})[-/.]([0-9]{1,2})([T ].*)?")
_DAY_FIRST = re.compile(r"([0-9]{1,2})\.([0-9]{1,2})\.([0-9]{4})([T ].*)?")
_MONTH_NAMED = re.compile(r"([0-9]{1,2})[- ]([A-Za-z]{3})[- ]([0-9]{4})([T ].*)?")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_OTHER_DATE = re.compile(  # 2024-01, "Jan 5, 2024", "Mon Jan  1 10:00:00 2024", "5 January 2024"
    rf"(?i)(19|20)[0-9][0-9]-(0[1-9]|1[0-2])|"
    rf"(\w{{2,9}},? +)?([0-9]{{1,2}}\.? )?({'|'.join(_MONTHS)})[a-z]*"
    r"\.? +([0-9]{1,2}\w*,? [0-9: ]*)?(19|20)[0-9][0-9]( .*)?"
)
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def looks_like_date(field: str) -> bool:
    match = _DATE.fullmatch(field) or _CLOCK.fullmatch(field) or _MONTH_NAMED.fullmatch(field)
    return bool(match or _OTHER_DATE.fullmatch(field)) and not numbers.is_number(field)


def is_unix_time(field: str) -> bool:
    """From 2001 to 2033, in seconds down to nanoseconds."""
    return bool(_UNIX_TIME.fullmatch(field))


def looks_like_times(fields: Iterable[str]) -> bool:
    """Whether a column rises, or is mostly dates, stamps or years: a missing time is often 0."""
    rising = True
    count, stamps, first, last = 0, 0, 0.0, float("-inf")
    for field in fields:
        stamps += bool(_STAMP.fullmatch(field) or looks_like_date(field))
        try:
            value = float(field.replace(",", "."))
        except ValueError:
            rising = False
        else:
            rising &= value >= last
            first, last = first if count else value, value
        count += 1
        if not rising and count - 2 * stamps > CONVINCING_ROWS:
            return False
    return count > 0 and (2 * stamps >= count or (rising and count >= RISING_ROWS and first < last))


def exact_number(field: str, decimal: str | None) -> Time:
    plain = numbers.plain_number(field, decimal)
    if plain.isdigit():
        return int(plain)
    numbers.weight(field, decimal)  # refuses an exponent that would take long to expand
    return Fraction(plain) if float(plain) else 0


class Clock:
    """Reads the times of one column, which are all numbers or all dates."""

    def __init__(self, first: str, time_format: str | None, decimal: str | None) -> None:
        self.dated = time_format != "number" if time_format else not numbers.is_number(first)
        self._format = time_format or None
        self._decimal = decimal

    def check_window_unit(self, first: str, in_seconds: bool) -> None:
        if self.dated and not in_seconds:
            raise BadValue("the times are dates, so --window needs a unit: 90s, 15m, 12h, 7d or 2w")
        if self._format is None and _COMPACT_DATE.fullmatch(first):
            raise BadValue(
                f"the time {first} may be a date or a number; "
                "say which with --time-format %Y%m%d or --time-format number"
            )
        if not self.dated and in_seconds and not 10**8 <= self.time(first) < 10**10:
            raise BadValue(
                f"the time {quoted(first)} is no date and no Unix time in seconds; "
                "give --window as a plain number, in the unit of the times"
            )

    def time(self, field: str) -> Time:
        if not field:
            raise BadValue("this row has no time")
        if not self.dated:
            return exact_number(field, self._decimal)
        try:
            if self._format is None:
                moment = datetime.fromisoformat(_in_iso_order(field))
            else:
                moment = datetime.strptime(field, self._format)
        except (ValueError, re.error):
            raise BadValue(
                f"cannot read the time {quoted(field)} beyond doubt; "
                "give its form, as in --time-format %d/%m/%Y or --time-format '%m/%d/%Y %H:%M'"
            ) from None
        elapsed = moment.replace(tzinfo=moment.tzinfo or UTC) - _EPOCH
        microseconds = elapsed // timedelta(microseconds=1)
        return Fraction(microseconds, 10**6) if elapsed.microseconds else microseconds // 10**6


def _in_iso_order(field: str) -> str:
    if match := _YEAR_FIRST.fullmatch(field):
        year, month, day, clock = match.groups("")
    elif match := _DAY_FIRST.fullmatch(field):
        day, month, year, clock = match.groups("")
    elif (match := _MONTH_NAMED.fullmatch(field)) and match[2].lower() in _MONTHS:
        day, name, year, clock = match.groups("")
        month = str(_MONTHS.index(name.lower()) + 1)
    else:
        return field
    clock = re.sub(r"^ (?=[0-9]:)", " 0", clock).replace(" UTC", "Z")
    return f"{year}-{month:0>2}-{day:0>2}{clock}"
