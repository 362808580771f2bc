"""`matchcheck check`: judge a target at every step of given streams."""

import argparse
import time
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice

from matchcheck.commands.input_options import add_input_options, open_input
from matchcheck.commands.report_options import add_report_options, prepare_reports, publish
from matchcheck.commands.target_options import add_target_options, gate_for, seconds
from matchcheck.errors import UsageError
from matchcheck.progress import progress
from matchcheck.reports.report import Report, ReportedFailure
from matchcheck.reports.wording import claim_text, counted, ratio_text
from matchcheck_fuzz import edits, stalls
from matchcheck_fuzz.gate import Gate
from matchcheck_fuzz.judge import Undecided
from matchcheck_fuzz.results import Finding
from matchcheck_fuzz.scoping import OutOfScope, ScopedStream
from matchcheck_fuzz.stream import Stream
from matchcheck_fuzz.targets import TargetUnusable
from matchcheck_fuzz.targets.builtin import BuiltinTarget
from matchcheck_fuzz.trial import Trial

# Measuring the ratio costs a solve that the verdict does not need, so a stream of length L is
# measured only this many times divided by L, and at its end.
MEASURING_BUDGET = 100_000
PROGRESS_STRIDE = 1024


@dataclass(frozen=True)
class Checked:
    claim: str
    updates: int
    judged: int
    worst_ratio: Fraction | None
    failure: ReportedFailure | None
    undecided: str | None


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", metavar="FILE", help="a stream or graph; - is standard input")
    add(
        "--out",
        default="matchcheck-out",
        metavar="DIR",
        help="where counterexamples go (default: %(default)s)",
    )
    add(
        "--shrink-time",
        type=seconds,
        default=10.0,
        metavar="SECONDS",
        help="for making a counterexample small (default: %(default)g)",
    )
    add_target_options(parser)
    add_input_options(parser)
    add_report_options(parser)


def execute(arguments: argparse.Namespace) -> int:
    started = time.monotonic()
    if arguments.max_vertices is not None:
        raise UsageError("--max-vertices bounds the graphs that fuzz generates, not a given file")
    prepare_reports(arguments)
    try:
        results = [_check_file(path, arguments) for path in arguments.files]
    except TargetUnusable as error:
        raise UsageError(str(error)) from None
    return publish(_report(results, time.monotonic() - started), arguments)


def _check_file(path: str, arguments: argparse.Namespace) -> Checked:
    source = open_input(path, arguments)
    weighted = source.weighted or arguments.max_weight is not None
    with closing(gate_for(arguments, weighted)) as gate:
        if isinstance(gate.target, BuiltinTarget) and not gate.target.weighs:
            weighted = False
        try:
            drop_weights = source.weighted and not weighted
            stream = ScopedStream(source, source.vertices, gate.claim, source.name, drop_weights)
        except OutOfScope as error:
            raise UsageError(f"{source.label}: {error}") from None

        trial = Trial(gate.target, gate.claim, stream.vertices, weighted)
        _judge(trial, stream, len(source), source.label)
        failure, undecided = None, trial.undecided
        if trial.failure is not None:
            failing = Stream(stream.vertices, tuple(islice(stream, trial.failure.step)), weighted)
            if trial.failure.kind == "hang":
                undecided = stalls.why_slow(gate.target, gate.claim, failing)
            if undecided is None:
                names = {v: stream.name(v) for v in edits.used_vertices(failing)}
                finding = Finding(trial.failure, failing, names=names)
                failure = _explain(gate, finding, source.label, arguments)
    return Checked(
        claim_text(gate.claim, gate.target.name),
        trial.judge.step,
        trial.judged,
        trial.judge.worst_ratio,
        failure,
        undecided and f"{source.label}: {undecided}",
    )


def _judge(trial: Trial, stream: ScopedStream, length: int, label: str) -> None:
    judge, updates = trial.judge, iter(stream)
    between_measures = max(1, length * length // MEASURING_BUDGET)
    next_measure = between_measures
    try:
        with progress(length, "updates", label) as advance:
            while judge.step < length and not trial.stopped:
                step = judge.step
                trial.feed(islice(updates, min(between_measures, PROGRESS_STRIDE)))
                advance(judge.step - step)
                if trial.judged and next_measure <= judge.step < length and not trial.stopped:
                    judge.measure_if_promising()
                    next_measure = judge.step + between_measures
        trial.finish()
        if not trial.stopped:
            judge.measure_if_promising()
    except Undecided as reason:
        trial.undecided = str(reason)


def _explain(
    gate: Gate, finding: Finding, label: str, arguments: argparse.Namespace
) -> ReportedFailure:
    # Imported here, because a passing run should start quickly.
    from matchcheck.counterexamples import explain

    shrunk = gate.shrink(finding, time.monotonic() + arguments.shrink_time)
    return explain(gate, shrunk, arguments.out, origin=(label, finding))


def _report(results: Sequence[Checked], duration: float) -> Report:
    failures = [result.failure for result in results if result.failure]
    undecided = [result.undecided for result in results if result.undecided]
    updates = sum(result.updates for result in results)
    judged = sum(result.judged for result in results)
    worst = max((result.worst_ratio for result in results if result.worst_ratio), default=None)
    summary = [
        f"judged {counted(judged, 'answer')} over {counted(updates, 'update')} "
        f"of {counted(len(results), 'file')} in {duration:.1f} s",
        *dict.fromkeys(f"claim: {result.claim}" for result in results),
    ]
    if worst is not None and not failures:
        summary.append(f"worst ratio seen: {ratio_text(worst)}")
    verdict = "fail" if failures else "inconclusive" if undecided else "pass"
    details = {"judged": judged, "worst_ratio": worst}
    return Report("check", verdict, summary, updates, duration, failures, undecided, {}, details)
