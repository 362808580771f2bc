"""The report as JUnit XML: a test for each failure, or one test that carries the verdict."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from matchcheck.printing import printable_lines
from matchcheck.reports.report import Report, aligned


def as_junit(report: Report) -> str:
    # An inconclusive run is an error, not a skipped test, so that no dashboard shows it green.
    inconclusive = report.verdict == "inconclusive"
    suites = Element("testsuites")
    suite = SubElement(
        suites,
        "testsuite",
        name=f"matchcheck {report.command}",
        tests=str(len(report.failures) or 1),
        failures=str(len(report.failures)),
        errors=str(int(inconclusive)),
        skipped="0",
        time=f"{report.seconds:.3f}",
    )
    group = f"matchcheck.{report.command}"
    for index, reported in enumerate(report.failures, 1):
        kind, message = (
            printable_lines(reported.failure.kind),
            printable_lines(reported.failure.message),
        )
        test = SubElement(suite, "testcase", classname=group, name=f"failure {index}: {kind}")
        SubElement(test, "failure", type=kind, message=message).text = printable_lines(
            reported.text
        )
    if not report.failures:
        test = SubElement(
            suite, "testcase", classname=group, name="claim holds", time=f"{report.seconds:.3f}"
        )
        if inconclusive:
            reasons = printable_lines("\n".join(report.undecided))
            first = reasons.partition("\n")[0]
            SubElement(test, "error", type="inconclusive", message=first).text = reasons
    table = [aligned(report.table)] if report.table else []
    SubElement(suite, "system-out").text = printable_lines("\n".join([*report.summary, *table]))
    indent(suites)
    return '<?xml version="1.0" encoding="utf-8"?>\n' + tostring(suites, "unicode") + "\n"
