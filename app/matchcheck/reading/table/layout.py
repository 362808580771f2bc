"""What each column holds: as the user says, as the header says, or as the values show."""

from dataclasses import dataclass

from matchcheck.errors import UsageError
from matchcheck.reading.numbers import is_number
from matchcheck.reading.options import ReadOptions
from matchcheck.reading.table import heading, vocabulary
from matchcheck.reading.table.rows import Rows
from matchcheck.reading.table.times import looks_like_date, looks_like_times
from matchcheck.reading.text import quoted

ROLES = ("u", "v", "weight", "time", "op")


@dataclass(frozen=True)
class Layout:
    header: list[str] | None
    width: int  # a longer row is an error
    u: int
    v: int
    weight: int | None = None
    time: int | None = None
    op: int | None = None


def find_layout(rows: Rows, options: ReadOptions) -> Layout:
    header = heading.take_header(rows, options)
    width = max((len(fields) for _, fields in rows.sample), default=2)
    if options.columns is not None:
        roles = _stated(options.columns, header, rows)
        width = max(len(header or ()), options.columns.count(",") + 1)
    elif header is not None:
        roles, width = _named(header, rows, options), len(header)
    elif rows.sample:
        if options.header is None:
            heading.refuse_line_of_counts(rows)
        roles, width = _unnamed(rows, options)
    else:
        roles = {"u": 0, "v": 1}
    if options.unweighted:
        roles.pop("weight", None)
    return Layout(header, width, **roles)


def _stated(columns: str, header: list[str] | None, rows: Rows) -> dict[str, int]:
    roles: dict[str, int] = {}
    for index, part in enumerate(columns.split(",")):
        word, by_name, name = (piece.strip() for piece in part.partition("="))
        if word.lower() == "skip" and not by_name:
            continue
        role = vocabulary.role_of(word)
        if role is None or role in roles:
            raise UsageError(f"--columns takes skip, and each of {', '.join(ROLES)} once: {word!r}")
        roles[role] = _index_of(name, header, rows) if by_name else index
    if not {"u", "v"} <= roles.keys() or len(set(roles.values())) < len(roles):
        raise UsageError("--columns must include u and v, and give each role its own column")
    return roles


def _index_of(name: str, header: list[str] | None, rows: Rows) -> int:
    found = [i for i, field in enumerate(header or ()) if field.casefold() == name.casefold()]
    if len(found) != 1:
        names = ", ".join(map(quoted, header or ())) or "no names"
        raise rows.text.error(None, f"--columns needs one column {name!r}; the header has {names}")
    return found[0]


def _holds_operations(rows: Rows, index: int) -> bool:
    """Most of its values, so that a misspelt one is an error and not a change of meaning."""
    values = rows.sampled(index)
    return 2 * sum(value.lower() in vocabulary.OPERATION_WORDS for value in values) > len(values)


def _mostly_numbers(values: list[str]) -> bool:
    return bool(values) and 2 * sum(map(is_number, values)) >= len(values)


