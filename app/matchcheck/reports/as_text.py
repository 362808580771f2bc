"""The report for a person at a terminal, or for a CI log."""

from matchcheck.printing import printable_lines
from matchcheck.reports.report import Report, aligned, table_of


def as_text(report: Report) -> str:
    parts = [failure.text.rstrip() for failure in report.failures]
    if rows := table_of(report):
        parts.append(aligned(rows))
    headline, *details = report.summary
    lines = [f"{report.verdict}: {headline}", *(f"  {line}" for line in details)]
    lines += (f"  undecided: {reason}" for reason in report.undecided)
    return printable_lines("\n\n".join([*parts, "\n".join(lines)])) + "\n"
