"""The report for a person at a terminal, or for a CI log."""

from matchcheck.reports.report import Report, printable_lines, tally_rows


def as_text(report: Report) -> str:
    parts = [failure.text.rstrip() for failure in report.failures]
    if report.tallies:
        rows = tally_rows(report)
        width = max(len(name) for name, _, _ in rows)
        parts.append("\n".join(f"{a:<{width}}  {b:>17}  {c:>11}" for a, b, c in rows))
    headline, *details = report.summary
    lines = [f"{report.verdict}: {headline}", *(f"  {line}" for line in details)]
    lines += (f"  undecided: {reason}" for reason in report.undecided)
    return printable_lines("\n\n".join([*parts, "\n".join(lines)])) + "\n"