def _named(header: list[str], rows: Rows, options: ReadOptions) -> dict[str, int]:
    def ask(problem: str) -> UsageError:
        example = f"u={header[roles.get('u', 0)]},v={header[roles.get('v', -1)]}"
        return rows.text.error(None, f"{problem}; name the columns, as in --columns '{example}'")

    roles: dict[str, int] = {}
    names = list(map(vocabulary.normalised, header))
    for index, name in enumerate(names):
        role = vocabulary.ROLES.get(name)
        if role is None and _holds_operations(rows, index):
            role = "op"
        elif role is None and name in vocabulary.EVENTS:
            words = {value.lower() for value in rows.column(index)}
            all_fit = len(words) > 1 and words <= vocabulary.OPERATIONS.keys()
            if all_fit or words & vocabulary.OPERATION_WORDS.keys():
                raise ask(f"column {quoted(header[index])} may hold operations (op)")
        if role is not None and roles.setdefault(role, index) != index:
            if role == "time" and options.window is None and "op" not in roles:
                continue
            raise ask(f"{quoted(header[roles[role]])} and {quoted(header[index])} both mean {role}")
    rest = [i for i in range(len(header)) if i not in roles.values()]
    rest = [i for i in rest if names[i] not in vocabulary.ROW_LABELS or len(header) == 2]
    measures = [i for i in rest if names[i] in vocabulary.MEASURES]
    if "weight" not in roles and len(measures) == 1:
        if not options.unweighted and looks_like_times(rows.column(measures[0])):
            raise ask(f"column {quoted(header[measures[0]])} may hold weights or times")
        if not options.unweighted:
            rows.text.note(None, f"column {quoted(header[measures[0]])} is read as weights")
        roles["weight"] = measures[0]
        rest.remove(measures[0])
    missing = [end for end in ("u", "v") if end not in roles]
    if missing:
        if len(rest) != len(missing):
            raise ask(f"it is unclear which of {quoted(', '.join(header))} hold the two vertices")
        roles.update(zip(missing, rest, strict=True))
        rest = []
    for index in rest:
        values = rows.sampled(index)
        if "time" not in roles and values and all(map(looks_like_date, values)):
            roles["time"] = index
        elif "weight" not in roles and not options.unweighted and _mostly_numbers(values):
            raise ask(f"column {quoted(header[index])} may hold weights (if not, use --unweighted)")
    if "weight" in roles and rows.sample and not any(rows.column(roles["weight"])):
        rows.text.note(None, f"column {quoted(header[roles.pop('weight')])} is empty")
    return roles


def _unnamed(rows: Rows, options: ReadOptions) -> tuple[dict[str, int], int]:
    line, first = rows.sample[0]
    width = rows.usual_width()
    widest = max(len(fields) for _, fields in rows.sample)
    roles = next(({"op": i} for i in range(min(widest, 5)) if _holds_operations(rows, i)), {})
    if roles or rows.splitter.named_weights:
        width = widest  # deletions have no weight
    rest = [index for index in range(width) if index not in roles.values()]
    if len(rest) < 2:
        raise rows.text.error(
            line, f"expected two vertices, not {quoted(' '.join(first))}; see --delimiter, --format"
        )
    if not roles and width > 2 and first[0] in ("1", "+1") and _starts_with_operations(rows):
        raise rows.text.error(
            line,
            "the first column may hold operations or vertices; "
            "say which with --format seq or --columns u,v,weight",
        )
    roles["u"], roles["v"], *extra = rest
    if rows.splitter.named_weights and len(extra) == 1:
        return {**roles, "weight": extra[0]}, width
    if len(extra) == 2 and looks_like_times(rows.column(extra[1])):
        roles["time"] = extra.pop()
    if len(extra) == 1:
        role = _unnamed_role(rows, extra[0], options, "time" in roles)
        if role is not None:
            roles[role] = extra[0]
    elif extra:
        raise rows.text.error(
            line, f"the {width} columns have no names; give them, as in --columns u,v,weight,time"
        )
    return roles, width


def _starts_with_operations(rows: Rows) -> bool:
    return len(rows) > 1 and set(rows.column(0)) <= {"0", "1", "+1", "-1"}


def _unnamed_role(rows: Rows, index: int, options: ReadOptions, timed: bool) -> str | None:
    line, values = rows.sample[0][0], rows.sampled(index)
    if not timed and values and all(map(looks_like_date, values)):
        return "time"
    if not _mostly_numbers(values):
        raise rows.text.error(
            line,
            f"column {index + 1} holds neither numbers nor dates; ignore it with --columns "
            "u,v,skip, or if names contain spaces, quote them or use --delimiter",
        )
    like_times = looks_like_times(rows.column(index))
    if options.window is not None and like_times and not timed:
        rows.text.note(None, f"column {index + 1} has no name and is read as times; see --columns")
        return "time"
    if options.unweighted and (timed or options.window is None):
        return None
    if like_times or (options.window is not None and not timed):
        raise rows.text.error(
            line,
            f"column {index + 1} may hold times or weights; "
            "say which with --columns u,v,time or --columns u,v,weight",
        )
    rows.text.note(None, f"column {index + 1} has no name and is read as weights; see --columns")
    return "weight"
