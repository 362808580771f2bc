"""`matchcheck prove`: discharge the obligations of the spec, and say how each was established."""

import argparse
import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from matchcheck.commands import EXIT_STATUS
from matchcheck.commands.algorithm_options import rational
from matchcheck.errors import UsageError
from matchcheck.progress import progress
from matchcheck_spec.proofs import ASSUMED, all_obligations
from matchcheck_spec.proofs.exhaustive import Enumeration
from matchcheck_spec.proofs.obligations import BOUNDED, EXHAUSTIVE, PROOF, Obligation

LONGEST_TIMEOUT = 86_400
MEANING = {
    PROOF: "proved by z3",
    BOUNDED: "checked by z3 up to a size",
    EXHAUSTIVE: "checked on every small graph",
}

Row = dict[str, str]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--json", action="store_true", help="print the report as JSON")
    add("--smt2", type=Path, metavar="DIR", help="also export z3's obligations as SMT-LIB files")
    add(
        "--timeout",
        type=rational,
        default=30,
        metavar="SECONDS",
        help="for each question to z3; running out is inconclusive (default: %(default)s)",
    )


def execute(arguments: argparse.Namespace) -> int:
    if not 0 < arguments.timeout <= LONGEST_TIMEOUT:
        raise UsageError(f"--timeout must be above 0 and at most {LONGEST_TIMEOUT} seconds")
    obligations = sorted(all_obligations(), key=lambda obligation: _place(obligation.source))
    if arguments.smt2 is not None:
        _export(obligations, arguments.smt2)
    rows = []
    with progress(len(obligations), "obligations") as advance:
        for obligation in obligations:
            rows.append(_check(obligation, float(arguments.timeout)))
            advance(1)
    verdicts = {row["verdict"] for row in rows}
    verdict = "fail" if "fail" in verdicts else "pass" if verdicts == {"pass"} else "inconclusive"
    if arguments.json:
        print(json.dumps({"verdict": verdict, "obligations": rows, "assumed": ASSUMED}, indent=2))
    else:
        print("\n".join(_lines(verdict, rows)))
    return EXIT_STATUS[verdict]


def _place(source: str) -> tuple[str, int]:
    """Where a statement stands in the paper. What the paper lacks comes last."""
    found = re.search(r"(\w)\.(\d+)", source)
    return (found[1], int(found[2])) if found else (source, 0)


def _export(obligations: Sequence[Obligation | Enumeration], folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for obligation in obligations:
            if isinstance(obligation, Obligation):
                for name, content in obligation.smt2_files().items():
                    (folder / name).write_text(content, encoding="utf-8")
    except OSError as error:
        raise UsageError(f"cannot write to {folder}: {error.strerror or error}") from None


def _check(obligation: Obligation | Enumeration, seconds: float) -> Row:
    result = obligation.check(seconds) if isinstance(obligation, Obligation) else obligation.check()
    return {
        "name": obligation.name,
        "source": obligation.source,
        "statement": obligation.statement,
        "method": obligation.method,
        "scope": obligation.scope,
        "verdict": result.verdict,
        "detail": result.detail,
    }


def _lines(verdict: str, rows: Sequence[Row]) -> Iterator[str]:
    for source, statement in ASSUMED.items():
        yield source
        yield f"  {'assumed':<18}{statement}"
    for source in dict.fromkeys(row["source"] for row in rows):
        yield source
        for row in rows:
            if row["source"] == source:
                passed = row["verdict"] == "pass"
                label = f"pass, {row['method']}" if passed else row["verdict"].upper()
                yield f"  {label:<18}{row['statement']}"
                if not passed:
                    yield f"  {'':<18}{row['name']}: {row['detail']}"
                elif row["method"] != PROOF:
                    yield f"  {'':<18}({'; '.join(filter(None, (row['scope'], row['detail'])))})"
    passed_by = Counter(row["method"] for row in rows if row["verdict"] == "pass")
    counts = ", ".join(f"{passed_by[method]} {meaning}" for method, meaning in MEANING.items())
    yield ""
    yield f"{verdict}: {passed_by.total()} of {len(rows)} obligations hold: {counts}"
