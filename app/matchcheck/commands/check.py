"""`matchcheck check`: judge a target at every step of given streams."""

import argparse

from matchcheck.commands import plain_values
from matchcheck.commands.input_options import add_input_options, open_input
from matchcheck.commands.report_options import add_report_options, prepare_reports, publish
from matchcheck.commands.target_options import add_target_options, count, gate_options, seconds
from matchcheck.errors import UsageError
from matchcheck.gating.checking import CheckOptions, check


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a stream or graph; - is standard input")
    add(
        "--out",
        default=CheckOptions.out,
        metavar="DIR",
        help="where counterexamples go (default: %(default)s)",
    )
    add(
        "--shrink-time",
        type=seconds,
        default=CheckOptions.shrink_time,
        metavar="SECONDS",
        help="for making a counterexample small (default: %(default)g)",
    )
    add("--keep-going", action="store_true", help="after a failure, go on to a file's next graph")
    add(
        "--repeat",
        type=count,
        default=CheckOptions.repeat,
        metavar="N",
        help="judge each file up to N times, for a failure that comes only some of the time",
    )
    add(
        "--self-check",
        action="store_true",
        help="hold every built-in algorithm against the spec and the oracle, as fuzz does "
        "without a target",
    )
    add_target_options(parser, generates=False)
    add_input_options(parser)
    add_report_options(parser)


def execute(arguments: argparse.Namespace) -> int:
    prepare_reports(arguments)
    if arguments.files.count("-") > 1:
        raise UsageError("standard input can be read only once")
    tested = gate_options(arguments)
    sources = (open_input(path, arguments, tested.claim) for path in arguments.files)
    report = check(tested, sources, plain_values(CheckOptions, arguments))
    return publish(report, arguments)
